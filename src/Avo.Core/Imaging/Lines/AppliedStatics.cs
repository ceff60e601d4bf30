using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>
/// Keeps a line whose samples have been shifted to a datum from being corrected for its elevations again.
/// </summary>
internal static class AppliedStatics
{
    // Statics to a datum follow the ground at least this closely, either way, as programs differ in their sign.
    // Residual statics and bulk shifts do not.
    private const double LeastCorrelation = 0.5;

    // In m: elevations that range over less are level.
    private const double LevelRange = 0.1;

    /// <summary>
    /// Puts sources and receivers on their datum if the applied statics took them there, with a note.
    /// </summary>
    public static void MoveToDatum(TraceHeader[] headers, List<string> notes)
    {
        var live = headers.Where(header => !header.IsDead);
        if (live.All(header => header.AppliedStatic == 0))
            return;

        double least = 1000 * live.Min(header => header.AppliedStatic);
        double most = 1000 * live.Max(header => header.AppliedStatic);
        string found = Invariant($"The headers say that statics of {least:G4} to {most:G4} ms have been applied");
        bool hasSourceDatum = live.Any(header => header.SourceDatum != 0);
        bool hasReceiverDatum = live.Any(header => header.ReceiverDatum != 0);

        // If only one end of the traces has a datum, the other end shares it.
        TraceHeader OnDatum(TraceHeader header) =>
            header with
            {
                SourceElevation = hasSourceDatum ? header.SourceDatum : header.ReceiverDatum,
                ReceiverElevation = hasReceiverDatum ? header.ReceiverDatum : header.SourceDatum,
            };

        var heights = live.Select(header => Elevation(header) - Elevation(OnDatum(header)));
        bool hasDatum = hasSourceDatum || hasReceiverDatum;
        bool isLevel = heights.Max() - heights.Min() <= LevelRange;
        double correlation = Correlation.Pearson(heights, live.Select(header => header.AppliedStatic));
        if (isLevel ? !hasDatum : !(least < most && Math.Abs(correlation) > LeastCorrelation))
        {
            notes.Add($"{found}. They do not follow the elevations, so the traces were taken to start at the ground.");
            return;
        }

        string datum = hasDatum
            ? Invariant(
                $"the datum of the headers, at {live.Average(header => Elevation(OnDatum(header))):G5} m on average"
            )
            : "a datum that the headers do not give, and that was taken as 0 m";
        notes.Add(
            $"{found}, so the elevations were not corrected again. The traces start at {datum}. "
                + "If they start at the ground, give --fields applied_static=none."
        );
        for (int i = 0; i < headers.Length; i++)
            headers[i] = OnDatum(headers[i]);
    }

    private static double Elevation(TraceHeader header) => (header.SourceElevation + header.ReceiverElevation) / 2;
}
