using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// Weights for a series of misses in order along a horizon: √(Cauchy's weight / redundancy) / sd. They allow for wild
/// misses, and for errors that neighbours share.
/// </summary>
/// <param name="Values">The weight of each miss.</param>
/// <param name="Sd">The robust sd of the misses.</param>
/// <param name="Redundancy">How many neighbours share an error, and so count as one.</param>
internal sealed record MissWeights(double[] Values, double Sd, double Redundancy)
{
    // In sd: a ray that is lost costs as much as a wild one.
    private const double LostRay = 5;

    public static MissWeights Of(double[] misses, double leastSd, double leastRedundancy = 1)
    {
        double scatter = Robust.Sd(misses);
        double sd = scatter > leastSd ? scatter : leastSd;
        double redundancy = Math.Max(Robust.Redundancy(misses, sd), leastRedundancy);
        double[] values = Array.ConvertAll(misses, miss => Math.Sqrt(Robust.Weight(miss / sd) / redundancy) / sd);
        return new(values, sd, redundancy);
    }

    /// <summary>Each miss times its weight. NaN stands for a lost ray.</summary>
    public IEnumerable<double> Applied(IEnumerable<double> misses) => misses.Zip(Values, Weighted);

    private static double Weighted(double miss, double weight)
    {
        if (weight == 0)
            return 0;
        return double.IsFinite(miss) ? miss * weight : LostRay;
    }
}
