namespace Avo

open System
open Avo.Core.Elasticity

/// An elastic solid, or a fluid if Vs is zero.
[<StructuredFormatDisplay "{Text}">]
type Rock =
    {
        /// P velocity.
        Vp: float<m / s>
        /// S velocity.
        Vs: float<m / s>
        /// Density.
        Rho: float<kg / m^3>
    }

    member internal rock.Core = IsotropicRock(float rock.Vp, float rock.Vs, float rock.Rho)
    member private rock.Text = string rock.Core
    override rock.ToString() = rock.Text

/// Making and checking rocks.
[<RequireQualifiedAccess>]
module Rock =
    /// An isotropic solid.
    let create (vp: float<m / s>) (vs: float<m / s>) (rho: float<kg / m^3>) : Rock = { Vp = vp; Vs = vs; Rho = rho }

    /// A fluid.
    let fluid (vp: float<m / s>) (rho: float<kg / m^3>) : Rock = create vp 0.<m / s> rho

    /// The core's rock, in SI.
    let toCore (rock: Rock) : IsotropicRock = rock.Core

    /// A rock from the core's.
    let ofCore (rock: IsotropicRock) : Rock =
        create (rock.Vp * 1.<m / s>) (rock.Vs * 1.<m / s>) (rock.Rho * 1.<kg / m^3>)

    /// The rock some way deeper, where vp has a gradient and vs keeps its ratio to it.
    let internal deeper (gradient: float</ s>) (distance: float<m>) (rock: Rock) : Rock =
        if gradient = 0.< / s> then
            rock
        else
            ofCore (rock.Core.Deeper(float gradient, float distance))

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
          for name, speed in [ "vp", vp; "vs", vs ] do
              if speed > 0. && speed < 10. then
                  $"{name} = {number speed} m/s is too slow for a rock. If you meant km/s, write {number speed}<km/s>."
              elif speed > 20e3 && Double.IsFinite speed then
                  $"{name} = {number speed} m/s is faster than diamond. Check its unit."
          if rho > 0. && rho < 25. && not isGas then
              $"density = {number rho} kg/m^3 is too low for a rock. If you meant g/cm^3, write {number rho}<g/cm^3>."
          elif rho > 25e3 && Double.IsFinite rho then
              $"density = {number rho} kg/m^3 is denser than any element. Check its unit." ]
