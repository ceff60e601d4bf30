using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>
/// One peak or trough of the zero-offset section, with its travel time T² = (T0 + A m)² + B m² + C h² + D m h² + E h⁴ + F m³ + G m² h², in SI.
/// The last four terms are fitted only so that they do not bias the first three.
/// </summary>
internal readonly record struct CrsEvent(
    double T0,
    double A,
    double B,
    double C,
    double D = 0,
    double E = 0,
    double F = 0,
    double G = 0
)
{
    public float Coherence { get; init; }

    /// <summary>The stack at T0.</summary>
    public float Amplitude { get; init; }

    /// <summary>What the scatter of the traces gives as the sd of T0; 0 if it was not estimated.</summary>
    public float TimeSd { get; init; }

    /// <summary>The same for C.</summary>
    public float CurvatureSd { get; init; }

    public double Time(double m, double h) =>
        Math.Sqrt(Math.Pow(T0 + A * m, 2) + m * m * (B + F * m) + h * h * (C + m * (D + G * m) + E * h * h));

    /// <summary>Its slope in s/m at zero offset, some way along the line.</summary>
    public double Slope(double m) => ((T0 + A * m) * A + m * (B + 1.5 * F * m)) / Time(m, 0);

    /// <summary>As attributes, given the longest half-offset in m that was fitted.</summary>
    public CrsPick ToPick(double x0, double v0, double halfOffset = 0)
    {
        double sin = Math.Clamp(A * v0 / 2, -0.999, 0.999),
            scale = v0 / (2 * T0 * (1 - sin * sin));
        // At this share of an even spread, the errors of C and E cancel.
        double far = Math.Sqrt(6.0 / 7) * halfOffset;
        return new(x0, T0, Math.Asin(sin), C * scale, B * scale)
        {
            FarOffset = 2 * far,
            FarShift = E * far * far * scale,
        };
    }
}
