using System.Buffers;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// Sums the traces within the aperture into a few image columns: I(x, z) = Σ w u(τs + τg), with u the filtered trace
/// and τs and τg the times from its source and its receiver. Traces stream past in small batches, and the lanes of a
/// vector hold depths.
/// </summary>
internal sealed class KirchhoffSum<T>(MigrationPlan plan, TravelTimes times, MigrationFilters filters)
    where T : unmanaged, IFloats<T>
{
    // Traces that are close in both midpoint and offset share rows of the tables, which then stay in the cache. So a
    // batch takes neighbouring offsets from a few bins.
    private const int TracesInBatch = 96;
    private const int BinsInBatch = 12;

    // Weights fall to zero over this many radians before the limits of dip and angle, and over this share of the
    // aperture before its edge.
    private const float AngleTaper = 0.17f;
    private const double ApertureTaper = 0.15;

    // The lists of one trace at one column, each with a value for each level of the tables: where the trace is read, in
    // samples; its weight; the whole sample before that, as a float and as an index; and the start of its filtered
    // copy.
    private const int Positions = 0;
    private const int Weights = 1;
    private const int RunTimes = 2;
    private const int RunIndices = 3;
    private const int CopyStarts = 4;
    private const int Lists = 5;

    // A run of two vectors serves positions from 0 to below 2 × Count − 1: within Count less this of its middle.
    private const float RunInset = 0.505f;

    private readonly int _traceStride = Floats.Whole(plan.Samples + 2 * LineTrace.Margin);
    private readonly int _rows = plan.Rows;
    private readonly int _stride = plan.Stride;
    private readonly int _levels = Floats.Whole(plan.Levels);
    private readonly float[] _lists = new float[Lists * Floats.Whole(plan.Levels) + 2 * Floats.Widest];
    private readonly float[] _scratch = new float[Floats.Widest];
    private readonly float _steepest = (float)plan.Options.SteepestDip;
    private readonly float _widest = (float)plan.Options.WidestAngle;
    private readonly float _rowsPerTrace = (float)(plan.Line.Spacing / plan.Step);
    private readonly bool _weighted = plan.Options.Weighted;

    /// <summary>
    /// For each column its stack, and if it is one of those asked for, then a trace for each class of offset.
    /// </summary>
    public float[][][] Run(int[] columns, Func<int, bool> keepsGather)
    {
        using var tables = new Slots(columns.Length, plan.Fields * _rows * _levels);
        foreach (var (i, column) in columns.Index())
            times.Fill(plan.X(column), tables[i]);
        times.Forget(plan.X(columns[0]) - columns.Length * plan.Line.Spacing);

        using var filtered = new Slots(TracesInBatch, MigrationFilters.Copies * _traceStride);
        filtered.Clear();
        float[][][] image = Array.ConvertAll(columns, column => EmptyTraces(keepsGather(column)));
        foreach (var traces in Batches(columns))
        {
            var batch = Prepared(traces, filtered);
            for (int i = 0; i < columns.Length; i++)
                AddBatch(batch, plan.X(columns[i]), ref tables[i][0], image[i]);
        }

        foreach (var gather in image.Where(traces => traces.Length > 1))
            gather[0] = Mean(gather[1..]);
        return Array.ConvertAll(image, traces => Array.ConvertAll(traces, trace => trace[..plan.Depths]));
    }

    // From the levels of a list to the depths between them.
    [MethodImpl(AggressiveInlining)]
    private static T Between(T values, T before, T after, T share)
    {
        T first = T.Permute(values, before);
        return T.MultiplyAdd(T.Permute(values, after) - first, share, first);
    }

    // The 2.5-D common-offset weight times v0: √(σs + σg) (cos s √(Qg/Qs) + cos g √(Qs/Qg)), with the cosines of the
    // rays at the source s and the receiver g. After Bleistein (1987) and Schleicher and others (1993).
    [MethodImpl(AggressiveInlining)]
    private static T AmplitudeWeight(ref float table, nint s, nint g, nint field)
    {
        T sigmaS = Floats.Load<T>(ref table, TravelTimes.Sigma * field + s);
        T sigmaG = Floats.Load<T>(ref table, TravelTimes.Sigma * field + g);
        T rootS = Floats.Load<T>(ref table, TravelTimes.RootQ * field + s);
        T rootG = Floats.Load<T>(ref table, TravelTimes.RootQ * field + g);
        T cosOverRootS = Floats.Load<T>(ref table, TravelTimes.CosOverRootQ * field + s);
        T cosOverRootG = Floats.Load<T>(ref table, TravelTimes.CosOverRootQ * field + g);
        return T.Sqrt(sigmaS + sigmaG) * T.MultiplyAdd(cosOverRootS, rootG, cosOverRootG * rootS);
    }

    // Linear interpolation, lane by lane. A call here would make the loop keep its vectors on the stack.
    [MethodImpl(AggressiveInlining)]
    private static T Gathered(ref float samples, T positions, ref float scratch)
    {
        Floats.Store(positions, ref scratch, 0);
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref float position = ref Unsafe.Add(ref scratch, lane);
            int whole = float.ConvertToIntegerNative<int>(position);
            position = float.Lerp(Unsafe.Add(ref samples, whole), Unsafe.Add(ref samples, whole + 1), position - whole);
        }
        return Floats.Load<T>(ref scratch, 0);
    }

    private float[][] EmptyTraces(bool withGather)
    {
        int count = withGather ? 1 + plan.Line.Offsets.Offsets.Length : 1;
        return [.. Enumerable.Range(0, count).Select(_ => new float[_stride])];
    }

    private float[] Mean(float[][] traces) =>
        [.. Enumerable.Range(0, _stride).Select(depth => traces.Average(trace => trace[depth]))];

    private IEnumerable<LineTrace[]> Batches(int[] columns)
    {
        var line = plan.Line;
        int first = line.FirstBinFrom(plan.X(columns[0]) - plan.Aperture);
        int end = line.FirstBinFrom(plan.X(columns[^1]) + plan.Aperture);
        for (int bin = first; bin < end; bin += BinsInBatch)
        {
            var byOffset = line.Read(bin, Math.Min(bin + BinsInBatch, end)).OrderBy(trace => trace.Station.HalfOffset);
            foreach (var batch in byOffset.Select(filters.Thinned).Chunk(TracesInBatch))
                yield return batch;
        }
    }

    private Batch Prepared(LineTrace[] traces, Slots filtered)
    {
        var line = plan.Line;
        int[] classes = Array.ConvertAll(traces, line.Offsets.Of);

        // Each trace stands for its share of the length of its section. The amplitude weight has a v0 to be taken out.
        double length = line.Spacing * line.Count;
        double divisor = _weighted ? line.V0 : 1;
        double[] shares = Array.ConvertAll(classes, kind => length / line.Offsets.Traces[kind] / divisor);

        foreach (var (k, trace) in traces.Index())
            filters.Apply<T>(trace, ref filtered[k][0], _traceStride);
        return new(traces, classes, shares, filtered);
    }

    // Adds a batch to the column at an x: to its stack, or if it keeps a gather, to the trace of each offset.
    [MethodImpl(AggressiveOptimization)]
    private void AddBatch(Batch batch, double x, ref float table, float[][] column)
    {
        ref float lists = ref _lists[Floats.AlignedStart(_lists)];
        bool isGather = column.Length > 1;
        double perClass = isGather ? 1 : 1.0 / plan.Line.Offsets.Offsets.Length;
        double perStep = 1 / plan.Step;
        double perAperture = 1 / plan.Aperture;
        double middleRow = plan.HalfRows;
        for (int k = 0; k < batch.Traces.Length; k++)
        {
            var trace = batch.Traces[k];
            double distance = x - trace.Station.Midpoint;
            double taper = (1 - Math.Abs(distance) * perAperture) * (1 / ApertureTaper);
            if (taper <= 0)
                continue;

            double half = trace.Station.HalfOffset;
            double sourceRow = (distance + half) * perStep + middleRow;
            double receiverRow = (distance - half) * perStep + middleRow;
            float scale = (float)(batch.Shares[k] * perClass * double.MinNative(taper, 1));
            FillLists(ref table, sourceRow, receiverRow, trace.Start, scale, ref lists);

            float[] target = column[isGather ? 1 + batch.Classes[k] : 0];
            AddTrace(ref lists, ref batch.Filtered[k][0], ref target[0]);
        }
    }

    // Fills the lists of a trace whose source (S) and receiver (G) lie between rows of the table. Knowing ahead where
    // it is read lets the processor overlap the reads.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FillLists(ref float table, double source, double receiver, float start, float scale, ref float lists)
    {
        static nint Row(double place) => double.ConvertToIntegerNative<int>(place);

        // Times are interpolated between two rows. The other fields come from the nearest.
        nint levels = _levels;
        nint field = _rows * levels;
        nint rowS = Row(source) * levels;
        nint rowG = Row(receiver) * levels;
        nint nearS = Row(source + 0.5) * levels;
        nint nearG = Row(receiver + 0.5) * levels;
        T shareS = (float)(source - Math.Floor(source));
        T shareG = (float)(receiver - Math.Floor(receiver));

        T firstTime = start - LineTrace.Margin;
        T lastPosition = _traceStride - 3 * Floats.Widest;
        T steepest = _steepest * (1 / AngleTaper);
        T widest = _widest * (1 / AngleTaper);
        T scales = scale;
        T copyStride = _traceStride;
        for (nint i = 0; i < levels; i += T.Count)
        {
            ref float time = ref Unsafe.Add(ref table, i);
            T timeS = Floats.Load<T>(ref time, rowS);
            T timeG = Floats.Load<T>(ref time, rowG);
            T slopeS = Floats.Load<T>(ref time, rowS + levels) - timeS;
            T slopeG = Floats.Load<T>(ref time, rowG + levels) - timeG;
            T twoWay = T.MultiplyAdd(slopeS, shareS, timeS) + T.MultiplyAdd(slopeG, shareG, timeG);
            T positions = T.Min(T.Max(twoWay - firstTime, 0), lastPosition);
            T run = T.Floor(positions);

            // The dip is half the sum of the two rays' angles, and the angle of reflection half their difference.
            ref float angle = ref Unsafe.Add(ref time, TravelTimes.Angle * field);
            T angleS = Floats.Load<T>(ref angle, nearS);
            T angleG = Floats.Load<T>(ref angle, nearG);
            T dipTaper = T.MultiplyAdd(T.Abs(angleS + angleG), -0.5f / AngleTaper, steepest);
            T stretchTaper = T.MultiplyAdd(T.Abs(angleS - angleG), -0.5f / AngleTaper, widest);
            T weight = T.Max(T.Min(T.Min(dipTaper, stretchTaper), 1), 0) * scales;
            if (_weighted)
                weight *= AmplitudeWeight(ref time, nearS, nearG, field);

            ref float list = ref Unsafe.Add(ref lists, i);
            Floats.Store(positions, ref list, Positions * levels);
            Floats.Store(weight, ref list, Weights * levels);
            Floats.Store(run, ref list, RunTimes * levels);
            Floats.Store(T.AsIndices(run), ref list, RunIndices * levels);

            T copy = filters.CopyFor(T.Abs(slopeS + slopeG) * _rowsPerTrace);
            Floats.Store(T.AsIndices(copy * copyStride), ref list, CopyStarts * levels);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddTrace(ref float lists, ref float filtered, ref float image)
    {
        // For each lane of depth: the levels above and below it, and its share of the way between them.
        T places = T.Indices * (1f / MigrationPlan.Coarsening);
        T before = T.Floor(places);
        T after = before + 1;
        T share = places - before;

        nint levels = _levels;
        nint stride = _stride;
        nint levelsInVector = T.Count / MigrationPlan.Coarsening;
        ref float scratch = ref _scratch[0];
        for (nint i = 0; i < stride; i += T.Count, lists = ref Unsafe.Add(ref lists, levelsInVector))
        {
            T weight = Between(Floats.Load<T>(ref lists, Weights * levels), before, after, share);
            if (T.AllAtLeast(0, weight))
                continue;

            T positions = Between(Floats.Load<T>(ref lists, Positions * levels), before, after, share);
            T inRun = positions - Unsafe.Add(ref lists, RunTimes * levels);

            // The middle level chooses the filtered copy for the whole vector.
            ref float copyStart = ref Unsafe.Add(ref lists, CopyStarts * levels + levelsInVector / 2);
            ref float samples = ref Unsafe.Add(ref filtered, Unsafe.As<float, uint>(ref copyStart));
            T value;
            if (T.AllAtLeast(T.Count - RunInset, T.Abs(inRun - (T.Count - RunInset))))
            {
                uint runIndex = Unsafe.As<float, uint>(ref Unsafe.Add(ref lists, RunIndices * levels));
                value = T.InterpolateWide(ref Unsafe.Add(ref samples, runIndex), inRun);
            }
            else
            {
                value = Gathered(ref samples, positions, ref scratch);
            }
            Floats.Store(T.MultiplyAdd(value, weight, Floats.Load<T>(ref image, i)), ref image, i);
        }
    }

    /// <summary>Some traces, with each one's class of offset, share of its section, and filtered copies.</summary>
    private sealed record Batch(LineTrace[] Traces, int[] Classes, double[] Shares, Slots Filtered);

    /// <summary>Equal stretches of one rented array, aligned for vectors.</summary>
    private sealed class Slots : IDisposable
    {
        private readonly float[] _array;
        private readonly int _origin;
        private readonly int _size;

        public Slots(int count, int size)
        {
            _array = ArrayPool<float>.Shared.Rent(count * size + Floats.Widest);
            _origin = Floats.AlignedStart(_array);
            _size = size;
        }

        public Span<float> this[int slot]
        {
            [MethodImpl(AggressiveInlining)]
            get => _array.AsSpan(_origin + slot * _size, _size);
        }

        public void Clear() => Array.Clear(_array);

        public void Dispose() => ArrayPool<float>.Shared.Return(_array);
    }
}
