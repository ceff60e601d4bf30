namespace Avo

open Avo.Core.Elasticity
open Avo.Core.Signal

/// Many values of one setting of a rock model: a log of it, or the steps of a sweep.
type Varying = Avo.Core.Elasticity.Varying

/// A rock model swept over two of its settings.
type RockTemplate = Avo.Core.Elasticity.RockTemplate

/// A rock model fitted to logs: its Model, its Estimate and its Notes.
type RockFit = Avo.Core.Inversion.RockFit

/// Logs and sweeps of a rock model's settings. A log has a value for each sample of its well, with NaN for nulls.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Varying =
    /// Effective pressures.
    let pressure (values: float<MPa> seq) : Varying =
        Varying(RockSetting.Pressure, [| for value in values -> 1e6 * float value |])

    /// Values of any setting that has no unit, such as RockSetting.Cement.
    let setting (setting: RockSetting) (values: float seq) : Varying =
        if obj.ReferenceEquals(setting, RockSetting.Pressure) then
            refuse "A pressure has a unit: give it with Varying.pressure."

        Varying(setting, Seq.toArray values)

    /// Porosities, as fractions of the rock.
    let porosity (values: float seq) : Varying = setting RockSetting.Porosity values

    /// Clay, as fractions of the solid.
    let clay (values: float seq) : Varying = setting RockSetting.Clay values

    /// Water saturations, as fractions of the pores.
    let saturation (values: float seq) : Varying = setting RockSetting.Saturation values

/// Reading templates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RockTemplate =
    /// Each line's name, with its rock at each step; None where the model is outside its range.
    let lines (template: RockTemplate) : (string * Rock option list) list =
        let rockAt (line: int) (step: int) = template.At(line, step) |> Option.ofNullable |> Option.map Rock.ofCore

        [ for line, value in Seq.indexed template.Across.Values ->
              template.Across.Setting.Describe value, List.init template.Along.Values.Count (rockAt line) ]

/// Adds templates, fits and the prediction of vs to RockModel and Well.
[<AutoOpen>]
module RockLogs =
    let private modelled (logs: Varying list) (model: RockModel) (well: Well) : ModelledLogs =
        ModelledLogs(well, model, List.toArray logs)

    /// Rock models.
    [<RequireQualifiedAccess>]
    module RockModel =
        /// A model swept along one setting, with a line for each value of another. Plot.template draws it.
        let template (along: Varying) (across: Varying) (model: RockModel) : RockTemplate =
            RockTemplate(model, along, across)

        /// A well with the vp, vs and density that a model gives from logs of its settings.
        let along (logs: Varying list) (well: Well) (model: RockModel) : Well = (modelled logs model well).ToWell()

        /// Fits some settings of a model to a well's vp, and to its vs where that was logged, given logs of others.
        let fit (unknowns: RockSetting list) (logs: Varying list) (well: Well) (model: RockModel) : RockFit =
            RockFit.Of(modelled logs model well, List.toArray unknowns)

    /// Wells.
    [<RequireQualifiedAccess>]
    module Well =
        /// The well with its vs made null, so that a way to predict it can be tried.
        let withoutVs (well: Well) : Well = well.With("vs was hidden.", vs = Array.create well.Count nan)

        /// Estimates vs wherever it was not logged, by Greenberg and Castagna's relation for a brine-filled mixture
        /// of a lithology with shale. The log of clay is a fraction of the solid.
        let estimateVsWithClay (grains: Lithology) (clay: float seq) (well: Well) : Well =
            ShearPrediction.ByTrend(well, grains, Seq.toArray clay)

        /// Estimates vs wherever it was not logged, by Greenberg and Castagna's relation with hydrocarbons allowed
        /// for. The model and its logs give the minerals, the porosity and the fluids; its frame is not used.
        let estimateVsInSitu (grains: Lithology) (logs: Varying list) (model: RockModel) (well: Well) : Well =
            ShearPrediction.ByTrendInSitu(modelled logs model well, grains)

        /// Estimates vs wherever it was not logged, as vp over a model's vp/vs. Without a log of porosity, each
        /// sample takes the porosity at which the model has the logged vp.
        let estimateVsByModel (logs: Varying list) (model: RockModel) (well: Well) : Well =
            ShearPrediction.ByModel(modelled logs model well)
