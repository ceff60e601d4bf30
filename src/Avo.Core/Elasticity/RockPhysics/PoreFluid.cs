using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A pore fluid. Brine, oil and gas follow Batzle and Wang (1992).</summary>
/// <param name="BulkModulus">In Pa.</param>
/// <param name="Rho">Density in kg/m³.</param>
public readonly record struct PoreFluid(double BulkModulus, double Rho) : IPrintable
{
    // The fits take T in °C and P in MPa, and give density in g/cm³. Their coefficients are the paper's.
    private const double PascalsPerMpa = 1e6;
    private const double KgPerM3PerGramPerCm3 = 1000;
    private const double ZeroCelsiusInKelvin = 273.15;

    // The molar mass of air in kg/mol, and the gas constant in J/(mol K), as the paper has them.
    private const double MolarMassOfAir = 0.0288;
    private const double GasConstant = 8.31441;

    // The limit of dissolved gas also circulates in terms of API gravity, with constants that are rounded otherwise.
    private const double SolubilityRounding = 0.005;

    // The velocity of pure water in m/s is the sum of these times T^row P^column.
    private static readonly double[][] s_water =
    [
        [1402.85, 1.524, 3.437e-3, -1.197e-5],
        [4.871, -0.0111, 1.739e-4, -1.628e-6],
        [-0.04783, 2.747e-4, -2.135e-6, 1.237e-8],
        [1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10],
        [-2.197e-7, 7.987e-10, 5.23e-11, -4.614e-13],
    ];

    /// <summary>Its speed of sound in m/s.</summary>
    public double Velocity => Math.Sqrt(BulkModulus / Rho);

    /// <summary>Brine at a temperature in °C, a pore pressure in Pa and a weight fraction of salt, as 0.035.</summary>
    /// <remarks>
    /// Batzle and Wang (1992): polynomials for the density and velocity of water, and for what NaCl adds to them. The
    /// fit is for up to about 100 °C and 100 MPa.
    /// </remarks>
    public static PoreFluid Brine(double celsius, double pressure, double salinity)
    {
        double t = Temperature(celsius);
        double p = Megapascals(pressure);
        double s = Guard.Within(salinity, 0, 0.35, "The salinity, as a weight fraction,");

        double conditions = 300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s);
        double density = WaterDensity(t, p) + s * (0.668 + 0.44 * s + 1e-6 * conditions);

        // The last term also circulates as −1820 S², which makes strong brine 50 to 60 m/s too slow.
        double speed =
            WaterVelocity(t, p)
            + s * (1170 - 9.6 * t + 0.055 * t * t - 8.5e-5 * t * t * t + 2.6 * p - 0.0029 * t * p - 0.0476 * p * p)
            + Math.Pow(s, 1.5) * (780 - 10 * p + 0.16 * p * p)
            - 820 * s * s;

        double rho = KgPerM3PerGramPerCm3 * density;
        return new(rho * speed * speed, rho);
    }

    /// <summary>
    /// Oil of an API gravity at a temperature in °C and a pore pressure in Pa, with so many litres of gas of a gravity
    /// (air = 1) dissolved in each litre.
    /// </summary>
    /// <remarks>
    /// Batzle and Wang (1992). Dead and live oil are separate fits, so the result jumps as the gas-oil ratio leaves 0.
    /// Live oil's density has the same pressure term as dead oil's. More gas than can dissolve is refused: mix any
    /// free gas in separately.
    /// </remarks>
    public static PoreFluid Oil(
        double celsius,
        double pressure,
        double api,
        double gasOilRatio = 0,
        double gasGravity = 0.6
    )
    {
        double t = Temperature(celsius);
        double p = Megapascals(pressure);
        Guard.Within(gasOilRatio, 0, 1000, "The gas-oil ratio, in litres per litre,");
        double surfaceDensity = SurfaceDensity(api);

        double density;
        double speed;
        if (gasOilRatio > 0)
        {
            RefuseFreeGas(gasOilRatio, LargestGasOilRatio(celsius, pressure, api, gasGravity));
            double gasTerm = 2.4 * gasOilRatio * Math.Sqrt(Gravity(gasGravity) / surfaceDensity);
            double volumeFactor = 0.972 + 0.00038 * Math.Pow(gasTerm + t + 17.8, 1.175);
            double pseudoDensity = surfaceDensity / volumeFactor / (1 + 0.001 * gasOilRatio);
            density = CompressedOil((surfaceDensity + 0.0012 * gasGravity * gasOilRatio) / volumeFactor, p);
            speed = OilVelocity(pseudoDensity, t, p);
        }
        else
        {
            double thermalExpansion = 0.972 + 3.81e-4 * Math.Pow(t + 17.78, 1.175);
            density = CompressedOil(surfaceDensity, p) / thermalExpansion;
            speed = OilVelocity(surfaceDensity, t, p);
        }
        Guard.Positive(speed, "The oil's velocity, outside the range of the fit,", "m/s");

        double rho = KgPerM3PerGramPerCm3 * density;
        return new(rho * Math.Pow(speed, 2), rho);
    }

    /// <summary>
    /// The most litres of gas of a gravity (air = 1) that dissolve in a litre of oil of an API gravity, at a
    /// temperature in °C and a pore pressure in Pa.
    /// </summary>
    /// <remarks>Batzle and Wang (1992): 0.02123 G [P exp(4.072/ρ0 − 0.00377 T)]^1.205, with P in MPa.</remarks>
    public static double LargestGasOilRatio(double celsius, double pressure, double api, double gasGravity)
    {
        double solubility = Math.Exp(4.072 / SurfaceDensity(api) - 0.00377 * Temperature(celsius));
        return 0.02123 * Gravity(gasGravity) * Math.Pow(Megapascals(pressure) * solubility, 1.205);
    }

    /// <summary>
    /// Hydrocarbon gas at a temperature in °C and a pore pressure in Pa, of a gravity G (air = 1; methane is 0.56).
    /// </summary>
    /// <remarks>
    /// Batzle and Wang (1992): ρ = 0.0288 G P/(Z R T) and K = γ P/(1 − (p/Z) ∂Z/∂p), where Z and γ are fits in the
    /// pseudo-reduced pressure p and temperature t. It is not for CO₂, nor near p = t = 1.
    /// </remarks>
    public static PoreFluid Gas(double celsius, double pressure, double gravity)
    {
        double kelvin = Temperature(celsius) + ZeroCelsiusInKelvin;
        double p = Megapascals(pressure) / (4.892 - 0.4048 * Gravity(gravity));
        double t = kelvin / (94.72 + 170.75 * gravity);

        // The compressibility factor Z is a line in p, plus a term E that decays with p.
        double decay = (0.45 + 8 * Math.Pow(0.56 - 1 / t, 2)) * Math.Pow(p, 1.2) / t;
        double e = 0.109 * Math.Pow(3.85 - t, 2) * Math.Exp(-decay);
        double slope = 0.03 + 0.00527 * Math.Pow(3.5 - t, 3);
        double z = slope * p + 0.642 * t - 0.007 * Math.Pow(t, 4) - 0.52 + e;
        double pTimesDzDp = slope * p - 1.2 * decay * e;

        double gamma = 0.85 + 5.6 / (p + 2) + 27.1 / Math.Pow(p + 3.5, 2) - 8.7 * Math.Exp(-0.65 * (p + 1));
        double modulus = pressure * gamma / (1 - pTimesDzDp / z);
        Guard.Positive(modulus, "The gas's modulus, outside the range of the fit,", "Pa");
        return new(modulus, MolarMassOfAir * gravity * pressure / (z * GasConstant * kelvin));
    }

    /// <summary>Fluids mixed finely, each with its saturation S: Wood's average, 1/K = Σ S/K_i.</summary>
    public static PoreFluid Wood(IReadOnlyList<(double Fraction, PoreFluid Fluid)> parts) =>
        new(
            Mixing.Reuss(parts.Select(part => (part.Fraction, part.Fluid.BulkModulus))),
            Mixing.Voigt(parts.Select(part => (part.Fraction, part.Fluid.Rho)))
        );

    /// <summary>Gas and liquid in patches, by Brie et al. (1995): K = K_gas + (K_liquid − K_gas) S^e.</summary>
    /// <remarks>
    /// S is the liquid's saturation, from 0 to 1. An exponent e of 1 is the stiffest mix, and 3 is usual. At low S the
    /// law falls below Wood's average, which no real mixture can: for brine and gas with e = 3, below about 0.15.
    /// </remarks>
    public static PoreFluid Brie(PoreFluid liquid, PoreFluid gas, double liquidSaturation, double exponent = 3)
    {
        Guard.Within(liquidSaturation, 0, 1, "The saturation");
        Guard.Within(exponent, 1, 100, "Brie's exponent");
        return new(
            double.Lerp(gas.BulkModulus, liquid.BulkModulus, Math.Pow(liquidSaturation, exponent)),
            double.Lerp(gas.Rho, liquid.Rho, liquidSaturation)
        );
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"K {BulkModulus / 1e9:G4} GPa, rho {Rho:G4} kg/m^3");

    /// <summary>The density of pure water in g/cm³, at t in °C and p in MPa.</summary>
    private static double WaterDensity(double t, double p)
    {
        double millionths =
            -80 * t
            - 3.3 * t * t
            + 0.00175 * t * t * t
            + 489 * p
            - 2 * t * p
            + 0.016 * t * t * p
            - 1.3e-5 * t * t * t * p
            - 0.333 * p * p
            - 0.002 * t * p * p;
        return 1 + 1e-6 * millionths;
    }

    /// <summary>The velocity of pure water in m/s, at t in °C and p in MPa.</summary>
    private static double WaterVelocity(double t, double p)
    {
        double sum = 0;
        for (int i = 0; i < s_water.Length; i++)
        {
            for (int j = 0; j < s_water[i].Length; j++)
                sum += s_water[i][j] * Math.Pow(t, i) * Math.Pow(p, j);
        }
        return sum;
    }

    /// <summary>The density in g/cm³ that oil of density rho takes under p in MPa.</summary>
    private static double CompressedOil(double rho, double p) =>
        rho + (0.00277 * p - 1.71e-7 * p * p * p) * (rho - 1.15) * (rho - 1.15) + 3.49e-4 * p;

    /// <summary>The velocity in m/s of oil of a density in g/cm³, at most 1.08, at t in °C and p in MPa.</summary>
    private static double OilVelocity(double rho, double t, double p) =>
        2096 * Math.Sqrt(rho / (2.6 - rho))
        - 3.7 * t
        + 4.64 * p
        + 0.0115 * (4.12 * Math.Sqrt(1.08 / rho - 1) - 1) * t * p;

    private static void RefuseFreeGas(double gasOilRatio, double largest)
    {
        if (gasOilRatio > largest * (1 + SolubilityRounding))
            throw new AvoException(
                $"The gas-oil ratio is {gasOilRatio} litres per litre, but at most {largest:G4} can dissolve in this "
                    + $"oil at this temperature and pressure. Give the oil that much, and mix the rest in as free gas."
            );
    }

    /// <summary>The density in g/cm³ of oil of an API gravity, at 15.6 °C and atmospheric pressure.</summary>
    private static double SurfaceDensity(double api) => 141.5 / (Guard.Within(api, 5, 100, "The API gravity") + 131.5);

    private static double Temperature(double celsius) => Guard.Within(celsius, 0, 350, "The temperature", "°C");

    private static double Megapascals(double pressure) =>
        Guard.Within(pressure / PascalsPerMpa, 0.05, 120, "The pressure", "MPa");

    private static double Gravity(double gravity) => Guard.Within(gravity, 0.5, 1.8, "The gas gravity");
}
