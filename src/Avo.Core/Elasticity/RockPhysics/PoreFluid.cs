using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A pore fluid. Brine, oil and gas follow Batzle and Wang (1992), with temperature in °C and pressure in Pa.</summary>
/// <param name="BulkModulus">In Pa.</param>
/// <param name="Rho">Density in kg/m³.</param>
public readonly record struct PoreFluid(double BulkModulus, double Rho) : IPrintable
{
    // The velocity of pure water is the sum of these times T^row P^column.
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

    /// <summary>Water with a weight fraction of salt, such as 0.035.</summary>
    public static PoreFluid Brine(double celsius, double pressure, double salinity)
    {
        var (t, p, s) = (
            Temperature(celsius),
            Megapascals(pressure),
            Guard.Within(salinity, 0, 0.35, "The salinity, as a weight fraction,")
        );
        double water =
            1
            + 1e-6
                * (
                    -80 * t
                    - 3.3 * t * t
                    + 0.00175 * t * t * t
                    + 489 * p
                    - 2 * t * p
                    + 0.016 * t * t * p
                    - 1.3e-5 * t * t * t * p
                    - 0.333 * p * p
                    - 0.002 * t * p * p
                );
        double rho =
            water
            + s
                * (
                    0.668
                    + 0.44 * s
                    + 1e-6 * (300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s))
                );
        double speed =
            s_water.SelectMany((row, i) => row.Select((w, j) => w * Math.Pow(t, i) * Math.Pow(p, j))).Sum()
            + s * (1170 - 9.6 * t + 0.055 * t * t - 8.5e-5 * t * t * t + 2.6 * p - 0.0029 * t * p - 0.0476 * p * p)
            + Math.Pow(s, 1.5) * (780 - 10 * p + 0.16 * p * p)
            - 820 * s * s;
        return new(1000 * rho * speed * speed, 1000 * rho);
    }

    /// <summary>Oil of an API gravity, with so many litres of gas of a gravity (air = 1) dissolved in each litre.</summary>
    public static PoreFluid Oil(
        double celsius,
        double pressure,
        double api,
        double gasOilRatio = 0,
        double gasGravity = 0.6
    )
    {
        var (t, p, gas) = (
            Temperature(celsius),
            Megapascals(pressure),
            Guard.Within(gasOilRatio, 0, 1000, "The gas-oil ratio, in litres per litre,")
        );
        double surface = 141.5 / (Guard.Within(api, 5, 100, "The API gravity") + 131.5),
            apparent = surface;
        double Compressed(double r) => r + (0.00277 * p - 1.71e-7 * p * p * p) * (r - 1.15) * (r - 1.15) + 3.49e-4 * p;
        double rho = Compressed(surface) / (0.972 + 3.81e-4 * Math.Pow(t + 17.78, 1.175));
        if (gas > 0)
        {
            double swelling =
                0.972 + 0.00038 * Math.Pow(2.4 * gas * Math.Sqrt(Gravity(gasGravity) / surface) + t + 17.8, 1.175);
            (apparent, rho) = (
                surface / swelling / (1 + 0.001 * gas),
                Compressed((surface + 0.0012 * gasGravity * gas) / swelling)
            );
        }
        double speed =
            2096 * Math.Sqrt(apparent / (2.6 - apparent))
            - 3.7 * t
            + 4.64 * p
            + 0.0115 * (4.12 * Math.Sqrt(1.08 / apparent - 1) - 1) * t * p;
        return new(
            1000 * rho * Math.Pow(Guard.Positive(speed, "The oil's velocity, outside the range of the fit,", "m/s"), 2),
            1000 * rho
        );
    }

    /// <summary>Hydrocarbon gas of a gravity (air = 1; methane is 0.56).</summary>
    public static PoreFluid Gas(double celsius, double pressure, double gravity)
    {
        double kelvin = Temperature(celsius) + 273.15,
            p = Megapascals(pressure) / (4.892 - 0.4048 * Gravity(gravity)),
            t = kelvin / (94.72 + 170.75 * gravity);
        double decay = (0.45 + 8 * Math.Pow(0.56 - 1 / t, 2)) * Math.Pow(p, 1.2) / t,
            e = 0.109 * Math.Pow(3.85 - t, 2) * Math.Exp(-decay);
        double slope = 0.03 + 0.00527 * Math.Pow(3.5 - t, 3),
            z = slope * p + 0.642 * t - 0.007 * Math.Pow(t, 4) - 0.52 + e;
        double adiabatic = 0.85 + 5.6 / (p + 2) + 27.1 / Math.Pow(p + 3.5, 2) - 8.7 * Math.Exp(-0.65 * (p + 1));
        return new(
            Guard.Positive(
                pressure * adiabatic / (1 - (slope * p - 1.2 * decay * e) / z),
                "The gas's modulus, outside the range of the fit,",
                "Pa"
            ),
            0.0288 * gravity * pressure / (z * 8.31441 * kelvin)
        );
    }

    /// <summary>Fluids mixed finely, each with its saturation: Wood's average.</summary>
    public static PoreFluid Wood(IReadOnlyList<(double Fraction, PoreFluid Fluid)> parts) =>
        new(
            Mixing.Reuss(parts.Select(part => (part.Fraction, part.Fluid.BulkModulus))),
            Mixing.Voigt(parts.Select(part => (part.Fraction, part.Fluid.Rho)))
        );

    /// <summary>Gas and liquid in patches: Brie's law. An exponent of 1 is the stiffest mix, and 3 is usual.</summary>
    public static PoreFluid Brie(PoreFluid liquid, PoreFluid gas, double liquidSaturation, double exponent = 3) =>
        new(
            double.Lerp(
                gas.BulkModulus,
                liquid.BulkModulus,
                Math.Pow(
                    Guard.Within(liquidSaturation, 0, 1, "The saturation"),
                    Guard.Within(exponent, 1, 100, "Brie's exponent")
                )
            ),
            double.Lerp(gas.Rho, liquid.Rho, liquidSaturation)
        );

    /// <inheritdoc/>
    public override string ToString() => Invariant($"K {BulkModulus / 1e9:G4} GPa, rho {Rho:G4} kg/m^3");

    private static double Temperature(double celsius) => Guard.Within(celsius, 0, 350, "The temperature", "°C");

    private static double Megapascals(double pressure) =>
        Guard.Within(pressure / 1e6, 0.05, 120, "The pressure", "MPa");

    private static double Gravity(double gravity) => Guard.Within(gravity, 0.5, 1.8, "The gas gravity");
}
