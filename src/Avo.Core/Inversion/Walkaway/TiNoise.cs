namespace Avo.Core.Inversion;

/// <summary>
/// Splits the misses of an exact fit between slowness and polarization, by maximum likelihood. A miss has the variance
/// σ² (p3² + ratio² |∇p3|²), where σ is the relative sd of slowness and ratio × σ is the sd of polarization. Steep
/// picks feel only the first error, and flat ones only the second, which tells the two apart.
/// </summary>
internal static class TiNoise
{
    // The ratios that are tried run from e⁻³ to e³, evenly in the logarithm.
    private const int RatiosEachSide = 12;
    private const double RatiosPerLogUnit = 4;

    // Keeps the weights finite for picks with no noise.
    private const double LeastVariance = 1e-16;

    /// <summary>The relative sd of slowness, and the sd of polarization in radians.</summary>
    /// <param name="pairs">The nearest pair of each pick.</param>
    /// <param name="inflation">The factor on the variance for the degrees of freedom that the fit has used.</param>
    public static (double Slowness, double Angle) Estimate(NearestPair[] pairs, double inflation)
    {
        var best = Enumerable
            .Range(-RatiosEachSide, 2 * RatiosEachSide + 1)
            .Select(i => Try(Math.Exp(i / RatiosPerLogUnit), pairs, inflation))
            .MinBy(trial => trial.Score);
        double sd = Math.Sqrt(best.Variance);
        return (sd, best.Ratio * sd);
    }

    private static Trial Try(double ratio, NearestPair[] pairs, double inflation)
    {
        double sumOfSquares = 0;
        double sumOfLogs = 0;
        foreach (var pair in pairs)
        {
            double shape = pair.P3 * pair.P3 + ratio * ratio * pair.SquaredGradient;
            sumOfSquares += pair.Miss * pair.Miss / shape;
            sumOfLogs += Math.Log(shape);
        }
        double variance = Math.Max(sumOfSquares / pairs.Length * inflation, LeastVariance);

        // A weak pull towards a ratio of 1 decides where the picks do not.
        double pull = Math.Pow(Math.Log(ratio), 2);
        return new(ratio, variance, pairs.Length * Math.Log(variance) + sumOfLogs + pull);
    }

    /// <summary>A ratio, the σ² that goes with it, and −2 ln of their probability up to a constant.</summary>
    private readonly record struct Trial(double Ratio, double Variance, double Score);
}
