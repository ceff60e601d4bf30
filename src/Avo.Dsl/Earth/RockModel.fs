namespace Avo

open System.ComponentModel
open Avo.Core.Elasticity

/// A rock from what it is made of: minerals, a frame, a porosity and fluids.
type RockModel = Avo.Core.Elasticity.RockModel

/// How several fluids share the pores: FluidMixing.Uniform, FluidMixing.Patchy or FluidMixing.Brie 3.
type FluidMixing = Avo.Core.Elasticity.FluidMixing

/// Making, changing and reading rock models. A model outside its range is refused when its rock is asked for.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RockModel =
    let private rebuilt minerals frame fill (model: RockModel) : RockModel =
        RockModel(minerals, frame, model.Porosity, fill, Cracks = model.Cracks, NamedClay = model.NamedClay)

    /// A model from (fraction of the solid, mineral), a frame, a porosity and a fluid.
    let create (minerals: (float * Mineral) list) (frame: Frame) (porosity: float) (fluid: Fluid) : RockModel =
        RockModel(pairs minerals, frame, porosity, PoreFill(pairs [ 1., fluid ], FluidMixing.Uniform))

    /// The rock with its fluids, at seismic frequency. It is anisotropic if the model has cracks.
    let rock (model: RockModel) : Rock = Rock.ofMedium (model.ToMedium())

    /// The rock with empty pores.
    let dryRock (model: RockModel) : Rock = Rock.ofMedium (model.ToDryMedium())

    /// The one solid that stands for a model's minerals.
    let solid (model: RockModel) : Mineral = model.Solid

    /// Every reason why a model gives no rock. Empty for a sound one.
    let faults (model: RockModel) : string list = List.ofSeq (model.Faults())

    /// Where a model is used beyond what it was made for, though it still gives a rock.
    let notes (model: RockModel) : string list = List.ofSeq model.Notes

    /// The model with another porosity, as a fraction.
    let withPorosity (porosity: float) (model: RockModel) : RockModel = model.With(RockSetting.Porosity, porosity)

    /// The model with other minerals, as (fraction of the solid, mineral).
    let withMinerals (minerals: (float * Mineral) list) (model: RockModel) : RockModel =
        rebuilt (pairs minerals) model.Frame model.Fill model

    /// The model with a fraction of its solid as clay. The other minerals keep their proportions.
    let withClay (fraction: float) (model: RockModel) : RockModel = model.With(RockSetting.Clay, fraction)

    /// The model with a mineral named as its clay. Otherwise that is its softest, if the shear modulus is below 20 GPa.
    let withClayMineral (clay: Mineral) (model: RockModel) : RockModel =
        RockModel(model.Minerals, model.Frame, model.Porosity, model.Fill, Cracks = model.Cracks, NamedClay = clay)

    /// The model with another frame.
    let withFrame (frame: Frame) (model: RockModel) : RockModel = rebuilt model.Minerals frame model.Fill model

    /// The model of a sand under another effective pressure.
    let withPressure (pressure: float<MPa>) (model: RockModel) : RockModel =
        withFrame (Frame.withPressure pressure model.Frame) model

    /// The model with other fluids, as (saturation, fluid). The stiffest is taken as the water.
    let withFluids (fluids: (float * Fluid) list) (model: RockModel) : RockModel =
        rebuilt model.Minerals model.Frame (PoreFill(pairs fluids, model.Fill.Mix)) model

    /// The model with one fluid in all its pores.
    let withFluid (fluid: Fluid) (model: RockModel) : RockModel = withFluids [ 1., fluid ] model

    /// The model of several fluids with another water saturation. The other fluids keep their proportions.
    let withSaturation (water: float) (model: RockModel) : RockModel = model.With(RockSetting.Saturation, water)

    /// The model with its fluids mixed in another way.
    let withMixing (mixing: FluidMixing) (model: RockModel) : RockModel =
        rebuilt model.Minerals model.Frame (PoreFill(model.Fill.Fluids, mixing)) model

    /// The model with aligned cracks that are open to its pores: Hudson's dry cracks, filled by Brown and Korringa.
    let withCracks (cracks: Cracks) (model: RockModel) : RockModel =
        RockModel(model.Minerals, model.Frame, model.Porosity, model.Fill, Cracks = cracks, NamedClay = model.NamedClay)

/// What a rockModel { … } has been told so far.
[<RequireQualifiedAccess; NoEquality; NoComparison; EditorBrowsable(EditorBrowsableState.Never)>]
type RockModelDraft =
    internal
        { Minerals: (float * Mineral) list
          Frame: Frame option
          Porosity: float option
          Fluids: (float * Fluid) list
          Extras: RockModel -> RockModel }

/// The keywords of rockModel { … }.
type RockModelBuilder() =
    /// A model of which nothing is known yet.
    member _.Yield(_: unit) : RockModelDraft =
        { Minerals = []; Frame = None; Porosity = None; Fluids = []; Extras = id }

    /// The minerals, as (fraction of the solid, mineral).
    [<CustomOperation "minerals">]
    member _.Minerals(draft: RockModelDraft, parts: (float * Mineral) list) : RockModelDraft =
        { draft with Minerals = parts }

    /// Which mineral is the clay. Otherwise it is the softest, if its shear modulus is below 20 GPa.
    [<CustomOperation "clayMineral">]
    member _.ClayMineral(draft: RockModelDraft, clay: Mineral) : RockModelDraft =
        { draft with Extras = draft.Extras >> RockModel.withClayMineral clay }

    /// How the grains and pores are arranged, such as Frame.softSand 20.<MPa>.
    [<CustomOperation "frame">]
    member _.Frame(draft: RockModelDraft, frame: Frame) : RockModelDraft = { draft with Frame = Some frame }

    /// The pores' fraction of the rock.
    [<CustomOperation "porosity">]
    member _.Porosity(draft: RockModelDraft, fraction: float) : RockModelDraft = { draft with Porosity = Some fraction }

    /// The one fluid in the pores.
    [<CustomOperation "poreFluid">]
    member _.PoreFluid(draft: RockModelDraft, fluid: Fluid) : RockModelDraft = { draft with Fluids = [ 1., fluid ] }

    /// The fluids in the pores, as (saturation, fluid). The stiffest is taken as the water.
    [<CustomOperation "poreFluids">]
    member _.PoreFluids(draft: RockModelDraft, parts: (float * Fluid) list) : RockModelDraft =
        { draft with Fluids = parts }

    /// How the fluids share the pores; uniformly, unless this says otherwise.
    [<CustomOperation "fluidMixing">]
    member _.FluidMixing(draft: RockModelDraft, mixing: FluidMixing) : RockModelDraft =
        { draft with Extras = draft.Extras >> RockModel.withMixing mixing }

    /// Aligned cracks that are open to the pores, such as Cracks.vertical 0.05 0.01 30.<deg>.
    [<CustomOperation "cracks">]
    member _.Cracks(draft: RockModelDraft, set: Cracks) : RockModelDraft =
        { draft with Extras = draft.Extras >> RockModel.withCracks set }

    /// The finished model. An error lists every fault.
    member _.Run(draft: RockModelDraft) : RockModel =
        let refuseAll (faults: string list) =
            refuse (String.concat "\n" [ for fault in faults -> $"The rock model: {fault}" ])

        match draft.Minerals, draft.Frame, draft.Porosity, draft.Fluids with
        | _ :: _, Some frame, Some porosity, (_, fluid) :: _ ->
            let model = RockModel.create draft.Minerals frame porosity fluid |> RockModel.withFluids draft.Fluids
            let whole = draft.Extras model

            match RockModel.faults whole with
            | [] -> whole
            | faults -> refuseAll faults
        | _ ->
            refuseAll
                [ if draft.Minerals.IsEmpty then
                      "minerals is missing. Give, say, minerals [ (1., Mineral.quartz) ]."
                  if draft.Frame.IsNone then
                      "frame is missing. Give, say, frame (Frame.softSand 20.<MPa>)."
                  if draft.Porosity.IsNone then "porosity is missing."
                  if draft.Fluids.IsEmpty then
                      "poreFluid is missing. RockModel.dryRock gives the rock without it." ]

/// The rock model builder.
[<AutoOpen>]
module RockModelSyntax =
    /// rockModel { minerals [ (1., Mineral.quartz) ]; frame (Frame.softSand 20.<MPa>); porosity 0.28; poreFluid brine }
    let rockModel: RockModelBuilder = RockModelBuilder()
