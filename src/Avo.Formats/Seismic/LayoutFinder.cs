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

    private readonly long _length = RandomAccess.GetLength(file);

    public SeismicLayout Find()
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
        return layout with { Dt = SampleInterval(layout), Feet = options.Feet ?? layout.Feet };
    }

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

    /// <summary>The interval in s from the options, else the binary header, else the first trace.</summary>
    private double? SampleInterval(SeismicLayout layout)
    {
        if (options.Dt is { } given)
            return Guard.Positive(given, "The sample interval", "s");

        int microseconds = layout.Peek(file, layout.Start, HeaderField.Interval);
        double? ofFirstTrace = microseconds > 0 ? microseconds / Segy.MicrosecondsPerSecond : null;
        double disagreement = (layout.Dt - ofFirstTrace) ?? 0;
        if (Math.Abs(disagreement) >= IntervalResolution)
        {
            notes.Add(
                Invariant(
                    $"The binary header gives a sample interval of {layout.Dt} s and the first trace {ofFirstTrace} s. "
                        + $"The first was used; if it is wrong, give --dt."
                )
            );
        }

        double? dt = layout.Dt ?? ofFirstTrace;
        if (dt is null)
            notes.Add("No header gives the sample interval. Give it in seconds with --dt, or Dt in the options.");
        return dt;
    }
}
