// Would the seismic at a well tell oil in its sand from brine or gas?
#load "../avo.fsx"
open Avo

// Needs well.las in the current folder: QSI well 2 (Glitne), whose sand is taken to hold oil between these depths.
let well = Well.read "well.las"
let top, bottom = 2154.<m>, 2184.<m>
let brine = Fluid.brine 77.<degC> 20.<MPa> 0.08
let withBrine fluid = Fluid.wood [ (0.8, fluid); (0.2, brine) ]
let oil = withBrine (Fluid.oil 77.<degC> 20.<MPa> 32. 64. 0.6)
let gas = withBrine (Fluid.gas 77.<degC> 20.<MPa> 0.6)
let filledWith fluid = well |> Well.substitute top bottom (RockPhysics.gassmann Mineral.quartz oil fluid)
let cases = [ ("Brine", filledWith brine); ("Oil, as logged", well); ("Gas", filledWith gas) ]

let angles = Angles.range 0.<deg> 2.<deg> 40.<deg>
let tops = [ for name, logs in cases -> name, Well.interfaceAt top 20.<m> logs ]
let gather logs = logs |> Well.between 2080.<m> 2260.<m> |> Well.toModel |> Synthetic.angleGather Exact PP (Wavelet.ricker 30.<Hz>) angles
let rpp contact = [ for angle, value in Amplitudes.model Exact [ PP ] angles contact |> Amplitudes.points PP -> float angle, value ]
let invert = Amplitudes.model Exact [ PP ] angles >> Noise.add (Noise.absolute 0.01) 1 >> Inversion.run Inversion.defaults

for name, contact in tops do
    let a, b = Attributes.interceptAndGradient contact
    printfn $"{name}: A = %.3f{a}, B = %.3f{b}, class {Attributes.classify (a, b)}; from noisy picks δZ = {(invert contact)[Parameter.Dz]}"

[ Plot.angleGathers [ for name, logs in cases -> name, gather logs ]
  Plot.lines "Angle of incidence (°)" "Rpp" [ for name, contact in tops -> name, rpp contact ] |> Plot.titled "Top of the sand" ]
|> Plot.grid 4 "One sand with three fluids"
|> Plot.save "out/gallery/fluids-at-a-well.png"
