namespace Avo

open Avo.Core.Elasticity
open Avo.Core.Numerics

/// The 21 elastic constants of a rock.
type Stiffness = Avo.Core.Elasticity.Stiffness

/// The seven parameters of an orthorhombic rock.
type Tsvankin = Avo.Core.Elasticity.Tsvankin

/// A coordinate axis. X3 points down.
type Axis =
    | X1
    | X2
    | X3

    member internal axis.Vector: Vector3D =
        match axis with
        | X1 -> Vector3D(1., 0., 0.)
        | X2 -> Vector3D(0., 1., 0.)
        | X3 -> Vector3D(0., 0., 1.)

/// A set of parallel fractures, by linear-slip weaknesses between 0 and 1.
type Fractures =
    {
        /// ΔN; near 0 if a liquid fills them.
        NormalWeakness: float
        /// ΔT.
        TangentialWeakness: float
        /// The angle of their normal from the vertical: 90° for vertical fractures.
        Dip: float<deg>
        /// The azimuth of the lower end of their normal. They strike 90° from it.
        NormalAzimuth: float<deg>
    }

/// Fracture sets.
[<RequireQualifiedAccess>]
module Fractures =
    /// Vertical fractures from ΔN, ΔT and the azimuth of their normal.
    let vertical (normalWeakness: float) (tangentialWeakness: float) (normalAzimuth: float<deg>) : Fractures =
        { NormalWeakness = normalWeakness
          TangentialWeakness = tangentialWeakness
          Dip = 90.<deg>
          NormalAzimuth = normalAzimuth }

/// How a rock's stiffness departs from that of its vp and vs. It has no unit, so it scales with them.
[<RequireQualifiedAccess>]
type Anisotropy =
    /// None.
    | Isotropic
    /// A vertical axis, along which vp and vs are measured.
    | Thomsen of epsilon: float * delta: float * gamma: float
    /// Orthorhombic. vp is vertical, and vs that of the vertical wave polarized along x1.
    | Orthorhombic of Tsvankin
    /// Any symmetry: the 21 weak-anisotropy parameters beside vp and vs. They are exact at any strength.
    | General of parameters: float list
    /// A host with fractures in it. vp and vs are the host's.
    | Fractured of host: Anisotropy * sets: Fractures list
    /// Turned right-handedly about an axis.
    | Rotated of before: Anisotropy * axis: Axis * angle: float<deg>

    member internal this.StiffnessOf(reference: IsotropicRock) : Stiffness =
        let slip (set: Fractures) =
            LinearSlip(
                set.NormalWeakness,
                set.TangentialWeakness,
                Vector3D.Toward(Units.toRadians set.Dip, Units.toRadians set.NormalAzimuth)
            )

        match this with
        | Isotropic -> Stiffness.Isotropic reference
        | Thomsen(epsilon, delta, gamma) -> Avo.Core.Elasticity.Thomsen(epsilon, delta, gamma).ToStiffness reference
        | Orthorhombic parameters -> parameters.ToStiffness reference
        | General parameters -> WeakAnisotropy.ToStiffness(List.toArray parameters, reference)
        | Fractured(host, sets) -> LinearSlip.Apply(host.StiffnessOf reference, List.map slip sets)
        | Rotated(before, axis, angle) -> before.StiffnessOf(reference).Rotate(axis.Vector, Units.toRadians angle)

    override this.ToString() =
        match this with
        | Isotropic -> "isotropic"
        | Thomsen(epsilon, delta, gamma) -> string (Avo.Core.Elasticity.Thomsen(epsilon, delta, gamma))
        | Orthorhombic _ -> "orthorhombic"
        | General _ -> "21 constants"
        | Fractured(Isotropic, sets) -> Avo.Core.Wording.Counted(sets.Length, "fracture set")
        | Fractured(host, sets) -> $"{host} with {Fractured(Isotropic, sets)}"
        | Rotated(before, axis, angle) -> $"{before}, {number angle}° about {axis}"

/// Changing an anisotropy.
[<RequireQualifiedAccess>]
module Anisotropy =
    /// Turned right-handedly about an axis. About X3, that adds the angle to every azimuth in the rock.
    let rotate (axis: Axis) (angle: float<deg>) (anisotropy: Anisotropy) : Anisotropy =
        if anisotropy.IsIsotropic || angle = 0.<deg> then
            anisotropy
        else
            Anisotropy.Rotated(anisotropy, axis, angle)

/// Transverse isotropy with a vertical axis.
[<RequireQualifiedAccess>]
module Vti =
    /// From Thomsen's ε, δ and γ.
    let thomsen (epsilon: float) (delta: float) (gamma: float) : Anisotropy = Anisotropy.Thomsen(epsilon, delta, gamma)

/// Transverse isotropy with a tilted axis.
[<RequireQualifiedAccess>]
module Tti =
    /// From ε, δ and γ relative to the axis, its angle from the vertical, and the azimuth of its lower end.
    let thomsen (epsilon: float) (delta: float) (gamma: float) (polar: float<deg>) (azimuth: float<deg>) : Anisotropy =
        Vti.thomsen epsilon delta gamma |> Anisotropy.rotate X2 polar |> Anisotropy.rotate X3 azimuth

/// Transverse isotropy with a horizontal axis.
[<RequireQualifiedAccess>]
module Hti =
    /// From ε, δ and γ relative to the axis, and its azimuth. The rock's vp and vs are along the axis, not vertical.
    let thomsen (epsilon: float) (delta: float) (gamma: float) (azimuth: float<deg>) : Anisotropy =
        Tti.thomsen epsilon delta gamma 90.<deg> azimuth

/// Three planes of symmetry, those of the axes.
[<RequireQualifiedAccess>]
module Orthorhombic =
    /// From Tsvankin's (ε1, ε2), (δ1, δ2, δ3) and (γ1, γ2).
    let tsvankin
        (epsilon1: float, epsilon2: float)
        (delta1: float, delta2: float, delta3: float)
        (gamma1: float, gamma2: float)
        : Anisotropy =
        Anisotropy.Orthorhombic(Tsvankin(epsilon1, epsilon2, delta1, delta2, delta3, gamma1, gamma2))
