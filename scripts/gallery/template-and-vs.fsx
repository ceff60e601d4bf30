// Which rock model fits a well, and how close would it come to vs if that had not been logged?
#load "../avo.fsx"
open Avo

// Needs well.las in the current folder: QSI well 2 (Glitne), with sand and shale between these depths.
let logged = Well.read "well.las" |> Well.between 2100.<m> 2300.<m>
let well = logged |> Petrophysics.clayFromGammaRay "VCL" "GR" (Petrophysics.gammaRayLines "GR" logged)
let clay, blind = Well.curve "VCL" well, Well.withoutVs well
let brine, gas = Fluid.brine 77.<degC> 20.<MPa> 0.08, Fluid.gas 77.<degC> 20.<MPa> 0.6
let sand =
    rockModel { minerals [ (1., Mineral.quartz) ]; frame (Frame.softSand 20.<MPa>); porosity 0.3; poreFluids [ 1., brine; 0., gas ] }
let template = sand |> RockModel.template (Varying.porosity [ 0.1 .. 0.05 .. 0.36 ]) (Varying.saturation [ 1.; 0.9; 0. ])
printfn $"{sand}\n{template}"

let loose = sand |> RockModel.withFrame (Frame.withNoSlip 0.5 sand.Frame)
let versions =
    [ "Trend, 40 % shale", blind |> Well.estimateVs [ 0.6, Lithology.Sandstone; 0.4, Lithology.Shale ]
      "Trend, clay log", blind |> Well.estimateVsWithClay Lithology.Sandstone clay
      "Soft sand, half slip", blind |> Well.estimateVsByModel [ Varying.clay clay ] loose ]
let against = Plot.scatter "Logged vs (m/s)" "Predicted vs (m/s)" [ for name, logs in versions -> name, Array.zip (Well.vs well) (Well.vs logs) ]
let perfect = Plot.lines "" "" [ ("No error", [ 700., 700.; 1900., 1900. ]) ]
[ Plot.template [ well ] template; against |> Plot.overlay perfect ]
|> Plot.grid 2 "A soft-sand template, and vs predicted three ways"
|> Plot.save "out/gallery/template-and-vs.png"
