using Avo.Core.Numerics;
using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>
/// Works out the layout of a SEG-Y or SU file. Headers can be wrong, so each claim is checked against the file's
/// length.
/// </summary>
internal sealed class LayoutFinder(SafeFileHandle file, string path, SeismicOptions options, List<string> notes)
{
    // The step of a trace header's sample interval, in s. A smaller difference is only rounding.
    private const double IntervalResolution = 1e-6;

    // In s. Up to here an interval is more likely a count of ms than of µs: seismic is seldom sampled under 20 µs.
    private const double SuspectlyShort = 16.5e-6;

    // In s. Intervals in this range have the top bit of their field set, and may be negative marks for "unknown".
    private const double LeastNegative = 32_767.5e-6;
    private const double MostNegative = 65_535.5e-6;

    private readonly long _length = RandomAccess.GetLength(file);

    /// <summary>The layout, and the sample of headers that it was completed from.</summary>
    public (SeismicLayout Layout, HeaderSample Sample) Find()
    {
        byte[] head = new byte[Segy.FileHeaderSize];
        RandomAccess.Read(file, head, 0);
        var header = BinaryHeader.Of(head);

        var layout = AsSuOrSegy(header) ?? throw NeitherKind(header);
        if (layout.Offsets is not null)
        {
            notes.Add(
                Invariant(
                    $"The traces differ in length; shorter ones are padded with zeros to {layout.Samples} samples."
                )
            );
        }
        CheckCount(layout);

        var sample = new HeaderSample(file, layout);
        layout = layout with
        {
            Dt = SampleInterval(layout, sample),
            Feet = options.Feet ?? layout.Feet,
            IsDepth = IsDepth(layout, sample),
            AuxiliaryIsData = sample.AreAllAuxiliary,
        };
        return (layout, sample);
    }

    private static bool IsDepth(SeismicLayout layout, HeaderSample sample)
    {
        // Before revision 2 the code for depth was free for any use.
        int code = sample.Live[0][HeaderField.Kind];
        bool byCode = layout.IsSu
            ? code is TraceKind.Depth or TraceKind.DepthInSu
            : code == TraceKind.Depth && layout.Revision is "2";
        return byCode || layout.Text.Contains(Segy.DepthStatement, StringComparison.Ordinal);
    }

    private static bool IsSuspect(double dt) => dt is < SuspectlyShort or (> LeastNegative and < MostNegative);

    // Neither kind has a signature. SEG-Y shows a format code, and SU divides into whole traces.
    private SeismicLayout? AsSuOrSegy(BinaryHeader header)
    {
        bool namedSu = Segy.IsNamedSu(path);
        bool holdsFileHeader = _length >= Segy.FileHeaderSize;
        bool hasFormatCode = holdsFileHeader && header.HasFormatCode;

        var su = SuLayout.Find(file, _length, header.Bytes);
        if (su is not null && su.IsWhole && su.Repeats(file))
        {
            // A SEG-Y file can divide into one or two SU traces by chance.
            if (namedSu || su.Count > 2 || !hasFormatCode)
                return su;
        }
        if (namedSu && !hasFormatCode)
            return su;

        bool formatGiven = options.SampleFormat != SampleFormat.Detect;
        if (hasFormatCode || (holdsFileHeader && formatGiven))
            return new SegyLayout(file, _length, path, notes).Find(header, options.SampleFormat);
        return null;
    }

    private AvoException NeitherKind(BinaryHeader header)
    {
        string whyNotSegy =
            _length < Segy.FileHeaderSize
                ? "it is shorter than a SEG-Y header"
                : $"its sample format code is {header.FormatCode}, not 1 to 16";
        return new(
            $"{path} ({_length} bytes) is neither SEG-Y nor SU: {whyNotSegy}, and it does not divide into SU traces. "
                + "If only that code is wrong, give --sample-format."
        );
    }

    private void CheckCount(SeismicLayout layout)
    {
        if (layout.Count > SeismicLayout.MaxTraces)
            throw new AvoException(
                $"{path} has {layout.Count} traces; the limit is {SeismicLayout.MaxTraces}. Split it."
            );
        if (layout.IsWhole && layout.Count == 0)
            throw new AvoException($"{path} has its headers, but no traces.");
        if (layout.IsWhole)
            return;

        long missingBytes = layout.TraceSize - (layout.End - layout.Start) % layout.TraceSize;
        string found = Invariant(
            $"{path} ends {missingBytes} bytes short of the end of trace {layout.Count + 1} "
                + $"(each has {layout.Samples} samples, in {layout.TraceSize} bytes)."
        );
        if (options.AllowPartial && layout.Count != 0)
        {
            notes.Add(found + " That trace was left out.");
            return;
        }

        string remedy = Invariant(
            $" To read the {layout.Count} whole traces, give --allow-partial, or AllowPartial in the options."
        );
        throw new AvoException(found + " It may have been cut." + (layout.Count > 0 ? remedy : ""));
    }

    /// <summary>The interval in s from the options, else the binary header, else the live traces.</summary>
    private double? SampleInterval(SeismicLayout layout, HeaderSample sample)
    {
        if (options.Dt is { } given)
            return Guard.Positive(given, "The sample interval", "s");

        double? ofTraces = IntervalOfTraces(sample);
        double? dt = layout.Dt ?? ofTraces;
        if (layout.Dt is { } binary && ofTraces is { } traces && Math.Abs(binary - traces) >= IntervalResolution)
        {
            bool tracesWin = IsSuspect(binary) && !IsSuspect(traces);
            dt = tracesWin ? traces : binary;
            notes.Add(
                Invariant(
                    $"The binary header gives a sample interval of {binary} s and the first trace {traces} s. "
                        + $"The {(tracesWin ? "second" : "first")} was used; if it is wrong, give --dt."
                )
            );
        }

        if (dt is { } found)
            NoteSuspectInterval(found);
        else
            notes.Add("No header gives the sample interval. Give it in seconds with --dt, or Dt in the options.");
        return dt;
    }

    private double? IntervalOfTraces(HeaderSample sample)
    {
        var stored = sample.Values(HeaderField.Interval).Select(value => (ushort)value);
        ushort[] microseconds = [.. stored.Where(value => value > 0).Distinct()];
        if (microseconds.Length > 1)
        {
            notes.Add(
                Invariant(
                    $"The traces give different sample intervals, such as {microseconds[0]} and {microseconds[1]} µs, "
                        + $"but all were read with one."
                )
            );
        }
        return microseconds.Length > 0 ? microseconds[0] / Segy.MicrosecondsPerSecond : null;
    }

    private void NoteSuspectInterval(double dt)
    {
        double microseconds = dt * Segy.MicrosecondsPerSecond;
        if (dt < SuspectlyShort)
        {
            notes.Add(
                Invariant(
                    $"The sample interval is {microseconds:G6} µs, which is very short for seismic. "
                        + $"If {microseconds:G6} ms was meant, give --dt {1000 * dt:G6}."
                )
            );
        }
        else if (IsSuspect(dt))
        {
            notes.Add(
                Invariant(
                    $"The sample interval was read as {microseconds:G6} µs, "
                        + $"but its field may as well hold {microseconds - ushort.MaxValue - 1:G6}. "
                        + $"If it is wrong, give --dt."
                )
            );
        }
    }
}
