namespace Avo

open System
open Avo.Core.Inversion

/// What every inversion returns: values, covariance, resolution, misfit, and why the solver stopped.
type Estimate = Avo.Core.Inversion.Estimate

/// Many draws of the same parameters.
type Ensemble = Avo.Core.Inversion.Ensemble

/// An inversion of picks, described once and run on any data.
[<NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Inversion =
    {
        /// The waves to use; None for all that the picks have.
        Waves: Wave list option
        /// What predicts the picks.
        Forward: Method
        /// The solver.
        Solver: Solver
        /// k, the mean vs over the mean vp; None to take it from the picks.
        VsVp: float option
        /// How many starts to try.
        Starts: int
        /// The most steps from one start.
        MaxIterations: int
    }

    member internal this.Core: AmplitudeInversion =
        AmplitudeInversion(
            Waves = (this.Waves |> Option.map List.toArray |> Option.toObj),
            Method = this.Forward,
            K = Option.toNullable this.VsVp,
            Options = FitOptions(Solver = this.Solver, Starts = this.Starts, MaxIterations = this.MaxIterations)
        )

    member private this.Text = string this.Core
    override this.ToString() = this.Text

/// Running inversions.
[<RequireQualifiedAccess>]
module Inversion =
    /// All waves, the exact coefficients and Levenberg–Marquardt, for (δZ, δα, δμ).
    let defaults: Inversion =
        let core = FitOptions()

        { Waves = None
          Forward = Exact
          Solver = core.Solver
          VsVp = None
          Starts = core.Starts
          MaxIterations = core.MaxIterations }

    /// Inverts the picks.
    let run (inversion: Inversion) (data: Amplitudes) : Estimate = inversion.Core.Run data

/// Contrasts as the unknowns of an inversion.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Contrasts =
    /// δZ, δα and δμ, each beside its parameter.
    let values (contrasts: Contrasts) : (Parameter * float) list =
        [ Parameter.Dz, contrasts.Dz; Parameter.Dalpha, contrasts.Dalpha; Parameter.Dmu, contrasts.Dmu ]

/// Reading estimates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Estimate =
    let private named (numbers: float seq) (estimate: Estimate) : Collections.Generic.IDictionary<string, float> =
        Seq.zip estimate.Parameters numbers
        |> Seq.map (fun (parameter, value) -> parameter.Name, value)
        |> dict

    /// The best values by name, as a summary file has them.
    let values (estimate: Estimate) : Collections.Generic.IDictionary<string, float> = named estimate.Values estimate

    /// The standard deviations by name; infinite for a parameter that is not resolved.
    let sds (estimate: Estimate) : Collections.Generic.IDictionary<string, float> = named estimate.Sd estimate

/// Summaries of many estimates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Ensemble =
    /// The best values of many estimates, such as Monte Carlo trials.
    let ofEstimates (estimates: Estimate seq) : Ensemble = Ensemble.Of(Seq.toArray estimates)

/// The keywords of inversion { … }.
type InversionBuilder() =
    /// Starts from the defaults.
    member _.Yield(_: unit) : Inversion = Inversion.defaults

    /// The waves to use.
    [<CustomOperation "waves">]
    member _.Waves(state: Inversion, waves: Wave list) : Inversion = { state with Waves = Some waves }

    /// The coefficients that predict the picks.
    [<CustomOperation "forward">]
    member _.Forward(state: Inversion, method: Method) : Inversion = { state with Forward = method }

    /// The solver.
    [<CustomOperation "solver">]
    member _.Solver(state: Inversion, solver: Solver) : Inversion = { state with Solver = solver }

    /// k, the mean vs over the mean vp.
    [<CustomOperation "vsVp">]
    member _.VsVp(state: Inversion, k: float) : Inversion = { state with VsVp = Some k }

    /// How many starts to try. Every distinct minimum is reported.
    [<CustomOperation "starts">]
    member _.Starts(state: Inversion, count: int) : Inversion = { state with Starts = count }

    /// The most steps from one start.
    [<CustomOperation "maxIterations">]
    member _.MaxIterations(state: Inversion, count: int) : Inversion = { state with MaxIterations = count }

/// The inversion builder.
[<AutoOpen>]
module InversionSyntax =
    /// inversion { waves [ PP; PS ]; forward Exact; solver LevenbergMarquardt }
    let inversion: InversionBuilder = InversionBuilder()
