using System.Buffers;
using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>What is not to be taken from a line's headers.</summary>
public sealed record LineOptions
{
    /// <summary>The distance between midpoint bins in m. With no coordinates, it is the distance between CDP numbers.</summary>
    public double? Spacing { get; init; }

    /// <summary>The elevation in m to which uneven ones are corrected, and from which depths count.</summary>
    public double? Datum { get; init; }
}

/// <summary>
/// A 2-D line of traces in any order, binned by midpoint and corrected to a datum. Only the geometry is held: samples are read as they are
/// needed. x runs along the line, and starts from the map x of the first bin.
/// </summary>
public sealed class PrestackLine : IPrintable
{
    private readonly ITraceSource _source;
    private readonly Station[] _stations;
    private readonly int[] _order,
        _starts;
    private readonly double[] _x;
    private readonly TraceHeader[] _bins;
    private readonly List<string> _notes = [];

    /// <summary>Reads the headers. v0 is the velocity at the surface in m/s.</summary>
    public PrestackLine(ITraceSource source, double v0, LineOptions? options = null, Work? work = null)
    {
        (_source, V0) = (source, Guard.Within(v0, 100, 10_000, "The velocity at the surface", "m/s"));
        var geometry = new LineGeometry(source, options ?? new(), work ?? Work.OneCore, _notes);
        (_stations, Spacing, Datum, Time, HasRelief) = (
            geometry.Stations,
            geometry.Spacing,
            geometry.Datum,
            geometry.Time,
            geometry.HasRelief
        );
        _order =
        [
            .. Enumerable
                .Range(0, source.Count)
                .Where(trace => geometry.BinOf[trace] >= 0)
                .OrderBy(trace => geometry.BinOf[trace]),
        ];
        _starts =
        [
            .. Enumerable
                .Range(0, _order.Length + 1)
                .Where(i => i == 0 || i == _order.Length || geometry.BinOf[_order[i]] != geometry.BinOf[_order[i - 1]]),
        ];
        _x = [.. _starts[..^1].Select(i => geometry.FirstX + Spacing * geometry.BinOf[_order[i]])];
        _bins = [.. _starts[..^1].Select(i => geometry.BinHeader(_order[i]))];
        (ShortestOffset, LongestOffset) = (
            2 * _order.Min(trace => Math.Abs(_stations[trace].HalfOffset)),
            2 * _order.Max(trace => Math.Abs(_stations[trace].HalfOffset))
        );
        if (LongestOffset - ShortestOffset < 1 || _order.Length == Count)
            throw new AvoException(
                $"{source.Name} has {(_order.Length == Count ? "one trace at each midpoint" : Invariant($"the offset {LongestOffset:F0} m in every trace"))}, so it is a stacked or single-offset section. Prestack traces with a range of offsets are needed."
            );
        Fold = (int)_starts.Zip(_starts.Skip(1), (a, b) => (double)(b - a)).Median();
        if (Fold < VelocityAnalysis.LowFold)
            _notes.Add(
                Invariant(
                    $"The fold is low: a median of {Counted(Fold, "trace")} at each midpoint. Wider bins would give surer velocities."
                )
            );
        // The same places from both ends, so that the line's direction changes nothing.
        var runs = Enumerable
            .Range(0, 8)
            .Select(i => (2 * i + 1) * Count / 32)
            .Distinct()
            .Select(first => Enumerable.Range(first, Math.Min(3, Count - first)));
        LineTrace[][] examples =
        [
            .. runs.Concat(runs.Select(bins => bins.Select(bin => Count - 1 - bin)))
                .Select(bins => bins.SelectMany(bin => Read(bin, bin + 1)).ToArray()),
        ];
        Period = LineTrace.DominantPeriod(
            examples.Any(some => some.Length > 0)
                ? examples
                : throw new AvoException($"The traces of {source.Name} hold only zeros."),
            Time.Dt
        );
    }

    /// <summary>The velocity at the surface in m/s.</summary>
    public double V0 { get; }

    /// <summary>The times of the sections that are made from it.</summary>
    public TimeAxis Time { get; }

    /// <summary>The x in m of each bin that has traces, increasing.</summary>
    public IReadOnlyList<double> X => _x;

    /// <summary>The number of those bins.</summary>
    public int Count => _starts.Length - 1;

    /// <summary>The distance between bins in m.</summary>
    public double Spacing { get; }

    /// <summary>The median number of traces in a bin.</summary>
    public int Fold { get; }

    /// <summary>The elevation in m at which time and depth are zero.</summary>
    public double Datum { get; }

    /// <summary>The least distance from source to receiver in m.</summary>
    public double ShortestOffset { get; }

    /// <summary>The greatest.</summary>
    public double LongestOffset { get; }

    /// <summary>The dominant period of the traces in s.</summary>
    public double Period { get; }

    /// <summary>What was assumed or corrected.</summary>
    public IReadOnlyList<string> Notes => _notes;

    internal bool HasRelief { get; }

    internal OffsetClasses Offsets =>
        field ??= new(_order.Select(trace => 2.0 * Math.Abs(_stations[trace].HalfOffset)), Fold);

    /// <summary>The radius in m of the Fresnel zone at a two-way time in s, in rock of velocity v0.</summary>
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
        var traces = Read((int)Guard.Within(bin, 0, Count - 1, "The index of the bin"), bin + 1);
        return new(
            [.. traces.Select(trace => _bins[bin] with { Offset = 2 * trace.Station.HalfOffset })],
            Time,
            [.. traces.SelectMany(trace => Enumerable.Range(0, Time.Count).Select(i => trace.At(Time[i] / Time.Dt)))]
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{_source.Name}: {Counted(Count, "midpoint")} from x = {X[0]:F0} to {X[^1]:F0} m, {Spacing:G4} m apart; fold {Fold}; offsets {ShortestOffset:F0} to {LongestOffset:F0} m; {Time}; about {1 / Period:F0} Hz"
            ),
            _notes
        );

    internal int FirstBinFrom(double x) => Interpolation.FirstAtOrAbove(_x, x);

    /// <summary>The live traces of the bins between two x in m.</summary>
    internal LineTrace[] Between(double fromX, double toX) =>
        Read(FirstBinFrom(fromX - 1e-6), FirstBinFrom(toX + 1e-6));

    /// <summary>The live traces from one bin up to, but not including, another.</summary>
    internal LineTrace[] Read(int firstBin, int endBin)
    {
        const int LongestRun = 64;
        var (numbers, samples) = (_order[_starts[firstBin].._starts[endBin]], _source.Time.Count);
        var (traces, headers, buffer) = (
            new List<LineTrace>(numbers.Length),
            new TraceHeader[LongestRun],
            ArrayPool<float>.Shared.Rent(LongestRun * samples)
        );
        for (int i = 0, run; i < numbers.Length; i += run)
        {
            for (run = 1; run < LongestRun && i + run < numbers.Length && numbers[i + run] == numbers[i] + run; )
                run++;
            _source.Read(numbers[i], headers.AsSpan(0, run), buffer.AsSpan(0, run * samples));
            for (int k = 0; k < run; k++)
            {
                var (number, station) = (numbers[i + k], _stations[numbers[i + k]]);
                double start = headers[k].Delay - (station.SourceHeight + station.ReceiverHeight) / V0;
                if (
                    LineTrace.Of(buffer.AsSpan(k * samples, samples), station, start, Time.Dt, () =>
                        Invariant($"Trace {number + 1} of {_source.Name}")
                    ) is
                    { } trace
                )
                    traces.Add(trace);
            }
        }
        ArrayPool<float>.Shared.Return(buffer);
        return [.. traces];
    }
}
