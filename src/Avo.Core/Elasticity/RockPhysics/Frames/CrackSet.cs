using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>One set of aligned, penny-shaped cracks, by Hudson (1980, 1981).</summary>
/// <param name="Density">The crack density ε: their number in a volume, times the cube of their radius.</param>
/// <param name="Aspect">Their thickness over their width.</param>
/// <param name="Normal">The direction normal to them.</param>
public sealed record CrackSet(double Density, double Aspect, Vector3D Normal) : IPrintable
{
    // The theory is an expansion in the crack density, for flat cracks.
    private const double MostDensity = 0.1;
    private const double MostAspect = 0.2;

    /// <summary>Whether the terms in the square of the crack density are kept.</summary>
    public bool IsSecondOrder { get; init; }

    /// <summary>Their fraction of the rock's volume: 4π α ε/3.</summary>
    public double Porosity => 4 * Math.PI * Aspect * Density / 3;

    /// <summary>An isotropic rock with the cracks in it, whose fill is sealed in; an error outside the range.</summary>
    /// <remarks>
    /// With weaknesses Δn and Δt and x3 as the normal: c33 = M (1 − Δn), c13 = λ (1 − Δn), c11 = M − λ² Δn/M,
    /// c44 = G (1 − Δt) and c66 = G.
    /// </remarks>
    public Medium In(IsotropicRock rock, Mineral fill)
    {
        Guard.Within(Density, 0, MostDensity, "In Hudson's model, the crack density");
        Guard.Within(Guard.Positive(Aspect, "The cracks' aspect ratio"), 0, MostAspect, "The cracks' aspect ratio");
        Guard.Positive(rock.Checked("The rock").Vs, "The vs of a rock with cracks", "m/s");

        Moduli host = new(rock.BulkModulus, rock.ShearModulus);
        var (normal, tangential) = Weaknesses(host, Moduli.Of(fill));
        double c33 = host.PWave * (1 - normal);
        double c13 = host.Lambda * (1 - normal);
        double c11 = host.PWave - host.Lambda * host.Lambda * normal / host.PWave;
        double c44 = host.Shear * (1 - tangential);

        var flat = Stiffness.Orthorhombic(c11, c11, c33, c13, c13, c11 - 2 * host.Shear, c44, c44, host.Shear);
        var turned = flat.Rotate(Vector3D.UnitY, Normal.Polar).Rotate(Vector3D.UnitZ, Normal.Azimuth);
        return new(turned, double.Lerp(rock.Rho, fill.Rho, Porosity));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"density {Density:G3}, aspect ratio {Aspect:G3}, dip {double.RadiansToDegrees(Normal.Polar):0.#}°, "
                + $"normal towards {double.RadiansToDegrees(Normal.Azimuth):0.#}°, "
                + $"to {(IsSecondOrder ? "second" : "first")} order"
        );

    private (double Normal, double Tangential) Weaknesses(Moduli host, Moduli fill)
    {
        double m = host.PWave;
        double g = host.Shear;
        double lambda = host.Lambda;
        double thinness = m / (Math.PI * Aspect * g);
        double opening = Density * 4 * m / (3 * (lambda + g + fill.PWave * thinness));
        double sliding = Density * 16 * m / (3 * (3 * lambda + 4 * g + 4 * fill.Shear * thinness));

        double r = lambda / g;
        double normalSquare = (15 * r * r + 28 * r + 28) * opening * opening / 15;
        double tangentialSquare = 2 * (3 * lambda + 8 * g) * sliding * sliding / (15 * m);
        return (Weakness(opening * m / g, normalSquare), Weakness(sliding, tangentialSquare));
    }

    /// <summary>A weakness from its terms of first and second order in the crack density.</summary>
    private double Weakness(double first, double second)
    {
        double weakness = IsSecondOrder ? first - second : first;
        bool hasTurned = IsSecondOrder && 2 * second > first;
        if (weakness < 1 && !hasTurned)
            return weakness;

        string fault = hasTurned ? "more cracks would stiffen it" : "it would have no stiffness across them";
        throw new AvoException(
            $"A crack density of {Density} is beyond Hudson's model in a rock of this vp/vs: {fault}. "
                + $"Give fewer cracks, or describe them as fractures by their weaknesses."
        );
    }
}
