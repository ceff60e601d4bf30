using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>The solid of a rock.</summary>
/// <param name="BulkModulus">In Pa.</param>
/// <param name="ShearModulus">In Pa.</param>
/// <param name="Rho">Density in kg/m³.</param>
public readonly record struct Mineral(double BulkModulus, double ShearModulus, double Rho) : IPrintable
{
    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"K {BulkModulus / 1e9:G4} GPa, μ {ShearModulus / 1e9:G4} GPa, rho {Rho:G4} kg/m^3");
}

/// <summary>Averages and bounds of mixtures. Each part comes with its fraction of the volume, and those add up to 1.</summary>
public static class Mixing
{
    /// <summary>The arithmetic mean: the stiffest that a mixture can be.</summary>
    public static double Voigt(IEnumerable<(double Fraction, double Value)> parts) =>
        Checked(parts).Sum(part => part.Fraction * part.Value);

    /// <summary>The harmonic mean: the softest.</summary>
    public static double Reuss(IEnumerable<(double Fraction, double Value)> parts) =>
        1 / Checked(parts).Sum(part => part.Fraction / part.Value);

    /// <summary>The mean of the Voigt and Reuss bounds of each modulus.</summary>
    public static Mineral Hill(IReadOnlyList<(double Fraction, Mineral Mineral)> parts)
    {
        double Mean(Func<Mineral, double> modulus) => (Voigt(Of(parts, modulus)) + Reuss(Of(parts, modulus))) / 2;
        return new(Mean(m => m.BulkModulus), Mean(m => m.ShearModulus), Voigt(Of(parts, m => m.Rho)));
    }

    /// <summary>The narrowest bounds on an isotropic mixture.</summary>
    public static (Mineral Lower, Mineral Upper) HashinShtrikman(
        IReadOnlyList<(double Fraction, Mineral Mineral)> parts
    )
    {
        Mineral Bound(Func<IEnumerable<double>, double> extreme)
        {
            double k = extreme(Checked(Of(parts, m => m.BulkModulus)).Select(part => part.Value)),
                mu = extreme(Checked(Of(parts, m => m.ShearModulus)).Select(part => part.Value));
            double zeta = mu == 0 ? 0 : mu / 6 * (9 * k + 8 * mu) / (k + 2 * mu);
            return new(
                Reuss(Of(parts, m => m.BulkModulus + 4 * mu / 3)) - 4 * mu / 3,
                Reuss(Of(parts, m => m.ShearModulus + zeta)) - zeta,
                Voigt(Of(parts, m => m.Rho))
            );
        }
        return (Bound(values => values.Min()), Bound(values => values.Max()));
    }

    /// <summary>Backus's average: the VTI rock that thin solid layers, each with its thickness, are to a long wave.</summary>
    public static (IsotropicRock Vertical, Thomsen Thomsen) Backus(
        IEnumerable<(double Thickness, IsotropicRock Rock)> layers
    )
    {
        double total = 0,
            rho = 0,
            softP = 0,
            softS = 0,
            ratio = 0,
            plate = 0,
            shear = 0;
        foreach (var (h, rock) in layers)
        {
            double m = rock.Checked("A layer").Impedance * rock.Vp,
                mu = Guard.Positive(rock.ShearModulus, "The shear modulus of a layer in a Backus average", "Pa");
            (total, rho, softP, softS) = (
                total + Guard.NotNegative(h, "A thickness", "m"),
                rho + h * rock.Rho,
                softP + h / m,
                softS + h / mu
            );
            (ratio, plate, shear) = (ratio + h * (1 - 2 * mu / m), plate + h * 4 * mu * (1 - mu / m), shear + h * mu);
        }
        double c33 = Guard.Positive(total, "The total thickness", "m") / softP,
            c55 = total / softS,
            c13 = c33 * ratio / total,
            c11 = plate / total + c13 * c13 / c33;
        return (
            new(Math.Sqrt(c33 * total / rho), Math.Sqrt(c55 * total / rho), rho / total),
            new(Thomsen.Excess(c11, c33), Thomsen.DeltaOf(c13, c33, c55), Thomsen.Excess(shear / total, c55))
        );
    }

    private static IEnumerable<(double, double)> Of(
        IReadOnlyList<(double Fraction, Mineral Mineral)> parts,
        Func<Mineral, double> property
    ) => parts.Select(part => (part.Fraction, property(part.Mineral)));

    private static (double Fraction, double Value)[] Checked(IEnumerable<(double Fraction, double Value)> parts)
    {
        (double Fraction, double Value)[] present =
        [
            .. parts.Where(part =>
                Guard.Within(part.Fraction, 0, 1, "A fraction") > 0
                && Guard.NotNegative(part.Value, "A modulus or density") >= 0
            ),
        ];
        return present.Sum(part => part.Fraction) is var sum && Math.Abs(sum - 1) < 1e-6
            ? present
            : throw new AvoException($"The fractions add up to {sum}; they must add up to 1.");
    }
}
