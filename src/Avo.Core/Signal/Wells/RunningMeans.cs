using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>The mean rock of some samples, and their number.</summary>
internal readonly record struct WindowMean(int Count, IsotropicRock Rock);

/// <summary>Means of a well's usable samples over any window, from cumulative sums.</summary>
internal sealed class RunningMeans
{
    private readonly double[] _vpSums;
    private readonly double[] _vsSums;
    private readonly double[] _rhoSums;

    public RunningMeans(WellLog log)
    {
        int[] usable = log.Usable();
        Depth = [.. usable.Select(i => log.Depth[i])];
        _vpSums = CumulativeSums(log.Vp, usable);
        _vsSums = CumulativeSums(log.Vs, usable);
        _rhoSums = CumulativeSums(log.Rho, usable);
    }

    /// <summary>The depths of the usable samples in m.</summary>
    public double[] Depth { get; }

    /// <summary>The mean from one depth in m down to, but without, another.</summary>
    public WindowMean Over(double top, double bottom)
    {
        int first = Interpolation.FirstAtOrAbove(Depth, top - WellLog.DepthRounding);
        int end = Interpolation.FirstAtOrAbove(Depth, bottom - WellLog.DepthRounding);
        int count = end - first;
        double Mean(double[] sums) => (sums[end] - sums[first]) / count;
        return new(count, new(Mean(_vpSums), Mean(_vsSums), Mean(_rhoSums)));
    }

    private static double[] CumulativeSums(IReadOnlyList<double> values, int[] samples)
    {
        double[] sums = new double[samples.Length + 1];
        for (int n = 0; n < samples.Length; n++)
            sums[n + 1] = sums[n] + values[samples[n]];
        return sums;
    }
}
