using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>The shape of an inclusion, and the strain that it takes when it is randomly oriented.</summary>
public readonly record struct Spheroid
{
    // Nearer to a sphere than this in 1 − α², the closed forms cancel badly and a series takes over.
    private const double NearSphere = 0.003;

    // Berryman's functions θ and f of the aspect ratio.
    private readonly double _t;
    private readonly double _f;

    /// <summary>A spheroid whose axis is so many times its width: below 1 a crack, above 1 a needle.</summary>
    public Spheroid(double aspect)
    {
        Aspect = Guard.Positive(aspect, "An aspect ratio");
        double e = 1 - aspect * aspect;
        if (Math.Abs(e) < NearSphere)
        {
            double series = 2.0 / 5 + e * (8.0 / 35 + e * (16.0 / 105 + e * 128 / 1155));
            _t = (2 - e * series) / 3;
            _f = -aspect * aspect * series;
        }
        else
        {
            double arc = e > 0 ? Math.Acos(aspect) : Math.Acosh(aspect);
            _t = aspect * (arc / Math.Sqrt(Math.Abs(e)) - aspect) / e;
            _f = aspect * aspect * (3 * _t - 2) / e;
        }
    }

    /// <summary>The length of its axis over its width.</summary>
    public double Aspect { get; }

    /// <summary>Berryman's (1980) P and Q: the volumetric and shear strain in it, over those in its host.</summary>
    public (double P, double Q) StrainFactors(Moduli host, Moduli fill)
    {
        double t = _t;
        double f = _f;
        double s = f + t;
        double r = host.Shear / host.PWave;

        // 1 + A is kept apart from A, as it is exactly zero for a pore and the terms beside it can be tiny.
        double shearRatio = fill.Shear / host.Shear;
        double a = shearRatio - 1;
        double bulkContrast = fill.Bulk / host.Bulk - 1;
        double b = (fill.Bulk / host.Bulk - shearRatio) * (3 - 4 * r) / 3;

        double f1 = 1 + a * (1.5 * s - r * (1.5 * s + t - 4.0 / 3));
        double coupling = a * bulkContrast * (3 - 4 * r) * (s - r * (f - t + 2 * t * t)) / 2;
        double f2 = shearRatio + a * (1.5 * s - r * (1.5 * s + t)) + b + coupling;
        double f3 = shearRatio + a * (r * s - s - t / 2);
        double f4 = 1 + a * (s + 2 * t - r * (f - t)) / 4;
        double f5 = a * (r * (s - 4.0 / 3) - f) + b * t;
        double f6 = shearRatio + a * (f - r * s) + b * (1 - t);
        double f7 = 2 + a * (3 * s + 6 * t - r * (3 * s + 2 * t)) / 4 + b * t;
        double f8 = a * (1 - 2 * r + (r - 1) * f / 2 + (5 * r - 3) * t / 2) + b * (1 - t);
        double f9 = a * ((r - 1) * f - r * t) + b * t;
        return (f1 / f2, (2 / f3 + 1 / f4 + (f4 * f5 + f6 * f7 - f8 * f9) / (f2 * f4)) / 5);
    }
}
