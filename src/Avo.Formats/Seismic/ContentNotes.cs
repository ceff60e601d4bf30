using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>What the headers of some traces say about the meaning of a file's samples, and what looks wrong.</summary>
internal sealed class ContentNotes(SeismicLayout layout, HeaderSample sample, HeaderCodec codec)
{
    public const string Auxiliary =
        "Some traces are auxiliary by their code in bytes 29–30, such as sweeps or time breaks. "
        + "They count as dead, and are left out of gathers by place.";

    // Offsets are rounded, and often nominal. They may miss the distance by so many metres, plus a share of it.
    private const double OffsetTolerance = 5;
    private const double OffsetToleranceShare = 0.05;

    private readonly TraceHeader[] _live = [.. sample.Live.Select(trace => codec.Decode(trace.Bytes))];

    /// <summary>Whether a header's offset is not the distance between its source and its receiver.</summary>
    public static bool OffsetMissesDistance(TraceHeader header)
    {
        if (!HasOffsetAndDistance(header))
            return false;

        double miss = Math.Abs(Distance(header) - Math.Abs(header.Offset));
        return miss > OffsetTolerance + OffsetToleranceShare * Distance(header);
    }

    public IEnumerable<string> All() => [.. OnUnits(), .. OnKinds(), .. OnTimes(), .. OnOffsets()];

    private static double Distance(TraceHeader header) =>
        double.Hypot(header.ReceiverX - header.SourceX, header.ReceiverY - header.SourceY);

    private static bool HasOffsetAndDistance(TraceHeader header)
    {
        // Empty fields are zeros. A source at the origin is common, as a line's first shot; a receiver is not.
        bool hasReceiver = header.ReceiverX != 0 || header.ReceiverY != 0;
        return header.CoordinateUnit == CoordinateUnit.Length
            && header.Offset != 0
            && hasReceiver
            && Distance(header) > 0;
    }

    private IEnumerable<string> OnUnits()
    {
        if (layout.Feet)
            yield return "Lengths are in feet, and were converted to metres.";
        if (_live[0].CoordinateUnit != CoordinateUnit.Length)
        {
            yield return "The headers call the coordinates longitudes and latitudes, not lengths, "
                + "so they are given as stored.";
        }
        if (layout.IsDepth)
            yield return "The samples are depths, not times: 1 ms stands for one unit of length.";
        if (layout.PressureIsPositive)
        {
            yield return "The binary header says that a rise in pressure is a positive number, which is the reverse "
                + "of the SEG standard for recording. The samples are given as stored.";
        }
    }

    private IEnumerable<string> OnKinds()
    {
        if (sample.AreAllAuxiliary)
            yield return "No trace is seismic by its code in bytes 29–30, so the auxiliary ones were taken as data.";
        else if (sample.All.Any(trace => TraceKind.IsAuxiliary(codec.Decode(trace.Bytes).Code)))
            yield return Auxiliary;

        int[] components = [.. _live.Select(header => header.Code).Where(TraceKind.IsComponent).Distinct().Order()];
        if (components.Length > 1)
        {
            yield return $"The traces are of several sensors or components (codes {string.Join(", ", components)} in "
                + "bytes 29–30), which gathers by place mix. Part them first, by the key trace_code.";
        }
    }

    private IEnumerable<string> OnTimes()
    {
        // Some programs repeat the delay as lag A, with the opposite sign, which means the same.
        bool HasLag(TraceHeader header) => header.LagB != 0 || (header.LagA != 0 && header.LagA != -header.Delay);
        foreach (var header in _live.Where(HasLag).Take(1))
        {
            yield return Invariant(
                $"Bytes 105–108 give lag times of {1000 * header.LagA:G6} ms (A) and {1000 * header.LagB:G6} ms (B), "
                    + $"which were not applied: the first sample is at the delay, {1000 * header.Delay:G6} ms. "
                    + $"If a lag is the time of the first sample, give --fields delay=105 for A or delay=107 for B."
            );
        }

        bool hasStatics = !sample.IsEmpty(HeaderField.SourceStatic) || !sample.IsEmpty(HeaderField.ReceiverStatic);
        if (hasStatics && _live.All(header => header.AppliedStatic == 0))
        {
            yield return "Bytes 99–102 give source or receiver statics, and bytes 103–104 say that none has been "
                + "applied. They were not applied here either.";
        }
    }

    private IEnumerable<string> OnOffsets()
    {
        TraceHeader[] judged = [.. _live.Where(HasOffsetAndDistance)];
        if (2 * judged.Count(OffsetMissesDistance) <= judged.Length)
            yield break;

        double ratio = judged.Select(header => Distance(header) / Math.Abs(header.Offset)).Median();
        yield return Invariant(
            $"The offsets contradict the coordinates, which put source and receiver {ratio:G3} times as far apart. "
                + $"Velocities from such offsets are wrong by that factor. "
                + $"If the coordinates are right, give --fields offset=37:int32:{ratio:G3}."
        );
    }
}
