// Would the seismic at a well tell oil in its sand from brine or gas?
#load "../avo.fsx"
open Avo

// Needs well.las in the current folder: QSI well 2 (Glitne), whose sand is taken to hold oil between these depths.
let top, bottom = 2154.<m>, 2184.<m>
let t, p = 77.<degC>, 20.<MPa>
let brine, oil, gas = Fluid.brine t p 0.08, Fluid.oil t p 32. 64. 0.6, Fluid.gas t p 0.6
let well =
    Well.read "well.las" |> Well.between 2080.<m> 2260.<m>
    |> Petrophysics.clayFromGammaRay "VCL" "GR" (50., 130.)
    |> Petrophysics.porosityFromDensity "PHID" Mineral.quartz (Fluid.wood [ (0.8, oil); (0.2, brine) ])
let plan = substitution { porosityCurve "PHID"; clayCurve "VCL"; poreWater brine; inSitu oil; within (top, bottom) }
let cases = Substitution.cases oil gas plan well
let wells = [ for name, case in cases -> name, Substitution.well case ]
let model = Well.toModel >> Synthetic.angleGather Exact PP (Wavelet.ricker 30.<Hz>) (Angles.range 0.<deg> 2.<deg> 30.<deg>)
let gathers = [ for name, logs in wells -> name, model logs ]

printfn $"{snd cases.Head}"
for name, logs in wells do
    let a, b = Attributes.interceptAndGradient (Well.interfaceAt top 20.<m> logs)
    printfn $"{name}: A = %.3f{a}, B = %.3f{b}, class {Attributes.classify (a, b)}"
well |> Substitution.addCurves cases |> Well.save "out/gallery/fluids-at-a-well.las"
let crossplot = Plot.crossplot [ for name, gather in gathers -> name, Gather.interceptAndGradient gather ||> Array.zip ]
[ Plot.angleGathers gathers; crossplot ] |> Plot.grid 4 "One sand with three fluids" |> Plot.save "out/gallery/fluids-at-a-well.png"
