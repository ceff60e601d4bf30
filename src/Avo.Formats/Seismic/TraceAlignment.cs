using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Puts traces that start at different times onto one time axis.</summary>
internal static class TraceAlignment
{
    // The common axis may be so many times a trace's length, and so many samples more. This keeps a corrupt delay from
    // asking for a vast gather.
    private const double MostTraceLengths = 20;
    private const int SpareSamples = 1000;

    // A shift this near a whole number of samples differs from it only by rounding.
    private const double WholeShiftTolerance = 1e-3;

    /// <summary>The gather on an axis from the earliest start to the latest end, padded with zeros.</summary>
    /// <param name="stored">The traces as the file has them.</param>
    /// <param name="earliest">The least delay of a live trace, in s.</param>
    /// <param name="latest">The greatest, in s.</param>
    /// <param name="path">The file, for messages.</param>
    public static Gather Align(Gather stored, double earliest, double latest, string path)
    {
        var time = CommonAxis(stored.Time, earliest, latest);
        var aligned = new Gather(
            [.. stored.Headers.Select(header => header with { Delay = earliest })],
            time,
            new float[SampleBuffer.CheckedCount(path, stored.Count, time.Count)]
        )
        {
            Notes = stored.Notes,
        };

        foreach (var (i, header) in stored.Headers.Index())
        {
            if (header.IsDead)
                continue;

            double shift = (header.Delay - earliest) / time.Dt;
            if (Math.Abs(shift - Math.Round(shift)) > WholeShiftTolerance)
            {
                throw new AvoException(
                    $"{path}: traces of one gather start at {earliest} s and {header.Delay} s, "
                        + $"which is not a whole number of samples apart. Resample them to one time axis."
                );
            }
            stored.Trace(i).CopyTo(aligned.Trace(i)[(int)Math.Round(shift)..]);
        }
        return aligned;
    }

    private static TimeAxis CommonAxis(TimeAxis ofOneTrace, double earliest, double latest)
    {
        double samples = ofOneTrace.Count + Math.Round((latest - earliest) / ofOneTrace.Dt);
        double most = MostTraceLengths * ofOneTrace.Count + SpareSamples;
        Guard.Within(samples, 1, most, "The number of samples that the traces' delays spread them over");
        return new(earliest, ofOneTrace.Dt, (int)samples);
    }
}
