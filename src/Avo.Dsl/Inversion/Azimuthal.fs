namespace Avo

open Avo.Core.Inversion

/// The direction of a horizontal symmetry axis and the anisotropic gradient, with their uncertainty.
type FractureDirection = Avo.Core.Inversion.FractureDirection

/// Inversion of amplitudes that change with azimuth.
[<RequireQualifiedAccess>]
module Azimuthal =
    /// Rpp over a horizontal axis, in the shape of Rüger's form. The unknowns include Azimuthal.axis.
    let hti: Forward = Forward.Custom(fun data -> AzimuthalForward data :> ForwardModel)

    /// The azimuth of the axis, in degrees.
    let axis: Parameter = AzimuthalForward.Axis

    /// The gradient along the axis less that across it.
    let anisotropicGradient: Parameter = AzimuthalForward.AnisotropicGradient

    /// The linearized coefficients of any weak anisotropy. The unknowns are δρ and the jumps of all 21 stiffnesses.
    let general: Forward = Forward.Custom(fun data -> StiffnessForward.For(data, AmplitudeInversion().KFor data))

    /// Fits Azimuthal.hti with the inversion's weights and loss, and says whether any direction is resolved.
    let direction (inversion: Inversion) (data: Amplitudes) : FractureDirection =
        FractureDirection(inversion.Core, data)

    /// The combinations of density and stiffnesses that picks in these directions can resolve.
    let resolvedStiffnesses (data: Amplitudes) : string list =
        let origin = Seq.replicate StiffnessForward.Parameters.Count 0.
        (Sensitivity.ofInversion { Inversion.defaults with Forward = general } origin data).Resolved()
        |> List.ofSeq

/// Reading a fracture direction. Gradient, ChanceIfIsotropic and TangentialWeakness are plain members.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FractureDirection =
    /// The azimuth of the axis for which the anisotropic gradient is positive; None if no direction is resolved.
    let axis (found: FractureDirection) : Measured<deg> option = Option.ofNullable found.Axis |> Option.map measured

    /// The azimuth 90° from the axis, which amplitudes fit as well; None if no direction is resolved.
    let otherAxis (found: FractureDirection) : float<deg> option =
        Option.ofNullable found.OtherAxis |> Option.map withUnit
