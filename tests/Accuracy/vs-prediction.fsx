// The errors in docs/vs-prediction.md. Each way sees the well without its vs.
// From the repository: dotnet fsi scripts/run.fsx tests/Accuracy/vs-prediction.fsx
#load "../../scripts/avo.fsx"
open System
open Avo

let data (name: string) = IO.Path.Combine(__SOURCE_DIRECTORY__, "../../../shared/data", name)

let withClay (well: Well) = Petrophysics.clayFromGammaRay "VCL" "GR" (Petrophysics.gammaRayLines "GR" well) well
let logged (well: Well) =
    let depths = Array.map fst (Well.rocks well)
    Well.between depths[0] (Array.last depths) well

/// Prints the mean and the root mean square of each way's relative error, where all ways give a vs.
let measure (name: string) (isCounted: float<m> -> bool) (well: Well) (ways: (string * Well) list) =
    let depths = Well.depths well
    let isShared (i: int) = isCounted depths[i] && ways |> List.forall (fun (_, way) -> Double.IsFinite way.Vs[i])
    let samples = Array.filter isShared (well.Usable())
    printfn
        $"\n{name}: {samples.Length} of {well.Usable() |> Seq.filter (fun i -> isCounted depths[i]) |> Seq.length} samples"

    for way, predicted in ways do
        let errors = [| for i in samples -> 100. * (predicted.Vs[i] / well.Vs[i] - 1.) |]
        printfn
            $"  %-44s{way} rms %5.1f{sqrt (Array.averageBy (fun e -> e * e) errors)} %%, mean %+5.1f{Array.average errors} %%"

let predictions (pressure: float<MPa>) (brine: Fluid) (oil: Fluid) (water: float[]) (well: Well) =
    let blind = Well.withoutVs well
    let clay = Well.curve "VCL" well
    let known = [ Varying.clay clay; Varying.saturation water ]
    let all = Varying.porosity (Well.curve "PHIT" well) :: known
    let made (frame: Frame) =
        RockModel.create [ (1., Mineral.quartz) ] frame 0.2 brine
        |> RockModel.withFluids [ 1., brine; 0., oil ]
    let xuWhite, soft = made (Frame.xuWhite 0.12 0.035), made (Frame.softSand pressure)
    let fitted (unknowns: RockSetting list) (model: RockModel) = (RockModel.fit unknowns all blind model).Model

    [ "vp/vs = 2", Well.withVpVs 2. blind
      "Trend, 40 % shale", Well.estimateVs [ 0.6, Lithology.Sandstone; 0.4, Lithology.Shale ] blind
      "Trend, clay log", Well.estimateVsWithClay Lithology.Sandstone clay blind
      "Trend, in situ", Well.estimateVsInSitu Lithology.Sandstone all xuWhite blind
      "Xu–White, porosity from vp", Well.estimateVsByModel known xuWhite blind
      "Xu–White, porosity log", Well.estimateVsByModel all xuWhite blind
      "Xu–White, porosity log, fitted to vp",
      Well.estimateVsByModel all (fitted [ RockSetting.Aspect; RockSetting.ClayAspect ] xuWhite) blind
      "Soft sand, porosity from vp", Well.estimateVsByModel known soft blind
      "Soft sand, half slip, porosity from vp",
      Well.estimateVsByModel known (RockModel.withFrame (Frame.withNoSlip 0.5 soft.Frame) soft) blind ]

let within (top: float<m>) (bottom: float<m>) (depth: float<m>) = depth >= top && depth <= bottom
let everywhere (_: float<m>) = true

do
    let brine, oil = Fluid.brine 77.<degC> 20.<MPa> 0.08, Fluid.oil 77.<degC> 20.<MPa> 32. 64. 0.6
    let well = Well.read (data "wells/qsi-well-2.las") |> logged |> withClay
    let whole = Petrophysics.porosityFromDensity "PHIT" Mineral.quartz brine well
    let isOil = within 2154.<m> 2184.<m>
    let ways =
        predictions 20.<MPa> brine oil [| for depth in Well.depths well -> if isOil depth then 0.2 else 1. |] whole
    measure "QSI well 2" everywhere whole ways
    measure "QSI well 2, oil sand" isOil whole ways

do
    let brine, oil = Fluid.brine 106.<degC> 33.<MPa> 0.13, Fluid.oil 106.<degC> 33.<MPa> 29. 150. 0.8
    let well = Well.read (data "avo/volve-15_9-19A/logs.csv") |> logged |> withClay
    let isOil = within 3821.<m> 3920.<m>
    let archie = well |> Petrophysics.archie "SW" (WaterResistivity.Curve "RW") "RT" "PHIT" |> Well.curve "SW"
    let water = Array.map2 (fun depth saturation -> if isOil depth then saturation else 1.) (Well.depths well) archie
    let ways = predictions 30.<MPa> brine oil water well
    measure "Volve" everywhere well ways
    measure "Volve, oil sand" isOil well ways

do
    let brine = Fluid.brine 55.<degC> 16.<MPa> 0.05
    let well = Well.read (data "wells/force-25_11-24.las") |> logged |> withClay
    let whole = Petrophysics.porosityFromDensity "PHIT" Mineral.quartz brine well
    let oil = Fluid.oil 55.<degC> 16.<MPa> 30. 0. 0.6
    measure "FORCE 25/11-24" everywhere whole (predictions 15.<MPa> brine oil (Array.create well.Count 1.) whole)
