namespace Avo

open Avo.Core.Numerics

/// A rock with one axis of symmetry: that axis, the velocities along it, and Thomsen's parameters.
type TransverseIsotropy = Avo.Core.Elasticity.TransverseIsotropy

/// Thomsen's Epsilon, Delta and Gamma.
type Thomsen = Avo.Core.Elasticity.Thomsen

[<AutoOpen>]
module internal Directions =
    let direction (vector: Vector3D) : float<deg> * float<deg> =
        Units.ofRadians vector.Polar, Units.ofRadians vector.Azimuth

    let parts (vector: Vector3D) : float<'U> * float<'U> * float<'U> =
        withUnit vector.X, withUnit vector.Y, withUnit vector.Z

/// Making and reading elastic constants.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Stiffness =
    /// The constant in a row and column of Voigt's matrix, each from 1 to 6.
    let at (row: int) (column: int) (stiffness: Stiffness) : float<GPa> = gigapascals stiffness[row, column]

    /// The 21 constants of the upper triangle, row by row, as Rock.ofStiffness takes them.
    let constants (stiffness: Stiffness) : float<GPa> list = [ for c in stiffness.UpperTriangle() -> gigapascals c ]

    /// The 21 constants of an orthorhombic rock, from (c11, c22, c33), (c23, c13, c12) and (c44, c55, c66).
    let orthorhombic
        (c11: float<GPa>, c22: float<GPa>, c33: float<GPa>)
        (c23: float<GPa>, c13: float<GPa>, c12: float<GPa>)
        (c44: float<GPa>, c55: float<GPa>, c66: float<GPa>)
        : float<GPa> list =
        let c = plain [ c11; c22; c33; c23; c13; c12; c44; c55; c66 ]
        let whole = Stiffness.Orthorhombic(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8])
        List.ofArray (withUnits (whole.UpperTriangle()))

/// Reading the waves that Rock.wave gives.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module BodyWave =
    /// The speed of a wave's fronts along their normal.
    let phaseVelocity (wave: BodyWave) : float<m / s> = withUnit wave.PhaseVelocity

    /// The speed of a wave's energy along its ray.
    let groupVelocity (wave: BodyWave) : float<m / s> = withUnit wave.GroupVelocity.Length

    /// The angle of a wave's ray from the vertical, and its azimuth.
    let rayDirection (wave: BodyWave) : float<deg> * float<deg> = direction wave.GroupVelocity

    /// The unit vector of a wave's particle motion, along x1, x2 and x3.
    let polarization (wave: BodyWave) : float * float * float = parts wave.Polarization

    /// A wave's slowness along x1, x2 and x3.
    let slowness (wave: BodyWave) : float<s / m> * float<s / m> * float<s / m> = parts wave.Slowness

/// Reading what Rock.thomsen gives. Its Thomsen property has ε, δ and γ.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TransverseIsotropy =
    /// The angle of the axis of symmetry from the vertical, and its azimuth.
    let axis (rock: TransverseIsotropy) : float<deg> * float<deg> = direction rock.Axis

    /// The isotropic rock with the velocities along the axis.
    let alongAxis (rock: TransverseIsotropy) : Rock = Rock.ofCore rock.AlongAxis
