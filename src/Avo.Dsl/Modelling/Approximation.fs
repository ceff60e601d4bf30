namespace Avo

open System
open System.Numerics
open Avo.Core.Reflectivity

/// The class of a sand's top: I, IIp, II, III, IV or Unclassified.
type AvoClass = Avo.Core.Reflectivity.AvoClass

/// How far an approximation can be trusted.
[<RequireQualifiedAccess>]
module Approximation =
    /// Every approximation that has a formula for the wave.
    let all (wave: Wave) : Method list =
        [ for method in Enum.GetValues<Method>() do
              if method <> Exact && method.Covers wave then method ]

    /// The error at each angle, as a fraction of the largest exact modulus up to that angle.
    let errors (method: Method) (wave: Wave) (angles: float<deg> seq) (at: Interface) : (float<deg> * float) list =
        let sorted = angles |> Seq.sort |> Seq.toList
        Accuracy.Errors(Reflectivity.values Exact wave at sorted, Reflectivity.values method wave at sorted)
        |> List.ofArray
        |> List.zip sorted

    /// The largest error over the angles, as a fraction of the largest exact modulus.
    let peakError (method: Method) (wave: Wave) (angles: float<deg> seq) (at: Interface) : float =
        Accuracy.PeakError(Reflectivity.values Exact wave at angles, Reflectivity.values method wave at angles)

    /// The angle up to which the errors stay within a fraction, such as 0.05; None if they never are.
    let validUpTo (tolerance: float) (method: Method) (wave: Wave) (at: Interface) : float<deg> option =
        let by (method: Method) =
            Func<float[], Complex[]>(Seq.map Units.ofRadians >> Reflectivity.values method wave at)
        Accuracy.ValidUpTo(tolerance, by Exact, by method)
        |> Option.ofNullable
        |> Option.map (fun angle -> Math.Round(Double.RadiansToDegrees angle, 2) * 1.<deg>)

/// Intercept, gradient and class.
[<RequireQualifiedAccess>]
module Attributes =
    /// Shuey's intercept and gradient of an interface between isotropic rocks.
    let interceptAndGradient (at: Interface) : float * float =
        let contrasts = Contrasts.Of(at.Upper.Core, at.Lower.Core)
        contrasts.Intercept, contrasts.Gradient

    /// The class of an (intercept, gradient).
    let classify (intercept: float, gradient: float) : AvoClass = AvoClasses.Of(intercept, gradient)
