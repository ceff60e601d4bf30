using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Looks through the header bytes of a gather that cannot be used, for the fields that were meant.</summary>
internal sealed class GatherClues
{
    // Enough to show how a gather is laid out, even if a whole file was taken for one.
    private const int MostTraces = 2000;

    // In m: bins whose centres differ by less are one.
    private const double OnePlaceTolerance = 1;

    // From here to byte 180 the standard has fields of two bytes.
    private const int FirstShortByte = 89;

    private const double RightAngle = 90;

    private static readonly double[] s_angleScales = [1, 0.1, 0.01, 0.001];

    // The offset and the coordinates, which vary in their own ways.
    private static readonly int[] s_notLineNumbers = [37, 73, 77, 81, 85, 181, 185];

    private readonly (TraceHeader Header, byte[] Bytes)[] _traces;
    private readonly bool _bigEndian;

    public GatherClues(SeismicFile file, int[] traces)
    {
        var all = traces
            .Take(MostTraces)
            .Select(trace => (Header: file.Header(trace), Bytes: file.StoredHeader(trace)));
        _traces = [.. all.Where(trace => !trace.Header.IsDead)];
        _bigEndian = file.BigEndian;
    }

    /// <summary>Whether one offset comes more than once, in bins whose centres differ.</summary>
    public bool HasSeveralPlaces => _traces.GroupBy(trace => trace.Header.Offset, trace => trace.Header).Any(AreApart);

    /// <summary>The advice on a gather that holds several places.</summary>
    public string AdviceOnPlaces()
    {
        string[] likely = [.. PartingFields().Select(field => field.Bytes)];
        string clue = likely.Length > 0 ? $"They differ in {Listed(likely, 4)}. " : "";
        return $"{clue}Name the bytes of the lines with --fields inline=BYTE,crossline=BYTE";
    }

    /// <summary>The fields that part the traces into gathers which repeat one another's offsets.</summary>
    public IEnumerable<HeaderField> PartingFields()
    {
        bool Parts(HeaderField field)
        {
            var pairs = _traces
                .Select(trace => (Value: field.Read(trace.Bytes, _bigEndian), trace.Header.Offset))
                .ToHashSet();
            return pairs.CountBy(pair => pair.Value).All(part => part.Value > 1)
                && pairs.CountBy(pair => pair.Offset).Any(offset => offset.Value > 1);
        }

        return Everywhere(sizeof(int)).Where(field => !s_notLineNumbers.Contains(field.Position) && Parts(field));
    }

    /// <summary>A sentence on the field that looks most like angles in degrees; empty if none does.</summary>
    public string AdviceOnAngles()
    {
        // A small integer reads the same from its last two bytes, so the standard's own sizes are tried first.
        var wide = Everywhere(sizeof(int))
            .Where(field => field.Position is < FirstShortByte or > Segy.LastByteSharedWithSu);
        var integers = wide.Concat(Everywhere(sizeof(short)));
        var floats = Everywhere(sizeof(int)).Select(field => field with { Type = HeaderType.Ieee });
        foreach (var field in floats.Concat(integers).Where(field => field.Position >= HeaderField.Offset.Position))
        {
            double[] values = Array.ConvertAll(_traces, trace => field.Stored(trace.Bytes, _bigEndian));
            bool rises =
                values.Length > 1 && values[0] >= 0 && values.Zip(values.Skip(1), (a, b) => a < b).All(isUp => isUp);
            bool isOffset = field.Type == HeaderType.Whole && field.Overlaps(HeaderField.Offset);
            if (!rises || isOffset || values[^1] < 1 || (field.Type == HeaderType.Ieee && values[^1] >= RightAngle))
                continue;

            double scale = Array.Find(s_angleScales, factor => factor * values[^1] < RightAngle);
            if (scale == 0)
                continue;

            var scaled = field with { Scale = scale == 1 ? null : scale };
            return Invariant(
                $" With --fields {scaled.Option} they would run "
                    + $"from {scale * values[0]:G4}° to {scale * values[^1]:G4}°."
            );
        }
        return "";
    }

    private static IEnumerable<HeaderField> Everywhere(int size) =>
        Enumerable
            .Range(0, Segy.TraceHeaderSize / size)
            .Select(i => HeaderField.Offset with { Position = 1 + size * i, Size = size });

    private static bool AreApart(IEnumerable<TraceHeader> headers)
    {
        var first = headers.First();
        return headers.Any(other => double.Hypot(other.CdpX - first.CdpX, other.CdpY - first.CdpY) > OnePlaceTolerance);
    }
}
