// What does CRS gain over a CMP stack, on a noisy line across a dome?
#load "../avo.fsx"

open Avo

let dome = Surface.through [ for x in 0. .. 200. .. 5000. -> x * 1.<m>, (1400. - 350. * exp -(((x - 2500.) / 900.) ** 2.)) * 1.<m> ]

let earth =
    model {
        layer "clay" { vp 2000.<m/s>; vpVs 2.2; rho 2.0<g/cm^3>; thickness 600.<m> }
        layer "shale" { vp 2250.<m/s>; vpVs 2.0; rho 2.15<g/cm^3>; bottom dome }
        layer "sand" { vp 2600.<m/s>; vpVs 1.8; rho 2.2<g/cm^3> }
    }

let geometry = survey { midpoints [ 1000.<m> .. 25.<m> .. 4000.<m> ]; offsets [ 100.<m> .. 60.<m> .. 1500.<m> ]; signalToNoise 2. }
Line.model geometry 1 earth |> Line.save Run.defaults "out/gallery/dome.sgy"

let file = Seismic.openFile "out/gallery/dome.sgy"
let cmpStack = Seismic.gathers file |> Semblance.analyse Run.defaults Semblance.defaults |> Semblance.stack Run.defaults
let sections = file |> Prestack.line 2000.<m/s> |> Crs.search Run.defaults Crs.defaults
printfn $"{sections}"

let stacks =
    [ Plot.section cmpStack |> Plot.titled "CMP stack"
      Plot.section (Crs.section CrsSection.Stack sections) |> Plot.titled "CRS stack" ]

let gathers =
    [ Plot.gather (Prestack.gatherAt 2000.<m> sections.Line) |> Plot.titled "The gather at 2 km"
      Plot.gather (Crs.partialStacks 2000.<m> sections) |> Plot.titled "After partial stacks" ]

stacks @ gathers
|> Plot.compare 2 "A dome, at a signal-to-noise ratio of 2"
|> Plot.save "out/gallery/crs-dome.png"
