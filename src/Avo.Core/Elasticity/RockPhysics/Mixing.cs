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

/// <summary>Averages and bounds of mixtures. Each part comes with its fraction of the volume; these sum to 1.</summary>
public static class Mixing
{
    // How far from 1 the fractions may sum, for rounding.
    private const double FractionTolerance = 1e-6;

    /// <summary>Voigt's average Σ x m, in the unit of the values: the stiffest that a mixture can be.</summary>
    public static double Voigt(IEnumerable<(double Fraction, double Value)> parts) =>
        Present(parts).Sum(part => part.Fraction * part.Value);

    /// <summary>Reuss's average 1/Σ(x/m), in the unit of the values: the softest that a mixture can be.</summary>
    public static double Reuss(IEnumerable<(double Fraction, double Value)> parts) =>
        1 / Present(parts).Sum(part => part.Fraction / part.Value);

    /// <summary>Hill's average of minerals: the mean of the Voigt and Reuss bounds of each modulus.</summary>
    public static Mineral Hill(IReadOnlyList<(double Fraction, Mineral Mineral)> parts)
    {
        double Mean(Func<Mineral, double> modulus) => (Voigt(Of(parts, modulus)) + Reuss(Of(parts, modulus))) / 2;
        return new(Mean(m => m.BulkModulus), Mean(m => m.ShearModulus), Voigt(Of(parts, m => m.Rho)));
    }

    /// <summary>The bounds of Hashin and Shtrikman (1963): the narrowest for an isotropic mixture.</summary>
    /// <remarks>
    /// K = 1/Σ[x/(K_i + 4μ*/3)] − 4μ*/3 and μ = 1/Σ[x/(μ_i + ζ)] − ζ, with ζ = (μ*/6)(9K* + 8μ*)/(K* + 2μ*).
    /// K* and μ* are the least moduli of the parts for the lower bound, and the greatest for the upper.
    /// </remarks>
    public static (Mineral Lower, Mineral Upper) HashinShtrikman(
        IReadOnlyList<(double Fraction, Mineral Mineral)> parts
    )
    {
        double[] bulk = [.. Present(Of(parts, m => m.BulkModulus)).Select(part => part.Value)];
        double[] shear = [.. Present(Of(parts, m => m.ShearModulus)).Select(part => part.Value)];
        return (Bound(parts, bulk.Min(), shear.Min()), Bound(parts, bulk.Max(), shear.Max()));
    }

    /// <summary>Backus's (1962) average: the VTI rock that thin solid layers, with thicknesses in m, make.</summary>
    /// <remarks>
    /// With ⟨ ⟩ the mean by thickness and M = λ + 2μ: c33 = 1/⟨1/M⟩, c55 = 1/⟨1/μ⟩, c66 = ⟨μ⟩, c13 = c33 ⟨λ/M⟩ and
    /// c11 = ⟨4μ(1 − μ/M)⟩ + c13²/c33. It holds for waves much longer than the layers are thick.
    /// </remarks>
    public static (IsotropicRock Vertical, Thomsen Thomsen) Backus(
        IEnumerable<(double Thickness, IsotropicRock Rock)> layers
    )
    {
        double thickness = 0;
        double sumRho = 0;
        double sumInverseM = 0;
        double sumInverseMu = 0;
        double sumLambdaOverM = 0;
        double sumPlateModulus = 0;
        double sumMu = 0;
        foreach (var (h, rock) in layers)
        {
            double m = rock.Checked("A layer").PWaveModulus;
            double mu = Guard.Positive(rock.ShearModulus, "The shear modulus of a layer in a Backus average", "Pa");
            thickness += Guard.NotNegative(h, "A thickness", "m");
            sumRho += h * rock.Rho;
            sumInverseM += h / m;
            sumInverseMu += h / mu;
            sumLambdaOverM += h * (1 - 2 * mu / m);
            sumPlateModulus += h * 4 * mu * (1 - mu / m);
            sumMu += h * mu;
        }
        Guard.Positive(thickness, "The total thickness", "m");

        double c33 = thickness / sumInverseM;
        double c55 = thickness / sumInverseMu;
        double c66 = sumMu / thickness;
        double c13 = c33 * sumLambdaOverM / thickness;
        double c11 = sumPlateModulus / thickness + c13 * c13 / c33;

        double vp = Math.Sqrt(c33 * thickness / sumRho);
        double vs = Math.Sqrt(c55 * thickness / sumRho);
        var thomsen = new Thomsen(Thomsen.Excess(c11, c33), Thomsen.DeltaOf(c13, c33, c55), Thomsen.Excess(c66, c55));
        return (new IsotropicRock(vp, vs, sumRho / thickness), thomsen);
    }

    /// <summary>Refuses fractions that are not each from 0 to 1, or do not add up to 1.</summary>
    internal static void CheckFractions(IEnumerable<double> fractions, string what)
    {
        double sum = 0;
        foreach (double fraction in fractions)
        {
            if (!(fraction is >= 0 and <= 1))
                throw new AvoException($"One of the {what} is {fraction}; it must be between 0 and 1.");
            sum += fraction;
        }
        if (!(Math.Abs(sum - 1) < FractionTolerance))
            throw new AvoException($"The {what} add up to {sum}; they must add up to 1.");
    }

    /// <summary>The parts with one at a given fraction, and the others in their proportions, or else equal.</summary>
    internal static (double Fraction, T Part)[] WithFraction<T>(
        IReadOnlyList<(double Fraction, T Part)> parts,
        int index,
        double fraction
    )
    {
        double others = parts.Where((_, i) => i != index).Sum(part => part.Fraction);
        double Share(double old) => others > 0 ? old / others : 1.0 / (parts.Count - 1);
        return
        [
            .. parts.Select((part, i) => (i == index ? fraction : (1 - fraction) * Share(part.Fraction), part.Part)),
        ];
    }

    /// <summary>The Hashin–Shtrikman bound for the extreme moduli K* and μ*.</summary>
    internal static Mineral Bound(IReadOnlyList<(double Fraction, Mineral Mineral)> parts, double k, double mu)
    {
        double zeta = new Moduli(k, mu).Zeta;
        return new(
            Reuss(Of(parts, m => m.BulkModulus + 4 * mu / 3)) - 4 * mu / 3,
            Reuss(Of(parts, m => m.ShearModulus + zeta)) - zeta,
            Voigt(Of(parts, m => m.Rho))
        );
    }

    /// <summary>One property of each mineral, with its fraction.</summary>
    private static IEnumerable<(double, double)> Of(
        IReadOnlyList<(double Fraction, Mineral Mineral)> parts,
        Func<Mineral, double> property
    ) => parts.Select(part => (part.Fraction, property(part.Mineral)));

    /// <summary>The parts whose fraction is above zero, once they are checked.</summary>
    private static List<(double Fraction, double Value)> Present(IEnumerable<(double Fraction, double Value)> parts)
    {
        List<(double Fraction, double Value)> present = [];
        double sum = 0;
        foreach (var (fraction, value) in parts)
        {
            Guard.Within(fraction, 0, 1, "A fraction");
            if (fraction == 0)
                continue;

            Guard.NotNegative(value, "A modulus or density");
            present.Add((fraction, value));
            sum += fraction;
        }

        if (!(Math.Abs(sum - 1) < FractionTolerance))
            throw new AvoException($"The fractions add up to {sum}; they must add up to 1.");
        return present;
    }
}
