using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>
/// Checks the polarity of a wavelet against gathers. An inversion cannot: it fits reversed data just as well, with
/// every contrast turned over.
/// </summary>
public static class GatherPolarity
{
    // Logs and data that have nothing to do with each other seldom correlate so strongly.
    private const double LeastCorrelation = 0.4;

    /// <summary>
    /// A warning if the gather that is most like the synthetic of some logs is its opposite; otherwise nothing. Logs
    /// that are smooth make no reflections, and so cannot tell.
    /// </summary>
    public static IReadOnlyList<string> Notes(TimeLog logs, Wavelet wavelet, IEnumerable<AngleGather> gathers)
    {
        var correlations = gathers.Select(gather => CorrelationOf(logs, wavelet, gather)).Where(double.IsFinite);
        double strongest = correlations.DefaultIfEmpty().MaxBy(Math.Abs);
        if (strongest > -LeastCorrelation)
            return [];

        return
        [
            Invariant(
                $"The data seem to have reversed polarity: they correlate at {strongest:F2} with the synthetic of the "
                    + $"logs, so every contrast comes out turned over. A shift of half a period does the same. "
                    + $"Use the wavelet and the logs that `tie` writes."
            ),
        ];
    }

    private static double CorrelationOf(TimeLog logs, Wavelet wavelet, AngleGather gather)
    {
        var data = GatherWindow.Cut(gather, GatherWindow.Overlap(gather.Time, logs.Time, notes: []));
        var synthetic = logs.Gather(Method.Exact, data.Wave, wavelet, data.Angles, data.Time);
        var samples = TieData.LiveSamples(data);
        return Correlation.Pearson(
            samples.Select(at => at.Value),
            samples.Select(at => synthetic.Traces[at.Trace][at.Sample])
        );
    }
}
