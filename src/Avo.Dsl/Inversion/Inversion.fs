namespace Avo

open System
open Avo.Core.Inversion
open Avo.Core.Numerics

/// What predicts the picks.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Forward =
    /// The coefficients of a method, from (δZ, δα, δμ).
    | Coefficients of Method
    /// Any model, made for the picks at hand.
    | Custom of (Amplitudes -> ForwardModel)

/// Forward models other than the isotropic coefficients.
[<RequireQualifiedAccess>]
module Forward =
    /// Your own function from parameters and a pick to its amplitude. It is differentiated numerically.
    let ofFunction (parameters: Parameter list) (predict: float[] -> Pick -> float) : Forward =
        Forward.Custom(fun data ->
            FunctionForward(
                List.toArray parameters,
                data.Picks.Count,
                fun values -> [| for pick in data.Picks -> predict values pick |]
            ))

    /// Your own linear model: for each pick, the coefficient of each parameter.
    let linear (parameters: Parameter list) (row: Pick -> float list) : Forward =
        Forward.Custom(fun data ->
            LinearForward(List.toArray parameters, [| for pick in data.Picks -> List.toArray (row pick) |]))

    /// Rpp = intercept + gradient sin²θ.
    let interceptAndGradient: Forward = Forward.Custom Conversions.InterceptAndGradient

/// An inversion of picks, described once and run on any data. The builder's keywords explain the fields.
[<NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Inversion =
    { Waves: Wave list option
      Forward: Forward
      Solver: Solver
      Loss: Loss
      VsVp: float option
      UnknownVsVp: bool
      Bounds: (Parameter * float * float) list
      Priors: (Parameter * float * float) list
      PsWeight: float option
      Weight: (Pick -> float) option
      Start: float list option
      Starts: int
      MaxIterations: int
      Rank: int option
      RidgeWeight: float option }

    member internal this.Core: AmplitudeInversion =
        let arrayOrNull (items: 'T list option) = items |> Option.map List.toArray |> Option.toObj

        let method, custom =
            match this.Forward with
            | Forward.Coefficients method -> method, null
            | Forward.Custom make -> Exact, Func<Amplitudes, ForwardModel> make

        AmplitudeInversion(
            Waves = arrayOrNull this.Waves,
            Method = method,
            Forward = custom,
            K = Option.toNullable this.VsVp,
            UnknownK = this.UnknownVsVp,
            PsWeight = Option.toNullable this.PsWeight,
            Weight =
                (match this.Weight with
                 | Some weight -> Func<Pick, float>(weight)
                 | None -> null),
            Options =
                FitOptions(
                    Solver = this.Solver,
                    Loss = this.Loss,
                    Bounds = [| for parameter, low, high in this.Bounds -> Bound(parameter, low, high) |],
                    Priors = [| for parameter, mean, sd in this.Priors -> Prior(parameter, mean, sd) |],
                    Start = arrayOrNull this.Start,
                    Starts = this.Starts,
                    MaxIterations = this.MaxIterations,
                    Rank = Option.toNullable this.Rank,
                    RidgeWeight = Option.toNullable this.RidgeWeight
                )
        )

    member private this.Text = string this.Core
    override this.ToString() = this.Text

/// The rms misfit over two parameters.
type MisfitMap = Avo.Core.Inversion.MisfitMap

/// Running inversions.
[<RequireQualifiedAccess>]
module Inversion =
    /// All waves, the exact coefficients and Levenberg–Marquardt, for (δZ, δα, δμ).
    let defaults: Inversion =
        let core = FitOptions()

        { Waves = None
          Forward = Forward.Coefficients Exact
          Solver = core.Solver
          Loss = core.Loss
          VsVp = None
          UnknownVsVp = false
          Bounds = []
          Priors = []
          PsWeight = None
          Weight = None
          Start = None
          Starts = core.Starts
          MaxIterations = core.MaxIterations
          Rank = None
          RidgeWeight = None }

    /// Inverts the picks.
    let run (inversion: Inversion) (data: Amplitudes) : Estimate = inversion.Core.Run data

    /// The picks that the inversion would use.
    let picks (inversion: Inversion) (data: Amplitudes) : Amplitudes = inversion.Core.Select data

    /// Samples the posterior by MCMC, with four chains that each keep so many draws. 2,500 is usually enough.
    let sample (draws: int) (seed: int) (inversion: Inversion) (data: Amplitudes) : Posterior =
        inversion.Core.Sample(data, RandomSource(int64 seed), SamplingOptions(Draws = draws))

    /// The misfit over two (parameter, from, to), with the other parameters at the held values.
    let misfitMap
        (x: Parameter * float * float)
        (y: Parameter * float * float)
        (held: float seq)
        (inversion: Inversion)
        (data: Amplitudes)
        : MisfitMap =
        let struct (forward, observations) = inversion.Core.Problem data
        MisfitMap(forward, observations, Seq.toArray held, MapAxis x, MapAxis y)

/// The keywords of inversion { … }.
type InversionBuilder() =
    /// Starts from the defaults.
    member _.Yield(_: unit) : Inversion = Inversion.defaults

    /// The waves to use; by default, all that the picks have.
    [<CustomOperation "waves">]
    member _.Waves(state: Inversion, waves: Wave list) : Inversion = { state with Waves = Some waves }

    /// The coefficients that predict the picks; by default, Exact.
    [<CustomOperation "forward">]
    member _.Forward(state: Inversion, method: Method) : Inversion =
        { state with Forward = Forward.Coefficients method }

    /// Any other forward model.
    [<CustomOperation "forward">]
    member _.Forward(state: Inversion, model: Forward) : Inversion = { state with Forward = model }

    /// The solver; by default, LevenbergMarquardt.
    [<CustomOperation "solver">]
    member _.Solver(state: Inversion, solver: Solver) : Inversion = { state with Solver = solver }

    /// What a residual costs: Loss.Squared, or Loss.Huber or Loss.Cauchy against wild picks.
    [<CustomOperation "loss">]
    member _.Loss(state: Inversion, loss: Loss) : Inversion = { state with Loss = loss }

    /// k, the mean vs over the mean vp; by default, that of the picks.
    [<CustomOperation "vsVp">]
    member _.VsVp(state: Inversion, k: float) : Inversion = { state with VsVp = Some k }

    /// Makes k a fourth unknown, which starts from vsVp.
    [<CustomOperation "unknownVsVp">]
    member _.UnknownVsVp(state: Inversion) : Inversion = { state with UnknownVsVp = true }

    /// Keeps a parameter between two values.
    [<CustomOperation "bounds">]
    member _.Bounds(state: Inversion, parameter: Parameter, lowest: float, highest: float) : Inversion =
        { state with Bounds = state.Bounds @ [ parameter, lowest, highest ] }

    /// Holds a parameter at a value.
    [<CustomOperation "fix">]
    member this.Fix(state: Inversion, parameter: Parameter, value: float) : Inversion =
        this.Bounds(state, parameter, value, value)

    /// Gaussian knowledge of a parameter: its mean and sd.
    [<CustomOperation "prior">]
    member _.Prior(state: Inversion, parameter: Parameter, mean: float, sd: float) : Inversion =
        { state with Priors = state.Priors @ [ parameter, mean, sd ] }

    /// A factor on the residuals of PS picks; by default their noise decides.
    [<CustomOperation "psWeight">]
    member _.PsWeight(state: Inversion, factor: float) : Inversion = { state with PsWeight = Some factor }

    /// A factor on each pick's residual. Zero leaves the pick out.
    [<CustomOperation "weights">]
    member _.Weights(state: Inversion, weight: Pick -> float) : Inversion = { state with Weight = Some weight }

    /// The first start, with a value for every parameter; by default, the linear answer.
    [<CustomOperation "startAt">]
    member _.StartAt(state: Inversion, values: float list) : Inversion = { state with Start = Some values }

    /// How many starts to try. Every distinct minimum is reported.
    [<CustomOperation "starts">]
    member _.Starts(state: Inversion, count: int) : Inversion = { state with Starts = count }

    /// The most steps from one start.
    [<CustomOperation "maxIterations">]
    member _.MaxIterations(state: Inversion, count: int) : Inversion = { state with MaxIterations = count }

    /// Solves by TruncatedSvd with so many singular values, in place of a number chosen from the data.
    [<CustomOperation "rank">]
    member _.Rank(state: Inversion, count: int) : Inversion = { state with Solver = TruncatedSvd; Rank = Some count }

    /// Solves by Ridge with this weight, in place of one chosen from the data.
    [<CustomOperation "ridgeWeight">]
    member _.RidgeWeight(state: Inversion, weight: float) : Inversion =
        { state with Solver = Ridge; RidgeWeight = Some weight }

/// The inversion builder.
[<AutoOpen>]
module InversionSyntax =
    /// inversion { waves [ PP; PS ]; forward Exact; solver LevenbergMarquardt }
    let inversion: InversionBuilder = InversionBuilder()
