namespace Avo

open Avo.Core.Signal

/// The resistivity of a formation's water, in the unit of the rock's.
[<RequireQualifiedAccess>]
type WaterResistivity =
    /// One value for the whole well.
    | Constant of resistivity: float
    /// The name of a curve.
    | Curve of name: string

/// Clay, porosity and saturation from other logs. Each function sets the curve that it is first given the name of, as
/// a fraction between 0 and 1, and adds a note of how.
[<RequireQualifiedAccess>]
module Petrophysics =
    /// The (sand, shale) lines that a gamma-ray curve suggests: its 5th and 95th percentiles.
    let gammaRayLines (gammaRay: string) (well: Well) : float * float =
        Petrophysics.GammaRayLines(well, gammaRay) |> System.TupleExtensions.ToTuple

    /// Clay from a gamma-ray curve: 0 at the reading of clean sand, 1 at that of shale, and linear between.
    let clayFromGammaRay (name: string) (gammaRay: string) (sand: float, shale: float) (well: Well) : Well =
        Petrophysics.WithClayFromGammaRay(well, name, gammaRay, sand, shale)

    /// Porosity from the density log, for rock of a mineral filled with a fluid.
    let porosityFromDensity (name: string) (mineral: Mineral) (fluid: Fluid) (well: Well) : Well =
        Petrophysics.WithDensityPorosity(well, name, mineral, fluid)

    /// Water saturation by Archie's law, Sw^n = a Rw/(φ^m Rt), from the curves of resistivity and porosity.
    let archieWith
        (a: float, m: float, n: float)
        (name: string)
        (water: WaterResistivity)
        (resistivity: string)
        (porosity: string)
        (well: Well)
        : Well =
        let rw =
            match water with
            | WaterResistivity.Constant value -> Array.create well.Count value
            | WaterResistivity.Curve curve -> Well.curve curve well

        Petrophysics.WithArchieSaturation(well, name, ArchieLaw(a, m, n), rw, resistivity, porosity)

    /// Water saturation by Archie's law with a = 1 and m = n = 2, from the curves of resistivity and porosity.
    let archie (name: string) (water: WaterResistivity) (resistivity: string) (porosity: string) (well: Well) : Well =
        archieWith (1., 2., 2.) name water resistivity porosity well
