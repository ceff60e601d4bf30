namespace Avo

open System.Collections.Generic
open System.Numerics
open Avo.Core.Inversion

/// What every inversion returns: values, covariance, resolution, misfit, and why the solver stopped.
type Estimate = Avo.Core.Inversion.Estimate

/// Many draws of the same parameters.
type Ensemble = Avo.Core.Inversion.Ensemble

/// Samples of a posterior, with convergence diagnostics.
type Posterior = Avo.Core.Inversion.Posterior

/// Contrasts as the unknowns of an inversion.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Contrasts =
    /// δZ, δα and δμ, each beside its parameter.
    let values (contrasts: Contrasts) : (Parameter * float) list =
        [ Parameter.Dz, contrasts.Dz; Parameter.Dalpha, contrasts.Dalpha; Parameter.Dmu, contrasts.Dmu ]

    /// The rock below, given the one above.
    let lowerRock (upper: Rock) (contrasts: Contrasts) : Rock = Rock.ofCore (contrasts.Below upper.Core)

/// Reading and converting estimates. A conversion carries the covariance along.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Estimate =
    let private named (numbers: float seq) (estimate: Estimate) : IDictionary<string, float> =
        Seq.zip estimate.Parameters numbers
        |> Seq.map (fun (parameter, value) -> parameter.Name, value)
        |> dict

    /// The best values by name, as a summary file has them.
    let values (estimate: Estimate) : IDictionary<string, float> = named estimate.Values estimate

    /// The standard deviations by name; infinite for a parameter that is not resolved.
    let sds (estimate: Estimate) : IDictionary<string, float> = named estimate.Sd estimate

    /// The estimate itself; or an error, if its solver did not converge.
    let requireConverged (estimate: Estimate) : Estimate =
        if estimate.Stop = StopReason.IterationLimit then
            refuse $"The fit ended at:\n{estimate}"
        else
            estimate

    /// The largest miss of one wave's picks by the estimate that was fitted to them, over the largest of those picks.
    let peakError (wave: Wave) (data: Amplitudes) (estimate: Estimate) : float =
        Avo.Core.Numerics.Guard.Length(data.Picks.Count, estimate.Predicted.Count, "The list of picks")

        let picked, fitted =
            Array.unzip
                [| for pick, predicted in Seq.zip data.Picks estimate.Predicted do
                       if pick.Wave = wave then
                           Complex(pick.Value, 0.), Complex(predicted, 0.) |]

        Avo.Core.Reflectivity.Accuracy.PeakError(picked, fitted)

    /// From (δZ, δα, δμ) to the usual contrasts Δvp/vp, Δvs/vs and Δρ/ρ.
    let toRelative (estimate: Estimate) : Estimate = estimate.ToRelative()

    /// From Δvp/vp, Δvs/vs and Δρ/ρ back to (δZ, δα, δμ).
    let ofRelative (estimate: Estimate) : Estimate = estimate.ToContrasts()

    /// From (δZ, δα, δμ) to vp, vs and density of the lower rock, given the upper.
    let toLowerRock (upper: Rock) (estimate: Estimate) : Estimate = estimate.ToLowerRock upper.Core

    /// From the lower rock back to (δZ, δα, δμ).
    let ofLowerRock (upper: Rock) (estimate: Estimate) : Estimate = estimate.ToContrasts upper.Core

    /// From (δZ, δα, δμ) to the impedance, vp/vs and density of the lower rock, given the upper.
    let toImpedance (upper: Rock) (estimate: Estimate) : Estimate = estimate.ToImpedance upper.Core

    /// The P velocity of an estimate that has it, as that of Estimate.toLowerRock does.
    let vp (estimate: Estimate) : Measured<m / s> = measured estimate[Parameter.Vp]

    /// The S velocity of an estimate that has it, as that of Estimate.toLowerRock does.
    let vs (estimate: Estimate) : Measured<m / s> = measured estimate[Parameter.Vs]

    /// The density of an estimate from Estimate.toLowerRock or Estimate.toImpedance.
    let rho (estimate: Estimate) : Measured<kg / m^3> = measured estimate[Parameter.Rho]

    /// The P impedance of an estimate from Estimate.toImpedance.
    let impedance (estimate: Estimate) : Measured<kg / (m^2 s)> = measured estimate[Parameter.Impedance]

    /// vp/vs of an estimate from Estimate.toImpedance.
    let vpVs (estimate: Estimate) : Measured<1> = measured estimate[Parameter.VpVs]

    /// The best vp, vs and density of an estimate that has them, as a rock that can be modelled again.
    let rock (estimate: Estimate) : Rock =
        Rock.create
            (estimate[Parameter.Vp].Value * 1.<_>)
            (estimate[Parameter.Vs].Value * 1.<_>)
            (estimate[Parameter.Rho].Value * 1.<_>)

/// Summaries of many estimates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Ensemble =
    /// The best values of many estimates, such as Monte Carlo trials.
    let ofEstimates (estimates: Estimate seq) : Ensemble = Ensemble.Of(Seq.toArray estimates)

    /// Every draw of one parameter.
    let draws (parameter: Parameter) (ensemble: Ensemble) : float[] = ensemble.Of parameter

    /// The central interval that holds a share of the draws of a parameter, such as 0.95.
    let interval (share: float) (parameter: Parameter) (ensemble: Ensemble) : float * float =
        ensemble.Interval(parameter, share) |> System.TupleExtensions.ToTuple
