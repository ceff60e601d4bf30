using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// What the file header must say of the traces that were written: their order, fold, extent and units.
/// </summary>
internal sealed class WrittenTraces
{
    private readonly Ensembles _places = new(TraceSorting.Cdp);
    private readonly Ensembles _shots = new(TraceSorting.Source);
    private readonly Ensembles _offsets = new(TraceSorting.Offset);
    private readonly Extent _inlines = new();
    private readonly Extent _crosslines = new();
    private TraceHeader _first;

    public int Count { get; private set; }

    /// <summary>Whether an offset has a fraction, which its field lacks.</summary>
    public bool HasFractions { get; set; }

    /// <summary>How the traces are sorted, and the most of them in one ensemble.</summary>
    public (int Sorting, int Traces) Order
    {
        get
        {
            if (_places.Longest <= 1 && _offsets.Runs <= 1 && _first.Offset == 0)
                return (TraceSorting.Stacked, 1);

            // The traces are sorted by whichever changes least often; by one that never does, only if no other will do.
            Ensembles[] all = [_places, _shots, _offsets];
            var best = all.Where(one => one.IsFilled && one.Longest > 1).MinBy(one => (one.Runs == 1, one.Runs));
            return best is null ? (TraceSorting.Unknown, 0) : (best.Sorting, best.Longest);
        }
    }

    public void Add(in TraceHeader header)
    {
        if (Count == 0)
            _first = header;
        Count++;
        _places.Add((header.Cdp, header.Inline, header.Crossline));

        // A field record that repeats the inline is no shot.
        _shots.Add((header.FieldRecord == header.Inline ? 0 : header.FieldRecord, 0, 0));
        _offsets.Add((header.Offset, 0, 0));
        _inlines.Add(header.Inline);
        _crosslines.Add(header.Crossline);
    }

    /// <summary>The lines of the text header that someone who loads the file needs.</summary>
    public IEnumerable<string> Description(TimeAxis time, bool feet)
    {
        var (unit, units) = feet ? ("ft", "feet") : ("m", "metres");
        double step = Segy.MillisecondsPerSecond * time.Dt;
        double start = Segy.MillisecondsPerSecond * _first.Delay;
        yield return _first.IsDepth
            ? Invariant(
                $"{Segy.DepthStatement}: {time.Count}, {step:G9} apart from {start:G9}. 1 ms stands for 1 {unit}."
            )
            : Invariant($"{Counted(time.Count, "sample")}, {step:G9} ms apart from {start:G9} ms.");
        yield return $"{Counted(Count, "trace")} of IEEE floats, big-endian. Lengths are in {units}.";
        if (_first.CoordinateUnit != CoordinateUnit.Length)
            yield return "Coordinates are longitudes and latitudes, in the unit of bytes 89-90.";
        if (_inlines.IsFilled || _crosslines.IsFilled)
            yield return $"Inlines run from {_inlines}; crosslines from {_crosslines}.";

        yield return "";
        yield return "Trace headers hold integers:";
        yield return "Inline bytes 189-192        Crossline bytes 193-196";
        yield return "CDP X bytes 181-184         CDP Y bytes 185-188";
        yield return "Source X bytes 73-76        Source Y bytes 77-80";
        yield return "Receiver X bytes 81-84      Receiver Y bytes 85-88";
        yield return "Scalar of those coordinates bytes 71-72";
        yield return "CDP bytes 21-24             Offset, or angle in degrees, bytes 37-40";
        if (HasFractions)
            yield return "That offset is rounded: add bytes 237-238 divided by 10000";
        yield return "Delay in ms bytes 109-110   Scalar of times bytes 215-216";
    }

    /// <summary>The runs of neighbouring traces that share a key.</summary>
    private sealed class Ensembles(int sorting)
    {
        private (double, int, int) _key;
        private int _length;

        public int Sorting => sorting;

        public int Runs { get; private set; }

        public int Longest { get; private set; }

        public bool IsFilled { get; private set; }

        public void Add((double, int, int) key)
        {
            if (Runs == 0 || key != _key)
            {
                Runs++;
                _key = key;
                _length = 0;
            }
            _length++;
            Longest = Math.Max(Longest, _length);
            IsFilled |= key != (0, 0, 0);
        }
    }

    private sealed class Extent
    {
        private int _least = int.MaxValue;
        private int _most = int.MinValue;

        public bool IsFilled => _least < 0 || _most > 0;

        public void Add(int value)
        {
            _least = Math.Min(_least, value);
            _most = Math.Max(_most, value);
        }

        public override string ToString() => Invariant($"{_least} to {_most}");
    }
}
