using System.Buffers;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>Sums the traces within the aperture into a few image columns. Traces stream past in small batches, and the lanes of a vector hold depths.</summary>
internal sealed class KirchhoffSum<T>(MigrationPlan plan, TravelTimes times, MigrationFilters filters)
    where T : unmanaged, IFloats<T>
{
    private const int Batch = 96,
        BatchBins = 12;
    private const float Taper = 0.17f;

    // The lists of one trace at one column, with a value for each level of the tables.
    private const int Positions = 0,
        Weights = 1,
        RunTimes = 2,
        RunIndices = 3,
        Copies = 4,
        Lists = 5;

    private readonly int _traceStride = Floats.Whole(plan.Samples + 2 * LineTrace.Margin),
        _rows = plan.Rows,
        _stride = plan.Stride,
        _levels = Floats.Whole(plan.Levels);
    private readonly float[] _scratch = new float[Floats.Widest];
    private readonly float _steepest = (float)plan.Options.SteepestDip,
        _widest = (float)plan.Options.WidestAngle,
        _perTrace = (float)(plan.Line.Spacing / plan.Step);
    private readonly bool _weighted = plan.Options.Weighted;

    /// <summary>For each column its stack, and if it is one of those asked for, then a trace for each class of offset.</summary>
    [MethodImpl(AggressiveOptimization)]
    public float[][][] Run(int[] columns, Func<int, bool> keepsGather)
    {
        var (line, classes, size, copies) = (
            plan.Line,
            plan.Line.Offsets,
            plan.Fields * _rows * _levels,
            MigrationFilters.Levels * _traceStride
        );
        float[] lists = new float[Lists * _levels + 2 * Floats.Widest];
        float[] tables = ArrayPool<float>.Shared.Rent(size * columns.Length + Floats.Widest),
            filtered = ArrayPool<float>.Shared.Rent(Batch * copies + Floats.Widest);
        filtered.AsSpan().Clear();
        int origin = Floats.AlignedStart(tables),
            firstTrace = Floats.AlignedStart(filtered);
        ref float list = ref lists[Floats.AlignedStart(lists)];
        foreach (var (i, column) in columns.Index())
            times.Fill(plan.X(column), tables.AsSpan(origin + i * size, size));
        times.Forget(plan.X(columns[0]) - columns.Length * line.Spacing);
        float[][][] image = Array.ConvertAll(columns, column =>
            Enumerable
                .Range(0, keepsGather(column) ? classes.Offsets.Length + 1 : 1)
                .Select(_ => new float[_stride])
                .ToArray()
        );

        int first = line.FirstBinFrom(plan.X(columns[0]) - plan.Aperture),
            end = line.FirstBinFrom(plan.X(columns[^1]) + plan.Aperture);
        double perStep = 1 / plan.Step,
            perAperture = 1 / plan.Aperture,
            middle = plan.HalfRows;
        // Traces that are close in both midpoint and offset share rows of the tables, which then stay in the cache.
        foreach (
            var batch in Enumerable
                .Range(first, end - first)
                .Chunk(BatchBins)
                .SelectMany(bins =>
                    line.Read(bins[0], bins[^1] + 1)
                        .OrderBy(trace => trace.Station.HalfOffset)
                        .Select(filters.Thinned)
                        .Chunk(Batch)
                )
        )
        {
            int[] kinds = Array.ConvertAll(batch, classes.Of);
            // Each trace stands for its share of the length of its section.
            double[] shares = Array.ConvertAll(kinds, kind =>
                line.Spacing * line.Count / classes.Traces[kind] / (_weighted ? line.V0 : 1)
            );
            foreach (var (k, trace) in batch.Index())
                filters.Apply<T>(trace, ref filtered[firstTrace + k * copies], _traceStride);
            for (int i = 0; i < columns.Length; i++)
            {
                ref float table = ref tables[origin + i * size];
                var (x, isGather) = (plan.X(columns[i]), image[i].Length > 1);
                double weight = isGather ? 1 : 1.0 / classes.Offsets.Length;
                for (int k = 0; k < batch.Length; k++)
                {
                    double distance = x - batch[k].Station.Midpoint,
                        half = batch[k].Station.HalfOffset,
                        edge = (1 - Math.Abs(distance) * perAperture) * (1 / 0.15);
                    if (edge <= 0)
                        continue;
                    Locate(
                        ref table,
                        (distance + half) * perStep + middle,
                        (distance - half) * perStep + middle,
                        batch[k].Start,
                        (float)(shares[k] * weight * double.MinNative(edge, 1)),
                        ref list
                    );
                    Add(ref list, ref filtered[firstTrace + k * copies], ref image[i][isGather ? kinds[k] + 1 : 0][0]);
                }
            }
        }
        ArrayPool<float>.Shared.Return(tables);
        ArrayPool<float>.Shared.Return(filtered);
        foreach (var gather in image.Where(traces => traces.Length > 1))
            gather[0] =
            [
                .. Enumerable.Range(0, _stride).Select(depth => gather.Skip(1).Average(trace => trace[depth])),
            ];
        return Array.ConvertAll(image, traces => Array.ConvertAll(traces, trace => trace[..plan.Depths]));
    }

    // Fills the lists of a trace whose source and receiver lie between rows of the table. Knowing ahead where it is read lets the processor overlap the reads.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Locate(ref float table, double source, double receiver, float start, float scale, ref float lists)
    {
        static nint Row(double place) => double.ConvertToIntegerNative<int>(place);
        nint levels = _levels,
            field = _rows * levels,
            s = Row(source) * levels,
            g = Row(receiver) * levels,
            nearS = Row(source + 0.5) * levels,
            nearG = Row(receiver + 0.5) * levels;
        T shareS = (float)(source - Math.Floor(source)),
            shareG = (float)(receiver - Math.Floor(receiver)),
            first = start - LineTrace.Margin,
            latest = _traceStride - 3 * Floats.Widest;
        T steepest = _steepest * (1 / Taper),
            widest = _widest * (1 / Taper),
            size = scale,
            copy = _traceStride;
        for (nint i = 0; i < levels; i += T.Count)
        {
            ref float time = ref Unsafe.Add(ref table, i),
                angle = ref Unsafe.Add(ref time, TravelTimes.Angle * field),
                list = ref Unsafe.Add(ref lists, i);
            T timeS = Floats.Load<T>(ref time, s),
                timeG = Floats.Load<T>(ref time, g),
                slopeS = Floats.Load<T>(ref time, s + levels) - timeS,
                slopeG = Floats.Load<T>(ref time, g + levels) - timeG;
            T positions = T.Min(
                    T.Max(T.MultiplyAdd(slopeS, shareS, timeS) + T.MultiplyAdd(slopeG, shareG, timeG) - first, 0),
                    latest
                ),
                run = T.Floor(positions);
            T fromS = Floats.Load<T>(ref angle, nearS),
                fromG = Floats.Load<T>(ref angle, nearG);
            T weight =
                T.Max(
                    T.Min(
                        T.Min(
                            T.MultiplyAdd(T.Abs(fromS + fromG), -0.5f / Taper, steepest),
                            T.MultiplyAdd(T.Abs(fromS - fromG), -0.5f / Taper, widest)
                        ),
                        1
                    ),
                    0
                ) * size;
            Floats.Store(positions, ref list, Positions * levels);
            Floats.Store(
                _weighted ? weight * Weight(ref time, nearS, nearG, field) : weight,
                ref list,
                Weights * levels
            );
            Floats.Store(run, ref list, RunTimes * levels);
            Floats.Store(T.AsIndices(run), ref list, RunIndices * levels);
            Floats.Store(
                T.AsIndices(filters.LevelFor(T.Abs(slopeS + slopeG) * _perTrace) * copy),
                ref list,
                Copies * levels
            );
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Add(ref float lists, ref float filtered, ref float image)
    {
        T places = T.Indices * (1f / MigrationPlan.Coarsening),
            before = T.Floor(places),
            after = before + 1,
            share = places - before;
        nint levels = _levels,
            stride = _stride,
            step = T.Count / MigrationPlan.Coarsening;
        ref float scratch = ref _scratch[0];
        for (nint i = 0; i < stride; i += T.Count, lists = ref Unsafe.Add(ref lists, step))
        {
            T weight = Between(Floats.Load<T>(ref lists, Weights * levels), before, after, share);
            if (T.AllAtLeast(0, weight))
                continue;
            T positions = Between(Floats.Load<T>(ref lists, Positions * levels), before, after, share),
                ahead = positions - Unsafe.Add(ref lists, RunTimes * levels);
            ref float samples = ref Unsafe.Add(
                ref filtered,
                Unsafe.As<float, uint>(ref Unsafe.Add(ref lists, Copies * levels + step / 2))
            );
            T value = T.AllAtLeast(T.Count - 0.505f, T.Abs(ahead - (T.Count - 0.505f)))
                ? T.InterpolateWide(
                    ref Unsafe.Add(ref samples, Unsafe.As<float, uint>(ref Unsafe.Add(ref lists, RunIndices * levels))),
                    ahead
                )
                : Gathered(ref samples, positions, ref scratch);
            Floats.Store(T.MultiplyAdd(value, weight, Floats.Load<T>(ref image, i)), ref image, i);
        }
    }

    // From the levels of a list to the depths between them.
    [MethodImpl(AggressiveInlining)]
    private static T Between(T values, T before, T after, T share) =>
        T.Permute(values, before) is var first
            ? T.MultiplyAdd(T.Permute(values, after) - first, share, first)
            : default;

    // The 2.5-D common-offset weight times v0: √(σs + σg) (cos s √(Qg/Qs) + cos g √(Qs/Qg)).
    [MethodImpl(AggressiveInlining)]
    private static T Weight(ref float table, nint s, nint g, nint field) =>
        T.Sqrt(
            Floats.Load<T>(ref table, TravelTimes.Sigma * field + s)
                + Floats.Load<T>(ref table, TravelTimes.Sigma * field + g)
        )
        * T.MultiplyAdd(
            Floats.Load<T>(ref table, TravelTimes.Lean * field + s),
            Floats.Load<T>(ref table, TravelTimes.Root * field + g),
            Floats.Load<T>(ref table, TravelTimes.Lean * field + g)
                * Floats.Load<T>(ref table, TravelTimes.Root * field + s)
        );

    // A call here would make the loop keep its vectors on the stack.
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
}
