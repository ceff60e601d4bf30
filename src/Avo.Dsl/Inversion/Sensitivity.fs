namespace Avo

open Avo.Core.Inversion

/// Singular values and vectors of a forward model: what data of some geometry can resolve.
type Sensitivity = Avo.Core.Inversion.Sensitivity

/// What can be resolved, before any data are measured.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Sensitivity =
    /// The sensitivity of a method's coefficients to (δZ, δα, δμ), near the given contrasts.
    let analyse (method: Method) (waves: Wave list) (angles: float<deg> seq) (at: Contrasts) : Sensitivity =
        Sensitivity.Of(method, waves, at, radians angles)

    /// The sensitivity to (δZ, δα, δμ) for each aperture, with angles from 0° up to it in steps of 1°.
    let againstAperture
        (method: Method)
        (waves: Wave list)
        (apertures: float<deg> seq)
        (at: Contrasts)
        : (float<deg> * Sensitivity) list =
        [ for widest in apertures -> widest, analyse method waves (Angles.range 0.<deg> 1.<deg> widest) at ]

    /// The sensitivity of any inversion's forward model, with its weights, at the picks' angles and the given values.
    let ofInversion (inversion: Inversion) (at: float seq) (data: Amplitudes) : Sensitivity =
        let struct (forward, observations) = inversion.Core.Problem data
        Sensitivity(forward, Seq.toArray at, observations.Weights)
