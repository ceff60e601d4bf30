namespace Avo

open Avo.Core.Numerics

/// An axis of symmetry, by its lower end.
type SymmetryAxis = Avo.Core.Inversion.SymmetryAxis

/// A transversely isotropic rock that fits a walkaway. Axis, Epsilon, Delta and VsVp are plain properties.
type TiSolution = Avo.Core.Inversion.TiSolution

/// Making and reading the picks of a walkaway.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module VspPick =
    /// A pick from its source's offset and azimuth, its vertical slowness, and its polarization along x1, x2 and x3.
    let create
        (wave: VspWave)
        (offset: float<m>)
        (azimuth: float<deg>)
        (slowness: float<s / m>)
        (g1: float, g2: float, g3: float)
        : VspPick =
        VspPick(float offset, Units.toRadians azimuth, wave, float slowness, Vector3D(g1, g2, g3))

    /// The signed distance of a pick's source from the well.
    let offset (pick: VspPick) : float<m> = withUnit pick.Offset

    /// The azimuth of the line that a pick's source is on.
    let azimuth (pick: VspPick) : float<deg> = Units.ofRadians pick.Azimuth

    /// The vertical slowness of a pick, positive going down.
    let slowness (pick: VspPick) : float<s / m> = withUnit pick.P3

    /// The unit polarization of a pick, along x1, x2 and x3.
    let polarization (pick: VspPick) : float * float * float = parts pick.Polarization

    /// The travel time of a pick, if it is known.
    let time (pick: VspPick) : float<s> option =
        if System.Double.IsNaN pick.Time then None else Some(withUnit pick.Time)

/// Reading axes of symmetry.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SymmetryAxis =
    /// The angle of an axis from the vertical.
    let polar (axis: SymmetryAxis) : Measured<deg> = measured axis.Polar

    /// The azimuth of the lower end of an axis, from 0° to 360°. A level axis may come out at either end.
    let azimuth (axis: SymmetryAxis) : Measured<deg> = measured axis.Azimuth

    /// Silva's θ: the tilt in the plane of the first line, negative where the lower end points to positive offsets.
    let tilt (axis: SymmetryAxis) : float<deg> = withUnit axis.Tilt

    /// The angle between an axis and another of this polar angle and azimuth, whichever end of that is given.
    let angleTo (polar: float<deg>) (azimuth: float<deg>) (axis: SymmetryAxis) : float<deg> =
        withUnit (axis.AngleTo(Vector3D.Toward(Units.toRadians polar, Units.toRadians azimuth)))

    /// The angle, at most 90°, between the azimuth of an axis and that of a line.
    let azimuthFrom (line: float<deg>) (axis: SymmetryAxis) : float<deg> = withUnit (axis.AzimuthFrom(float line))

/// Reading the solutions of an exact walkaway fit.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TiSolution =
    /// The P velocity of a solution along its axis.
    let vp (solution: TiSolution) : Measured<m / s> = measured solution.Vp

/// Reading linear walkaway fits. Axis, Rank and Condition are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module LinearWalkawayFit =
    /// The P velocity of the isotropic rock about which a fit was linearized.
    let referenceVelocity (fit: LinearWalkawayFit) : float<m / s> = withUnit fit.ReferenceVelocity

    /// A fit's stiffnesses over density, by name.
    let moduli (fit: LinearWalkawayFit) : (string * Measured<m^2 / s^2>) list =
        [ for modulus in fit.Moduli.Parameters -> modulus.Name, measured fit.Moduli[modulus] ]

    /// The axis of a fit if A11 is known from elsewhere.
    let axisGiven (a11: float<m^2 / s^2>) (fit: LinearWalkawayFit) : SymmetryAxis = fit.AxisGiven(float a11)

    /// Silva's tilt ½ atan2(2(A15 + A35), A11 − A33), from (A11, A33) and (A15, A35) in any one unit.
    let tiltOf (a11: float<'U>, a33: float<'U>) (a15: float<'U>, a35: float<'U>) : float<deg> =
        Units.ofRadians (LinearWalkawayFit.Tilt(float a11, float a33, float a15, float a35))
