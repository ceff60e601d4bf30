using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>
/// One peak or trough of the zero-offset section, with the coefficients of its <see cref="TravelTimeSurface{T}"/>, in
/// SI. D to G are fitted only so that they do not bias A, B and C.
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
    // It keeps cos²β0, by which the curvatures are divided, above zero.
    private const double LargestSine = 0.999;

    public float Coherence { get; init; }

    /// <summary>The stack at T0.</summary>
    public float Amplitude { get; init; }

    /// <summary>The sd of T0 in s, from the scatter of the traces; 0 if it was not estimated.</summary>
    public float TimeSd { get; init; }

    /// <summary>The sd of C in s²/m², from the scatter of the traces; 0 if it was not estimated.</summary>
    public float CurvatureSd { get; init; }

    /// <summary>What events are ranked by where they compete.</summary>
    public float Strength => Math.Abs(Amplitude) * Coherence;

    /// <summary>The time in s at a distance m along the line and a half-offset h, both in m.</summary>
    public double Time(double m, double h) =>
        Math.Sqrt(new TravelTimeSurface<double>(T0, A, B, C, D, E, F, G).SquaredTime(m, h));

    /// <summary>The travel time in floats, for many traces at once.</summary>
    [MethodImpl(AggressiveInlining)]
    public TravelTimeSurface<FloatVector> InLanes() =>
        new(
            FloatVector.Of(T0),
            FloatVector.Of(A),
            FloatVector.Of(B),
            FloatVector.Of(C),
            FloatVector.Of(D),
            FloatVector.Of(E),
            FloatVector.Of(F),
            FloatVector.Of(G)
        );

    /// <summary>dT/dm in s/m at zero offset, at a distance in m along the line.</summary>
    public double Slope(double m) => ((T0 + A * m) * A + m * (B + 1.5 * F * m)) / Time(m, 0);

    /// <summary>
    /// As attributes, given the longest half-offset in m that was fitted: sin β0 = A v0 / 2, and K_NIP and K_N are C
    /// and B times v0 / (2 T0 cos²β0). Biloti (2001), eq. 2.5.
    /// </summary>
    public CrsPick ToPick(double x0, double v0, double halfOffset = 0)
    {
        double sin = Math.Clamp(A * v0 / 2, -LargestSine, LargestSine);
        double toCurvature = v0 / (2 * T0 * (1 - sin * sin));

        // At this share of an even spread, the errors of C and E cancel.
        double far = Math.Sqrt(6.0 / 7) * halfOffset;
        return new(x0, T0, Beta0: Math.Asin(sin), Knip: C * toCurvature, Kn: B * toCurvature)
        {
            FarOffset = 2 * far,
            FarShift = E * far * far * toCurvature,
        };
    }
}
