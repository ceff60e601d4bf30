namespace Avo

open Avo.Core.Elasticity

/// A pore fluid: its bulk modulus and density.
type Fluid = PoreFluid

/// The solid of a rock: its moduli and density.
type Mineral = Avo.Core.Elasticity.Mineral

/// Sandstone, Limestone, Dolomite or Shale.
type Lithology = Avo.Core.Elasticity.Lithology

/// A change of pore fluid in a rock of some mineral.
type FluidSubstitution = Avo.Core.Elasticity.FluidSubstitution

/// Pore fluids, by Batzle and Wang's relations, and their mixtures.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Fluid =
    /// A fluid from its bulk modulus and density.
    let create (bulk: float<GPa>) (rho: float<kg / m^3>) : Fluid = PoreFluid(1e9 * float bulk, float rho)

    /// The bulk modulus of a fluid.
    let bulkModulus (fluid: Fluid) : float<GPa> = gigapascals fluid.BulkModulus

    /// The density of a fluid.
    let rho (fluid: Fluid) : float<kg / m^3> = withUnit fluid.Rho

    /// The speed of sound in a fluid.
    let velocity (fluid: Fluid) : float<m / s> = withUnit fluid.Velocity

    /// Water with a weight fraction of salt.
    let brine (temperature: float<degC>) (pressure: float<MPa>) (salinity: float) : Fluid =
        PoreFluid.Brine(float temperature, 1e6 * float pressure, salinity)

    /// The most litres of gas of a gravity that dissolve in a litre of oil of an API gravity.
    let largestGasOilRatio (temperature: float<degC>) (pressure: float<MPa>) (api: float) (gasGravity: float) : float =
        PoreFluid.LargestGasOilRatio(float temperature, 1e6 * float pressure, api, gasGravity)

    /// Oil of an API gravity, with so many litres of gas of a gravity dissolved in each litre; no more than can be.
    let oil
        (temperature: float<degC>)
        (pressure: float<MPa>)
        (api: float)
        (gasOilRatio: float)
        (gasGravity: float)
        : Fluid =
        PoreFluid.Oil(float temperature, 1e6 * float pressure, api, gasOilRatio, gasGravity)

    /// Gas of a gravity: its density over that of air.
    let gas (temperature: float<degC>) (pressure: float<MPa>) (gravity: float) : Fluid =
        PoreFluid.Gas(float temperature, 1e6 * float pressure, gravity)

    /// A fine mixture of (saturation, fluid).
    let wood (parts: (float * Fluid) list) : Fluid = PoreFluid.Wood(pairs parts)

    /// A patchy mixture of a liquid, at its saturation, with a gas. The exponent is usually 3.
    let brie (exponent: float) (saturation: float) (liquid: Fluid) (gas: Fluid) : Fluid =
        PoreFluid.Brie(liquid, gas, saturation, exponent)

/// Minerals and their mixtures.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Mineral =
    /// A mineral from its bulk modulus, shear modulus and density.
    let create (bulk: float<GPa>) (shear: float<GPa>) (rho: float<kg / m^3>) : Mineral =
        Mineral(1e9 * float bulk, 1e9 * float shear, float rho)

    /// The bulk modulus of a mineral.
    let bulkModulus (mineral: Mineral) : float<GPa> = gigapascals mineral.BulkModulus

    /// The shear modulus of a mineral.
    let shearModulus (mineral: Mineral) : float<GPa> = gigapascals mineral.ShearModulus

    /// The density of a mineral.
    let rho (mineral: Mineral) : float<kg / m^3> = withUnit mineral.Rho

    /// Quartz: bulk modulus 37 GPa, shear modulus 44 GPa, 2650 kg/m³.
    let quartz: Mineral = create 37.<GPa> 44.<GPa> 2650.<kg / m^3>

    /// Calcite: bulk modulus 76.8 GPa, shear modulus 32 GPa, 2710 kg/m³.
    let calcite: Mineral = create 76.8<GPa> 32.<GPa> 2710.<kg / m^3>

    /// Clay: bulk modulus 21 GPa, shear modulus 7 GPa, 2600 kg/m³. Clays vary widely.
    let clay: Mineral = Avo.Core.Elasticity.RockModel.UsualClay

    /// Dolomite: bulk modulus 94.9 GPa, shear modulus 45 GPa, 2870 kg/m³.
    let dolomite: Mineral = create 94.9<GPa> 45.<GPa> 2870.<kg / m^3>

    /// The Voigt–Reuss–Hill average of (fraction, mineral).
    let hill (parts: (float * Mineral) list) : Mineral = Mixing.Hill(pairs parts)

    /// The lower and upper Hashin–Shtrikman bounds.
    let hashinShtrikman (parts: (float * Mineral) list) : Mineral * Mineral =
        Mixing.HashinShtrikman(pairs parts) |> System.TupleExtensions.ToTuple

/// Moduli, fluid substitution and other relations of isotropic rocks.
[<RequireQualifiedAccess>]
module RockPhysics =
    /// An isotropic rock from its bulk modulus, shear modulus and density.
    let ofModuli (bulk: float<GPa>) (shear: float<GPa>) (rho: float<kg / m^3>) : Rock =
        Rock.ofCore (IsotropicRock.OfModuli(1e9 * float bulk, 1e9 * float shear, float rho))

    /// The bulk modulus K = ρ(vp² − 4vs²/3) of an isotropic rock.
    let bulkModulus (rock: Rock) : float<GPa> = rock.Core.BulkModulus * 1e-9<GPa>

    /// The shear modulus μ = ρvs² of an isotropic rock.
    let shearModulus (rock: Rock) : float<GPa> = rock.Core.ShearModulus * 1e-9<GPa>

    /// Young's modulus.
    let youngsModulus (rock: Rock) : float<GPa> = rock.Core.YoungsModulus * 1e-9<GPa>

    /// Lamé's λ.
    let lambda (rock: Rock) : float<GPa> = rock.Core.Lambda * 1e-9<GPa>

    /// Poisson's ratio.
    let poissonRatio (rock: Rock) : float = rock.Core.PoissonRatio

    /// Gassmann's change from one pore fluid to another, in a rock of a mineral.
    let gassmann (mineral: Mineral) (before: Fluid) (after: Fluid) : FluidSubstitution =
        FluidSubstitution(mineral, before, after)

    /// The rock of a porosity, with its fluid changed.
    let substitute (porosity: float) (change: FluidSubstitution) (rock: Rock) : Rock =
        Rock.ofCore (change.Apply(rock.Core, porosity))

    /// The VTI rock that thin (thickness, rock) layers are to a long wave.
    let backus (layers: (float<m> * Rock) list) : Rock =
        let struct (vertical, t) = Mixing.Backus(pairs [ for thickness, rock in layers -> float thickness, rock.Core ])
        Rock.ofCore vertical |> Rock.withAnisotropy (Vti.thomsen t.Epsilon t.Delta t.Gamma)

    /// The density that Gardner's relation gives for a vp.
    let gardner (vp: float<m / s>) : float<kg / m^3> =
        RockPhysics.Gardner(Avo.Core.Numerics.Guard.Positive(float vp, "vp", "m/s")) * 1.<kg / m^3>

    /// Greenberg and Castagna's vs of a brine-filled mixture of (fraction, lithology).
    let greenbergCastagna (mixture: (float * Lithology) list) (vp: float<m / s>) : float<m / s> =
        match RockPhysics.GreenbergCastagna(float vp, pairs mixture) with
        | vs when System.Double.IsNaN vs ->
            refuse $"vp = {number vp} m/s is below the range of Greenberg and Castagna's relations."
        | vs -> vs * 1.<m / s>

    /// Greenberg and Castagna's vs of a rock with hydrocarbons, given its porosity and its change to brine.
    let greenbergCastagnaInSitu
        (mixture: (float * Lithology) list)
        (porosity: float)
        (toBrine: FluidSubstitution)
        (vp: float<m / s>)
        (rho: float<kg / m^3>)
        : float<m / s> =
        let porosity = Avo.Core.Numerics.Guard.Within(porosity, 0.001, 0.999, "The porosity, as a fraction,")

        match RockPhysics.GreenbergCastagnaInSitu(float vp, float rho, porosity, toBrine, pairs mixture) with
        | vs when System.Double.IsNaN vs ->
            refuse
                $"No vs puts a rock of vp = {number vp} m/s on the brine trend. Check its porosity, mineral and fluids."
        | vs -> vs * 1.<m / s>

    /// Hudson's anisotropic rock: an isotropic one with aligned cracks, in which a fluid is sealed or which are dry.
    let hudson (cracks: CrackSet) (fill: Fluid option) (rock: Rock) : Rock =
        let fluid = defaultArg fill (PoreFluid(0., 0.))
        Rock.ofMedium (cracks.In(rock.Core, Mineral(fluid.BulkModulus, 0., fluid.Rho)))

    /// Brown and Korringa's rock: a dry one of any symmetry, made of a mineral, with a fluid in its porosity.
    let brownKorringa (mineral: Mineral) (porosity: float) (fluid: Fluid) (dry: Rock) : Rock =
        Rock.ofMedium (PoreFill.Saturate(dry.Medium, mineral, porosity, fluid))

    /// Elastic impedance at an angle of incidence, normalized at a reference rock.
    let elasticImpedance (angle: float<deg>) (reference: Rock) (rock: Rock) : float<kg / (m^2 s)> =
        RockPhysics.ElasticImpedance(rock.Core, Units.toRadians angle, reference.Core) * 1.<_>

    /// Extended elastic impedance at an angle χ from −90° to 90°.
    let extendedElasticImpedance (chi: float<deg>) (reference: Rock) (rock: Rock) : float<kg / (m^2 s)> =
        RockPhysics.ExtendedElasticImpedance(rock.Core, Units.toRadians chi, reference.Core) * 1.<_>
