using Avo.Core.Signal;
using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>Reads a file as SEG-Y: tries what its headers claim, and keeps the layout that fits its length.</summary>
internal sealed class SegyLayout(SafeFileHandle file, long length, string path, List<string> notes)
{
    /// <summary>The layout, with samples in the given format, or in the header's if that is Detect.</summary>
    public SeismicLayout Find(BinaryHeader header, SampleFormat givenFormat)
    {
        var format = givenFormat == SampleFormat.Detect ? (SampleFormat)header.FormatCode : givenFormat;
        CheckReadable(header, format);

        // With no format code to show the byte order, it is the standard's.
        if (!header.HasFormatCode)
            header = header with { BigEndian = true };

        long claimedStart = ClaimedStart(header);
        var layout = BestFitting(Candidates(header, format, claimedStart));
        NoteWrongClaims(header, layout, claimedStart);
        return layout with
        {
            Text = TextHeader.ReadAll(file, layout.Start),
            Revision = Invariant($"{header.Revision}"),
            Dt = header.Dt,
            Feet = header.IsInFeet,
            ExtendedText = TextHeader.ReadExtended(file, layout.Start),
            IsStacked = header.IsStacked,
            PressureIsPositive = header.PressureIsPositive,
        };
    }

    private void CheckReadable(BinaryHeader header, SampleFormat format)
    {
        if (!Enum.IsDefined(format))
        {
            throw new AvoException(
                $"{path} has the sample format code {(int)format}, which is obsolete or unassigned. "
                    + $"If the code is wrong, give --sample-format."
            );
        }
        if (header.IsSwappedInPairs)
        {
            throw new AvoException(
                $"{path} has its bytes swapped in pairs, which we do not read. "
                    + $"Convert it to big-endian or little-endian."
            );
        }
    }

    /// <summary>Where the first trace starts, if the binary header is right.</summary>
    private long ClaimedStart(BinaryHeader header)
    {
        if (header.FirstTraceOffset >= Segy.FileHeaderSize && header.FirstTraceOffset <= length)
            return header.FirstTraceOffset;

        int extendedTexts =
            header.ExtendedTextCount == -1
                ? TextHeader.CountToEndText(file, length)
                : Math.Max(header.ExtendedTextCount, 0);
        return TextHeader.StartOfExtended(extendedTexts);
    }

    /// <summary>Each possible start with each count of samples that a header gives, the most trusted first.</summary>
    private List<SeismicLayout> Candidates(BinaryHeader header, SampleFormat format, long claimedStart)
    {
        int headerSize = Segy.TraceHeaderSize * (1 + header.ExtraTraceHeaders);
        long end = length - Segy.TextSize * header.TrailerCount;
        long[] starts = [claimedStart, Segy.FileHeaderSize];

        List<SeismicLayout> candidates = [];
        foreach (long start in starts.Distinct().Where(start => start <= end))
        {
            var layout = new SeismicLayout(IsSu: false, header.BigEndian, format, start, end, headerSize, Samples: 0);
            long[] counts = [header.ExtendedSamples, header.Samples, layout.Peek(file, start, HeaderField.Samples)];
            foreach (long samples in counts.Distinct())
            {
                if (samples is > 0 and <= TimeAxis.MaxSamples)
                    candidates.Add(layout with { Samples = (int)samples });
            }
        }
        return candidates;
    }

    private SeismicLayout BestFitting(List<SeismicLayout> candidates)
    {
        if (candidates.Count == 0)
        {
            throw new AvoException(
                $"{path}: neither the binary header nor the first trace gives a number of samples "
                    + $"from 1 to {TimeAxis.MaxSamples}, or the file ends before its traces start."
            );
        }

        // From the strongest evidence to the weakest. The last two are files that were cut.
        return candidates.Find(layout => layout.IsWhole && layout.Repeats(file))
            ?? candidates[0].WithOwnLengths(file)
            ?? candidates.Find(layout => layout.IsWhole)
            ?? candidates.Find(layout => layout.Count > 1 && layout.Repeats(file))
            ?? candidates[0];
    }

    private void NoteWrongClaims(BinaryHeader header, SeismicLayout layout, long claimedStart)
    {
        int samplesOfFirstTrace = layout.Peek(file, layout.Start, HeaderField.Samples);
        if (layout.Offsets is null && samplesOfFirstTrace > 0 && samplesOfFirstTrace != header.Samples)
        {
            notes.Add(
                Invariant(
                    $"The binary header gives {header.Samples} samples and the first trace's header "
                        + $"{samplesOfFirstTrace}; the file's length fits {layout.Samples}."
                )
            );
        }

        if (layout.Start != claimedStart)
            notes.Add("The binary header counts extended text headers that the file does not have.");

        long promised = header.TraceCount;
        if (promised > 0 && promised != layout.Count)
            notes.Add(Invariant($"The binary header promises {promised} traces, but the file holds {layout.Count}."));
    }
}
