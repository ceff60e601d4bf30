namespace Avo

open System
open System.ComponentModel
open Avo.Core.Elasticity
open Avo.Core.Numerics

/// An elastic solid, or a fluid if Vs is zero.
[<StructuredFormatDisplay "{Text}">]
type Rock =
    {
        /// P velocity. In an anisotropic rock, the one that its anisotropy refers to.
        Vp: float<m / s>
        /// S velocity. In an anisotropic rock, the one that its anisotropy refers to.
        Vs: float<m / s>
        /// Density.
        Rho: float<kg / m^3>
        /// How the stiffness departs from that of vp and vs.
        Anisotropy: Anisotropy
    }

    member internal rock.Reference = IsotropicRock(float rock.Vp, float rock.Vs, float rock.Rho)

    member private rock.Whole =
        if Double.IsNaN(float rock.Vs) && Double.IsNaN(float rock.Rho) then
            refuse
                $"This needs vs and density, but only vp ({number rock.Vp} m/s) is known. Say what to take with Model.assuming."

        rock.Reference

    /// For methods that know only isotropic rocks.
    member internal rock.Core =
        if not rock.Anisotropy.IsIsotropic then
            refuse
                $"This needs an isotropic rock, but was given one with {rock.Anisotropy}. Drop the anisotropy with Rock.isotropic or Model.isotropic."

        rock.Whole

    member internal rock.Medium =
        if rock.Anisotropy.IsIsotropic then
            Medium rock.Whole
        else
            Medium(rock.Anisotropy.StiffnessOf rock.Reference, float rock.Rho)

    member private rock.Text =
        if rock.Anisotropy.IsIsotropic then
            string rock.Reference
        else
            $"{rock.Reference}; {rock.Anisotropy}"
    override rock.ToString() = rock.Text

/// One body wave: its phase velocity, polarization, group velocity and slowness.
type BodyWave = Avo.Core.Elasticity.BodyWave

/// Making, checking and describing rocks.
[<RequireQualifiedAccess>]
module Rock =
    /// An isotropic solid. For other units, use elasticRock { vp 3.27<km/s>; vpVs 2.; rho 2.2<g/cm^3> }.
    let create (vp: float<m / s>) (vs: float<m / s>) (rho: float<kg / m^3>) : Rock =
        { Vp = vp; Vs = vs; Rho = rho; Anisotropy = Anisotropy.Isotropic }

    /// A fluid.
    let fluid (vp: float<m / s>) (rho: float<kg / m^3>) : Rock = create vp 0.<m / s> rho

    /// The core's isotropic rock, in SI.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let toCore (rock: Rock) : IsotropicRock = rock.Core

    /// A rock from the core's.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let ofCore (rock: IsotropicRock) : Rock =
        create (rock.Vp * 1.<m / s>) (rock.Vs * 1.<m / s>) (rock.Rho * 1.<kg / m^3>)

    /// The core's medium of any symmetry.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let toMedium (rock: Rock) : Medium = rock.Medium

    /// A rock from the core's medium. Its vp and vs are those of the nearest isotropic rock.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let ofMedium (medium: Medium) : Rock =
        let nearest = medium.NearestIsotropic

        if medium.IsIsotropic then
            ofCore nearest
        else
            { ofCore nearest with
                Anisotropy = Anisotropy.General(List.ofArray (WeakAnisotropy.Of(medium.Stiffness, nearest))) }

    /// A rock from the 21 constants of the upper triangle, row by row, or from all 36.
    let ofStiffness (rho: float<kg / m^3>) (constants: float<GPa> list) : Rock =
        ofMedium (Medium(1e9 * Stiffness.Of(constants |> List.map float |> List.toArray), float rho))

    /// A rock from its density and its stiffnesses divided by that density: the 21 of the upper triangle, or all 36.
    let ofModuli (rho: float<kg / m^3>) (constants: float<km^2 / s^2> list) : Rock =
        ofStiffness rho [ for modulus in constants -> float modulus * float rho * 1e-3<GPa> ]

    /// The P impedance, vp times density.
    let impedance (rock: Rock) : float<kg / (m^2 s)> = withUnit rock.Reference.Impedance

    /// The ratio vp/vs; infinite in a fluid.
    let vpVs (rock: Rock) : float = rock.Vp / rock.Vs

    /// The rock with an anisotropy.
    let withAnisotropy (anisotropy: Anisotropy) (rock: Rock) : Rock = { rock with Anisotropy = anisotropy }

    /// The rock turned right-handedly about an axis.
    let rotate (axis: Axis) (angle: float<deg>) (rock: Rock) : Rock =
        withAnisotropy (Anisotropy.rotate axis angle rock.Anisotropy) rock

    /// The isotropic rock whose stiffness is nearest.
    let isotropic (rock: Rock) : Rock = ofCore rock.Medium.NearestIsotropic

    /// The rock's elastic constants. Stiffness.at reads them.
    let stiffness (rock: Rock) : Stiffness = rock.Medium.Stiffness

    /// The axis, the velocities along it and Thomsen's parameters, if the rock has one axis of symmetry.
    let thomsen (rock: Rock) : TransverseIsotropy option = Option.ofObj (TransverseIsotropy.Of rock.Medium)

    /// Tsvankin's parameters, taking the planes of the axes as those of symmetry.
    let tsvankin (rock: Rock) : Tsvankin = Tsvankin.Of(stiffness rock)

    /// The 21 weak-anisotropy parameters by name, beside the rock's own vp and vs.
    let weakAnisotropy (rock: Rock) : (string * float) list =
        Seq.zip WeakAnisotropy.Names (WeakAnisotropy.Of(stiffness rock, rock.Reference)) |> List.ofSeq

    /// The wave of a mode whose phase normal has an angle from the vertical and an azimuth.
    let wave (mode: Mode) (polar: float<deg>) (azimuth: float<deg>) (rock: Rock) : BodyWave =
        rock.Medium.Wave(mode, Vector3D.Toward(Units.toRadians polar, Units.toRadians azimuth))

    let internal verticalVp (rock: Rock) : float =
        if rock.Anisotropy.IsIsotropic then
            float rock.Vp
        else
            (wave P 0.<deg> 0.<deg> rock).PhaseVelocity

    /// The rock with another vp, to which all its other velocities keep their ratios.
    let withVp (vp: float<m / s>) (rock: Rock) : Rock =
        if vp = rock.Vp then
            rock
        else
            ofCore (rock.Reference.WithVp(float vp)) |> withAnisotropy rock.Anisotropy

    let private anisotropyFault (rock: Rock) : string option =
        if rock.Anisotropy.IsIsotropic || not rock.Reference.IsValid then
            None
        elif rock.Reference.IsFluid then
            Some "a fluid cannot be anisotropic."
        else
            try
                ignore<Medium> rock.Medium
                None
            with :? AvoException as error ->
                Some error.Message

    /// Every reason why the rock cannot exist, or looks like a slip of units. Empty for a sound one.
    let faults (rock: Rock) : string list =
        let vp, vs, rho = float rock.Vp, float rock.Vs, float rock.Rho
        let orElse (standIn: float) (value: float) = if Double.IsNaN value then standIn else value
        let isGas = vs = 0. && vp < 1000.

        [ if Double.IsNaN vp then "vp is missing."
          if Double.IsNaN vs then
              "vs is missing. Give vs or vpVs, or say fluid."
          if Double.IsNaN rho then "rho (the density) is missing."
          yield! IsotropicRock(orElse Double.MaxValue vp, orElse 0. vs, orElse 1. rho).Faults()
          yield! Option.toList (anisotropyFault rock)
          for name, speed in [ "vp", vp; "vs", vs ] do
              if speed > 0. && speed < 10. then
                  $"{name} = {number speed} m/s is too slow for a rock. If you meant km/s, write {number speed}<km/s>."
              elif speed > 20e3 && Double.IsFinite speed then
                  $"{name} = {number speed} m/s is faster than diamond. Check its unit."
          if rho > 0. && rho < 25. && not isGas then
              $"density = {number rho} kg/m^3 is too low for a rock. If you meant g/cm^3, write {number rho}<g/cm^3>."
          elif rho > 25e3 && Double.IsFinite rho then
              $"density = {number rho} kg/m^3 is denser than any element. Check its unit." ]
