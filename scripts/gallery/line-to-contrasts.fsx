// From a raw SEG-Y line, what are the contrasts at the top of a gas sand? Give a line of your own in place of the modelled one.
#load "../avo.fsx"

open Avo

let dome (crest: float) = Surface.through [ for x in 0. .. 250. .. 5000. -> x * 1.<m>, (crest + 200. * (1. - exp -(((x - 2500.) / 1100.) ** 2.))) * 1.<m> ]

let truth =
    model {
        layer "clay" { vp 2000.<m/s>; vs 900.<m/s>; rho 2.0<g/cm^3>; thickness 550.<m> }
        layer "shale" { vp 2450.<m/s>; vs 1150.<m/s>; rho 2.2<g/cm^3>; bottom (dome 1050.) }
        layer "gas sand" { vp 2250.<m/s>; vs 1400.<m/s>; rho 2.0<g/cm^3> }
    }

let geometry = survey { shots [ 300.<m> .. 50.<m> .. 3700.<m> ]; offsets [ 50.<m> .. 50.<m> .. 1900.<m> ]; signalToNoise 5. }
Line.model geometry 1 truth |> Line.save Run.defaults "out/gallery/gas-line.sgy"

let line = Seismic.openFile "out/gallery/gas-line.sgy" |> Prestack.line 2000.<m/s>
let found = Stage.crs Crs.defaults >=> Stage.pickHorizons Horizons.defaults >=> Stage.stripLayers VelocityModel.defaults |> Pipeline.run Run.defaults line
let picker = Ava.picker found

// The data give neither the source's strength nor vs. These two numbers must come from elsewhere, such as a well.
let knownIntercept, assumedK = 0.148, 0.54
let scale = picker |> Ava.at 1 2500.<m> |> Ava.scaleFrom knownIntercept
let curve = picker |> Ava.at 2 2500.<m>
let picks = Ava.toAmplitudes scale 40.<deg> curve
let contrasts = Inversion.run (inversion { forward Exact; vsVp assumedK }) picks

let top = truth |> Model.flattenAt 2500.<m> |> Model.topOf "gas sand"
printfn $"{found}\n\n{contrasts}\nTrue: {Reflectivity.contrasts top}"
printfn $"Assumed: Rpp = {knownIntercept} at normal incidence on interface 1, which gives a scale of %.0f{scale}; and k = {assumedK}."
printfn "The error bars allow for noise, but not for an error in either, nor for the 2 %% lost in transmission."

let image = Migration.run Run.defaults Migration.defaults (VelocityModel.toModel found) line
[ Plot.depthImage (Some truth) image |> Plot.titled "The image, with the true interfaces"; Plot.fit picks contrasts ]
|> Plot.grid 2 "From a raw line to contrasts"
|> Plot.save "out/gallery/line-to-contrasts.png"
