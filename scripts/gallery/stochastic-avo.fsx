// Given the scatter of the rocks and the noise, could an intercept and gradient tell gas from oil and brine?
#load "../avo.fsx"

open Avo

let scatter vp vs = Covariance.ofRock vp vs 50.<kg/m^3> (0.8, 0.5, 0.4)
let shale = Rock.create 2750.<m/s> 1250.<m/s> 2300.<kg/m^3> |> Facies.gaussian "shale" (scatter 150.<m/s> 110.<m/s>)
let wet = Rock.create 3000.<m/s> 1600.<m/s> 2200.<kg/m^3> |> Facies.gaussian "wet" (scatter 170.<m/s> 140.<m/s>)
let brine = Fluid.brine 80.<degC> 30.<MPa> 0.05
let oil, gas = Fluid.oil 80.<degC> 30.<MPa> 32. 80. 0.6, Fluid.gas 80.<degC> 30.<MPa> 0.6
let filledWith fluid = RockPhysics.substitute 0.27 (RockPhysics.gassmann Mineral.quartz brine fluid)
let sands =
    [ for name, fluid, prior in [ "brine", brine, 0.6; "oil", oil, 0.25; "gas", gas, 0.15 ] ->
          wet |> Facies.map name (filledWith fluid) |> Facies.withPrior prior ]

let trials name = Stage.drawInterface shale (Facies.find name sands) >=> Stage.interceptAndGradient |> Pipeline.monteCarlo 1000
let clouds = Pipeline.sweep "fluid" [ "brine"; "oil"; "gas" ] trials |> Pipeline.run { Run.defaults with Seed = 1 } ()

let classifier = Classifier.ofAttributes (Covariance.ofAttributes 0.012 0.03 -0.75) shale sands
for point in [ -0.08, -0.3; -0.03, -0.25; 0.02, -0.2 ] do printfn $"{point}: {Classifier.odds point classifier}"

let confusion = Classifier.confusion 2000 1 classifier
printfn $"{confusion}"
[ Plot.crossplot clouds; Plot.confusion confusion ] |> Plot.grid 2 "A sand under shale, with three fluids" |> Plot.save "out/gallery/stochastic-avo.png"
