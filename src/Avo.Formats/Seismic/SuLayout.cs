using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>Reads a file as SU: IEEE traces with no file header, in a byte order that nothing marks.</summary>
internal static class SuLayout
{
    // Real sample intervals are round numbers of µs, and seldom stay so when their bytes are reversed.
    private const int RoundMicroseconds = 25;

    // What an interval that is not round adds to the strangeness. Empirical.
    private const int OddIntervalPenalty = 5;

    // The counters, the offset, the elevations and the coordinates of source and receiver.
    private static readonly HeaderField[] s_usuallySmall =
    [
        HeaderField.Sequence,
        .. HeaderField.Standard.TakeWhile(field => field != HeaderField.Delay),
    ];

    /// <summary>The layout in the byte order that fits best; null if the first trace has no samples.</summary>
    /// <param name="file">The open file.</param>
    /// <param name="length">Its length in bytes.</param>
    /// <param name="head">Its first bytes, which hold the first trace's header.</param>
    public static SeismicLayout? Find(SafeFileHandle file, long length, byte[] head)
    {
        SeismicLayout[] orders = [InOrder(file, length, bigEndian: false), InOrder(file, length, bigEndian: true)];
        var best = orders
            .Where(layout => layout.Samples > 0)
            .OrderByDescending(layout => layout.Count > 0 && layout.Repeats(file))
            .ThenByDescending(layout => layout.IsWhole)
            .ThenBy(layout => Strangeness(file, head, layout))
            .FirstOrDefault();

        if (best is null)
            return null;
        if (best.Repeats(file) && best.IsWhole)
            return best;
        return best.WithOwnLengths(file) ?? best;
    }

    private static SeismicLayout InOrder(SafeFileHandle file, long length, bool bigEndian)
    {
        var layout = new SeismicLayout(
            IsSu: true,
            bigEndian,
            SampleFormat.Ieee,
            Start: 0,
            End: length,
            Segy.TraceHeaderSize,
            Samples: 0
        );
        return layout with { Samples = layout.Peek(file, 0, HeaderField.Samples) };
    }

    // A count of samples such as 1028 reads the same both ways. Real header values are small, so the order that makes
    // them so wins.
    private static double Strangeness(SafeFileHandle file, byte[] head, SeismicLayout layout)
    {
        double logSizes = 0;
        foreach (var field in s_usuallySmall)
        {
            double value = field.Read(head, layout.BigEndian);
            logSizes += Math.Log(1 + Math.Abs(value));
        }

        bool intervalIsRound = layout.Peek(file, 0, HeaderField.Interval) % RoundMicroseconds == 0;
        return intervalIsRound ? logSizes : logSizes + OddIntervalPenalty;
    }
}
