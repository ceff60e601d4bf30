namespace Avo

open Avo.Core
open Avo.Core.Signal

/// A well with another pore fluid, and an account of each sample.
type SubstitutedWell = SubstitutedLog

/// What a change of fluid did at a sample, or why it did nothing.
type SampleOutcome = Avo.Core.Signal.SampleOutcome

/// The rock and fluids of a well as logged, for changing its fluid. The keywords of `substitution` explain the fields.
[<RequireQualifiedAccess>]
type Substitution =
    { PorosityCurve: string
      ClayCurve: string option
      SwCurve: string option
      PoreWater: Fluid
      InSitu: Fluid option
      AssumedSw: float
      Within: (float<m> * float<m>) option
      GrainMineral: Mineral
      ClayMineral: Mineral
      MinPorosity: float
      MaxClay: float }

/// Fluid substitution along logs of porosity, clay and saturation.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Substitution =
    /// A whole well of clean quartz sand, with a curve of porosity and a brine in its pores, and the usual cut-offs.
    let create (porosity: string) (brine: Fluid) : Substitution =
        { PorosityCurve = porosity
          ClayCurve = None
          SwCurve = None
          PoreWater = brine
          InSitu = None
          AssumedSw = LogSubstitution.UsualSaturation
          Within = None
          GrainMineral = Mineral.quartz
          ClayMineral = Mineral.clay
          MinPorosity = LogSubstitution.UsualLeastPorosity
          MaxClay = LogSubstitution.UsualMostClay }

    let private core (plan: Substitution) : LogSubstitution =
        let range (top: float<m>, bottom: float<m>) = DepthRange(float top, float bottom)

        LogSubstitution(
            plan.PorosityCurve,
            plan.PoreWater,
            plan.GrainMineral,
            plan.ClayMineral,
            Clay = Option.toObj plan.ClayCurve,
            Saturation = Option.toObj plan.SwCurve,
            Hydrocarbon = Option.toNullable plan.InSitu,
            AssumedSaturation = plan.AssumedSw,
            Zone = Option.toNullable (Option.map range plan.Within),
            LeastPorosity = plan.MinPorosity,
            MostClay = plan.MaxClay
        )

    /// Estimates vs wherever it was not logged, by Greenberg and Castagna's relation for a lithology with shale.
    /// Within the zone it allows for the oil or gas in situ, where porosity and saturation are known.
    let estimateVs (grains: Lithology) (plan: Substitution) (well: Well) : Well =
        let logOf (otherwise: float) (curve: string option) =
            match curve with
            | Some name -> [| for value in Well.fraction name well -> System.Math.Clamp(value, 0., 1.) |]
            | None -> Array.create well.Count otherwise

        let clay = logOf 0. plan.ClayCurve

        match plan.InSitu with
        | None when plan.ClayCurve.IsNone -> Well.estimateVs [ 1., grains ] well
        | None -> ShearPrediction.ByTrend(well, grains, clay)
        | Some hydrocarbon ->
            let porosity, sw = logOf 0. (Some plan.PorosityCurve), logOf plan.AssumedSw plan.SwCurve
            let isInZone (depth: float<m>) =
                plan.Within |> Option.forall (fun (top, bottom) -> depth >= top && depth <= bottom)
            let isKnown = Well.depths well |> Array.mapi (fun i depth -> isInZone depth && porosity[i] + sw[i] >= 0.)
            let orElse (otherwise: float) = Array.mapi (fun i value -> if isKnown[i] then value else otherwise)

            // The model must have a frame, but the prediction takes only its minerals and fluids.
            let model =
                RockModel.create
                    [ 0.5, plan.GrainMineral; 0.5, plan.ClayMineral ]
                    (Frame.softSand 20.<MPa>)
                    0.
                    hydrocarbon
                |> RockModel.withClayMineral plan.ClayMineral
                |> RockModel.withFluids [ 0.5, plan.PoreWater; 0.5, hydrocarbon ]

            let logs =
                [| Elasticity.Varying(Elasticity.RockSetting.Porosity, orElse 0. porosity)
                   Elasticity.Varying(Elasticity.RockSetting.Clay, clay)
                   Elasticity.Varying(Elasticity.RockSetting.Saturation, orElse 1. sw) |]

            ShearPrediction.ByTrendInSitu(ModelledLogs(well, model, logs), grains)

    /// The well with brine alone in its pores.
    let toBrine (plan: Substitution) (well: Well) : SubstitutedWell = (core plan).ToBrine well

    /// The well with an oil or a gas in its pores, beside brine at one water saturation.
    let toHydrocarbon (fluid: Fluid) (sw: float) (plan: Substitution) (well: Well) : SubstitutedWell =
        (core plan).ToHydrocarbon(well, fluid, sw)

    /// The well with another oil or gas at the saturations in situ; or at Sw = 0.2, if it holds next to none.
    let swap (fluid: Fluid) (plan: Substitution) (well: Well) : SubstitutedWell = (core plan).ToHydrocarbon(well, fluid)

    /// The cases "Brine", "Oil" and "Gas", the last two as Substitution.swap makes them.
    let cases (oil: Fluid) (gas: Fluid) (plan: Substitution) (well: Well) : (string * SubstitutedWell) list =
        [ "Brine", toBrine plan well; "Oil", swap oil plan well; "Gas", swap gas plan well ]

    /// The well of a result.
    let well (result: SubstitutedWell) : Well = result.Well

    /// What became of each sample of the well.
    let outcomes (result: SubstitutedWell) : SampleOutcome[] = Array.ofSeq result.Outcomes

    /// The number of samples with an outcome.
    let count (outcome: SampleOutcome) (result: SubstitutedWell) : int = result.CountOf outcome

    /// The mean rock of the samples that took the new fluid.
    let meanRock (result: SubstitutedWell) : Rock = Rock.ofCore result.MeanRock

    /// The depth of the largest change of vp, and that change as a signed fraction.
    let largestChange (result: SubstitutedWell) : float<m> * float =
        withUnit result.DepthOfLargestChange, result.LargestVpChange

    /// What was assumed, and how many samples were left alone and why.
    let notes (result: SubstitutedWell) : string list = List.ofSeq result.Notes

    /// What looks wrong in the inputs or the result.
    let doubts (result: SubstitutedWell) : string list = List.ofSeq result.Doubts

    /// The well with the logs of named cases as curves in SI: VP_GAS, VS_GAS and RHO_GAS for the case "Gas".
    let addCurves (cases: (string * SubstitutedWell) list) (well: Well) : Well =
        let add (logs: Well) (name: string, case: SubstitutedWell) =
            let suffix = name.ToUpperInvariant()

            logs
            |> Well.withCurve $"VP_{suffix}" "M/S" case.Well.Vp
            |> Well.withCurve $"VS_{suffix}" "M/S" case.Well.Vs
            |> Well.withCurve $"RHO_{suffix}" "K/M3" case.Well.Rho

        List.fold add well cases

/// The builder of `substitution { }`.
[<Sealed>]
type SubstitutionBuilder() =
    /// Starts with no porosity and no water.
    member _.Yield(_: unit) : Substitution = Substitution.create "" (Fluid(nan, nan))

    /// The curve of porosity, as a fraction or in percent. Required.
    [<CustomOperation "porosityCurve">]
    member _.PorosityCurve(plan: Substitution, name: string) : Substitution = { plan with PorosityCurve = name }

    /// The curve of clay, as a share of the solid. Default: clean rock.
    [<CustomOperation "clayCurve">]
    member _.ClayCurve(plan: Substitution, name: string) : Substitution = { plan with ClayCurve = Some name }

    /// The curve of water saturation.
    [<CustomOperation "swCurve">]
    member _.SwCurve(plan: Substitution, name: string) : Substitution = { plan with SwCurve = Some name }

    /// The brine in the pores. Required.
    [<CustomOperation "poreWater">]
    member _.PoreWater(plan: Substitution, brine: Fluid) : Substitution = { plan with PoreWater = brine }

    /// The oil or gas that was in the pores when they were logged. Default: none.
    [<CustomOperation "inSitu">]
    member _.InSitu(plan: Substitution, fluid: Fluid) : Substitution = { plan with InSitu = Some fluid }

    /// The water saturation beside that oil or gas, if no curve gives it. Default: 0.2.
    [<CustomOperation "assumedSw">]
    member _.AssumedSw(plan: Substitution, sw: float) : Substitution = { plan with AssumedSw = sw }

    /// The (top, bottom) of the zone to change. Default: the whole well.
    [<CustomOperation "within">]
    member _.Within(plan: Substitution, zone: float<m> * float<m>) : Substitution = { plan with Within = Some zone }

    /// The mineral of the grains. Default: quartz.
    [<CustomOperation "grainMineral">]
    member _.GrainMineral(plan: Substitution, mineral: Mineral) : Substitution = { plan with GrainMineral = mineral }

    /// The mineral of the clay. Default: Mineral.clay.
    [<CustomOperation "clayMineral">]
    member _.ClayMineral(plan: Substitution, mineral: Mineral) : Substitution = { plan with ClayMineral = mineral }

    /// The porosity, as a fraction, below which samples are left alone. Default: 0.08.
    [<CustomOperation "minPorosity">]
    member _.MinPorosity(plan: Substitution, least: float) : Substitution = { plan with MinPorosity = least }

    /// The clay, as a fraction, above which samples are left alone. Default: 0.5.
    [<CustomOperation "maxClay">]
    member _.MaxClay(plan: Substitution, most: float) : Substitution = { plan with MaxClay = most }

    /// Checks that what is required was given.
    member _.Run(plan: Substitution) : Substitution =
        let missing =
            [ if plan.PorosityCurve = "" then "porosityCurve"
              if System.Double.IsNaN plan.PoreWater.Rho then "poreWater" ]

        if not missing.IsEmpty then
            refuse $"""A substitution needs {String.concat " and " missing}."""

        plan

/// Brings in `substitution { }`.
[<AutoOpen>]
module SubstitutionSyntax =
    /// Describes a well's rock and fluids: `substitution { porosityCurve "PHIT"; poreWater brine; inSitu oil }`.
    let substitution: SubstitutionBuilder = SubstitutionBuilder()
