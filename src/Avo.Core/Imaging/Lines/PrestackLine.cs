using System.Buffers;
using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>What is not to be taken from a line's headers.</summary>
public sealed record LineOptions
{
    /// <summary>
    /// The distance between midpoint bins in m. With no coordinates, it is the distance between CDP numbers.
    /// </summary>
    public double? Spacing { get; init; }

    /// <summary>The elevation in m to which uneven ones are corrected, and from which depths count.</summary>
    public double? Datum { get; init; }
}

/// <summary>
/// A 2-D line of traces in any order, binned by midpoint and corrected to a datum. Only the geometry is held: samples
/// are read as they are needed. x runs along the line, and starts from the map x of the first bin.
/// </summary>
public sealed class PrestackLine : IPrintable
{
    // The period is measured at a place in each of so many parts of the line, on a few neighbouring bins together.
    private const int ExampleParts = 16;
    private const int BinsInExample = 3;

    // The most traces that are read from the source in one call.
    private const int LongestRun = 64;

    // In m. It keeps a bin that lies exactly on the end of a range.
    private const double RoundingSlack = 1e-6;

    private readonly ITraceSource _source;
    private readonly Station[] _stations;

    // The numbers of the live traces, in order of their bins; and where in that each bin starts, and the last ends.
    private readonly int[] _order;
    private readonly int[] _starts;

    private readonly double[] _x;
    private readonly TraceHeader[] _bins;
    private readonly List<string> _notes = [];

    /// <summary>Reads the headers. v0 is the velocity at the surface in m/s.</summary>
    public PrestackLine(ITraceSource source, double v0, LineOptions? options = null, Work? work = null)
    {
        _source = source;
        V0 = Guard.Within(v0, 100, 10_000, "The velocity at the surface", "m/s");

        _notes.AddRange(source.Notes);
        var geometry = new LineGeometry(source, options ?? new(), work ?? Work.OneCore, _notes);
        _stations = geometry.Stations;
        Spacing = geometry.Spacing;
        Datum = geometry.Datum;
        Time = geometry.Time;
        HasRelief = geometry.HasRelief;

        int[] binOf = geometry.BinOf;
        _order =
        [
            .. Enumerable.Range(0, source.Count).Where(trace => binOf[trace] >= 0).OrderBy(trace => binOf[trace]),
        ];
        _starts = BinStarts(_order, binOf);
        int[] firstTraces = Array.ConvertAll(_starts[..^1], start => _order[start]);
        _x = Array.ConvertAll(firstTraces, trace => geometry.FirstX + Spacing * binOf[trace]);
        _bins = Array.ConvertAll(firstTraces, geometry.BinHeader);

        ShortestOffset = 2 * _order.Min(trace => Math.Abs(_stations[trace].HalfOffset));
        LongestOffset = 2 * _order.Max(trace => Math.Abs(_stations[trace].HalfOffset));
        CheckIsPrestack();

        Fold = (int)_starts.Zip(_starts.Skip(1), (start, end) => (double)(end - start)).Median();
        if (Fold < VelocityAnalysis.LowFold)
        {
            _notes.Add(
                $"The fold is low: a median of {Counted(Fold, "trace")} at each midpoint. "
                    + "Wider bins would give surer velocities."
            );
        }
        Period = MeasurePeriod();
    }

    /// <summary>The velocity at the surface in m/s.</summary>
    public double V0 { get; }

    /// <summary>The times of the sections that are made from it.</summary>
    public TimeAxis Time { get; }

    /// <summary>The x in m of each bin that has traces, increasing.</summary>
    public IReadOnlyList<double> X => _x;

    /// <summary>The number of bins that have traces.</summary>
    public int Count => _starts.Length - 1;

    /// <summary>The distance between bins in m.</summary>
    public double Spacing { get; }

    /// <summary>The median number of traces in a bin.</summary>
    public int Fold { get; }

    /// <summary>The elevation in m at which time and depth are zero.</summary>
    public double Datum { get; }

    /// <summary>The least distance from source to receiver in m.</summary>
    public double ShortestOffset { get; }

    /// <summary>The greatest distance from source to receiver in m.</summary>
    public double LongestOffset { get; }

    /// <summary>The dominant period of the traces in s.</summary>
    public double Period { get; }

    /// <summary>What was assumed or corrected, starting with the notes of the traces' source.</summary>
    public IReadOnlyList<string> Notes => _notes;

    internal bool HasRelief { get; }

    internal OffsetClasses Offsets =>
        field ??= new(_order.Select(trace => 2.0 * Math.Abs(_stations[trace].HalfOffset)), Fold);

    /// <summary>The radius in m of the Fresnel zone, ½ v0 √(time × period), at a two-way time in s.</summary>
    public double FresnelRadius(double time) => V0 / 2 * Math.Sqrt(Math.Max(time, 0) * Period);

    /// <summary>The header of a section's trace at a bin.</summary>
    public TraceHeader Header(int bin) => _bins[bin];

    /// <summary>The bin nearest to an x in m.</summary>
    public int BinAt(double x)
    {
        int above = Math.Min(FirstBinFrom(x), Count - 1);
        return above > 0 && x - X[above - 1] < X[above] - x ? above - 1 : above;
    }

    /// <summary>The live traces of a bin, on the line's time axis and datum.</summary>
    public Gather Gather(int bin)
    {
        Guard.Within(bin, 0, Count - 1, "The index of the bin");
        var traces = Read(bin, bin + 1);
        IEnumerable<float> Resampled(LineTrace trace) =>
            Enumerable.Range(0, Time.Count).Select(i => trace.At(Time[i] / Time.Dt));

        TraceHeader[] headers = [.. traces.Select(trace => _bins[bin] with { Offset = 2 * trace.Station.HalfOffset })];
        return new(headers, Time, [.. traces.SelectMany(Resampled)]);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string summary =
            Invariant($"{_source.Name}: {Counted(Count, "midpoint")} from x = {X[0]:F0} to {X[^1]:F0} m, ")
            + Invariant($"{Spacing:G4} m apart; fold {Fold}; offsets {ShortestOffset:F0} to {LongestOffset:F0} m; ")
            + Invariant($"{Time}; about {1 / Period:F0} Hz");
        return WithNotes(summary, _notes);
    }

    /// <summary>The first bin at or beyond an x in m; the count of bins if there is none.</summary>
    internal int FirstBinFrom(double x) => Interpolation.FirstAtOrAbove(_x, x);

    /// <summary>The live traces of the bins between two x in m.</summary>
    internal LineTrace[] Between(double fromX, double toX) =>
        Read(FirstBinFrom(fromX - RoundingSlack), FirstBinFrom(toX + RoundingSlack));

    /// <summary>The live traces from one bin up to, but not including, another.</summary>
    internal LineTrace[] Read(int firstBin, int endBin)
    {
        int[] numbers = _order[_starts[firstBin].._starts[endBin]];
        int samples = _source.Time.Count;
        var traces = new List<LineTrace>(numbers.Length);
        var headers = new TraceHeader[LongestRun];
        float[] buffer = ArrayPool<float>.Shared.Rent(LongestRun * samples);

        int done = 0;
        while (done < numbers.Length)
        {
            int first = numbers[done];
            int run = RunLength(numbers.AsSpan(done));
            _source.Read(first, headers.AsSpan(0, run), buffer.AsSpan(0, run * samples));
            for (int k = 0; k < run; k++)
            {
                if (AtDatum(first + k, headers[k].Delay, buffer.AsSpan(k * samples, samples)) is { } trace)
                    traces.Add(trace);
            }
            done += run;
        }

        ArrayPool<float>.Shared.Return(buffer);
        return [.. traces];
    }

    private static int[] BinStarts(int[] order, int[] binOf)
    {
        var changes = Enumerable.Range(1, order.Length - 1).Where(i => binOf[order[i]] != binOf[order[i - 1]]);
        return [0, .. changes, order.Length];
    }

    // How many of the first traces follow one another in the source, and so can be read at once.
    private static int RunLength(ReadOnlySpan<int> numbers)
    {
        int most = Math.Min(numbers.Length, LongestRun);
        int run = 1;
        while (run < most && numbers[run] == numbers[0] + run)
            run++;
        return run;
    }

    // A trace, shifted to the datum along vertical rays of velocity v0; null if it holds only zeros.
    private LineTrace? AtDatum(int number, double delay, ReadOnlySpan<float> samples)
    {
        var station = _stations[number];
        double start = delay - (station.SourceHeight + station.ReceiverHeight) / V0;
        return LineTrace.Of(samples, station, start, Time.Dt, () => Invariant($"Trace {number + 1} of {_source.Name}"));
    }

    private void CheckIsPrestack()
    {
        bool isSingleFold = _order.Length == Count;
        bool isSingleOffset = LongestOffset - ShortestOffset < 1;
        if (!isSingleFold && !isSingleOffset)
            return;

        string found = isSingleFold
            ? "one trace at each midpoint"
            : Invariant($"the offset {LongestOffset:F0} m in every trace");
        throw new AvoException(
            $"{_source.Name} has {found}, so it is a stacked or single-offset section. "
                + $"Prestack traces with a range of offsets are needed."
        );
    }

    private double MeasurePeriod()
    {
        // The places in the first half are mirrored into the second, so that the line's direction changes nothing.
        var firstHalf = Steps
            .ExampleBins(Count, ExampleParts, firstParts: ExampleParts / 2)
            .Select(first => Enumerable.Range(first, Math.Min(BinsInExample, Count - first)));
        var secondHalf = firstHalf.Select(bins => bins.Select(bin => Count - 1 - bin));

        LineTrace[] Traces(IEnumerable<int> bins) => [.. bins.SelectMany(bin => Read(bin, bin + 1))];
        LineTrace[][] examples = [.. firstHalf.Concat(secondHalf).Select(Traces)];
        if (examples.All(traces => traces.Length == 0))
            throw new AvoException($"The traces of {_source.Name} hold only zeros.");
        return DominantPeriod.Of(examples, Time.Dt);
    }
}
