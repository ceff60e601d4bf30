using System.Buffers;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>Sums the traces within the aperture into a few image columns. Traces stream past in small batches, and the lanes of a vector hold depths.</summary>
internal sealed class KirchhoffSum<T>(MigrationPlan plan, TravelTimes times, MigrationFilters filters) where T : unmanaged, IFloats<T>
{
    private const int Batch = 96, BatchBins = 12;
    private const float Taper = 0.17f;
    private readonly float[] _scratch = new float[Floats.Widest];
    private readonly int _traceStride = Floats.Whole(plan.Line.Time.Count + 2 * LineTrace.Margin), _rows = plan.Rows, _stride = plan.Stride;

    /// <summary>For each column its stack, and if it is one of those asked for, then a trace for each class of offset.</summary>
    public float[][][] Run(int[] columns, Func<int, bool> keepsGather)
    {
        var (line, size) = (plan.Line, plan.Fields * _rows * _stride);
        var classes = line.Offsets;
        float[] tables = ArrayPool<float>.Shared.Rent(size * columns.Length + Floats.Widest), filtered = new float[Batch * MigrationFilters.Levels * _traceStride];
        int origin = Floats.AlignedStart(tables);
        foreach (var (i, column) in columns.Index())
            times.Fill(plan.X(column), tables.AsSpan(origin + i * size, size));
        times.Forget(plan.X(columns[0]) - columns.Length * line.Spacing);
        float[][][] image = Array.ConvertAll(columns, column => Enumerable.Range(0, keepsGather(column) ? classes.Offsets.Length + 1 : 1).Select(_ => new float[_stride]).ToArray());

        int first = line.FirstBinFrom(plan.X(columns[0]) - plan.Aperture), end = line.FirstBinFrom(plan.X(columns[^1]) + plan.Aperture);
        // Traces that are close in both midpoint and offset share rows of the tables, which then stay in the cache.
        foreach (var batch in Enumerable.Range(first, end - first).Chunk(BatchBins).SelectMany(bins => line.Read(bins[0], bins[^1] + 1).OrderBy(trace => trace.Station.HalfOffset).Chunk(Batch)))
        {
            int[] kinds = Array.ConvertAll(batch, classes.Of);
            foreach (var (k, trace) in batch.Index())
                filters.Apply<T>(trace, ref filtered[k * MigrationFilters.Levels * _traceStride], _traceStride);
            for (int i = 0; i < columns.Length; i++)
            {
                for (int k = 0; k < batch.Length; k++)
                {
                    // Each trace stands for its share of the length of its section.
                    double distance = plan.X(columns[i]) - batch[k].Station.Midpoint, edge = (1 - Math.Abs(distance) / plan.Aperture) / 0.15;
                    double scale = line.Spacing * line.Count / classes.Traces[kinds[k]] * Math.Min(edge, 1) / (image[i].Length > 1 ? 1 : classes.Offsets.Length);
                    if (edge > 0)
                        Add(ref tables[origin + i * size], batch[k], distance, ref filtered[k * MigrationFilters.Levels * _traceStride], (float)scale, ref image[i][image[i].Length > 1 ? kinds[k] + 1 : 0][0]);
                }
            }
        }
        ArrayPool<float>.Shared.Return(tables);
        foreach (var gather in image.Where(traces => traces.Length > 1))
            gather[0] = [.. Enumerable.Range(0, _stride).Select(depth => gather.Skip(1).Average(trace => trace[depth]))];
        return Array.ConvertAll(image, traces => Array.ConvertAll(traces, trace => trace[..plan.Depths]));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Add(ref float table, LineTrace trace, double distance, ref float filtered, float scale, ref float image)
    {
        double source = (distance + trace.Station.HalfOffset) / plan.Step + plan.HalfRows, receiver = (distance - trace.Station.HalfOffset) / plan.Step + plan.HalfRows;
        nint field = _rows * _stride, stride = _stride, nearS = (int)(source + 0.5) * stride, nearG = (int)(receiver + 0.5) * stride;
        ref float s = ref Unsafe.Add(ref table, (int)source * stride), g = ref Unsafe.Add(ref table, (int)receiver * stride), angles = ref Unsafe.Add(ref table, TravelTimes.Angle * field);
        T shareS = (float)(source - (int)source), shareG = (float)(receiver - (int)receiver), start = trace.Start - LineTrace.Margin, size = plan.Options.Weighted ? scale / (float)plan.Line.V0 : scale;
        T steepest = (float)plan.Options.SteepestDip / Taper, widest = (float)plan.Options.WidestAngle / Taper, fall = -0.5f / Taper, latest = trace.Padded.Length - LineTrace.Margin + Floats.Widest;
        float perTrace = (float)(plan.Line.Spacing / plan.Step);
        bool weighted = plan.Options.Weighted;
        ref float scratch = ref _scratch[0];
        for (nint i = 0; i < stride; i += T.Count)
        {
            T fromS = Floats.Load<T>(ref angles, nearS + i), fromG = Floats.Load<T>(ref angles, nearG + i), dip = fromS + fromG, opening = fromS - fromG;
            T weight = T.Min(T.Min(T.MultiplyAdd(T.Max(dip, 0 - dip), fall, steepest), T.MultiplyAdd(T.Max(opening, 0 - opening), fall, widest)), 1);
            if (T.AllAtLeast(0, weight))
                continue;
            T timeS = Floats.Load<T>(ref s, i), timeG = Floats.Load<T>(ref g, i), slopeS = Floats.Load<T>(ref s, stride + i) - timeS, slopeG = Floats.Load<T>(ref g, stride + i) - timeG;
            T positions = T.Min(T.Max(T.MultiplyAdd(slopeS, shareS, timeS) + T.MultiplyAdd(slopeG, shareG, timeG) - start, 2), latest);
            weight = T.Max(weight, 0) * size;
            if (weighted)
                weight *= Weight(ref Unsafe.Add(ref table, i), nearS, nearG, field);
            ref float samples = ref Unsafe.Add(ref filtered, _traceStride * filters.LevelFor(Math.Abs(T.Permute(slopeS + slopeG, T.Count / 2).First) * perTrace));
            int whole = float.ConvertToIntegerNative<int>(positions.First) - 2;
            T ahead = positions - whole;
            T value = T.AllAtLeast(T.Min(ahead, 2 * T.Count - 1.01f - ahead), 0) ? T.InterpolateWide(ref Unsafe.Add(ref samples, whole), ahead) : Gathered(ref samples, positions, ref scratch);
            Floats.Store(T.MultiplyAdd(value, weight, Floats.Load<T>(ref image, i)), ref image, i);
        }
    }

    // The 2.5-D common-offset weight times v0: √(σs + σg) (cos s √(Qg/Qs) + cos g √(Qs/Qg)).
    [MethodImpl(AggressiveInlining)]
    private static T Weight(ref float table, nint s, nint g, nint field) =>
        T.Sqrt(Floats.Load<T>(ref table, TravelTimes.Sigma * field + s) + Floats.Load<T>(ref table, TravelTimes.Sigma * field + g))
        * T.MultiplyAdd(Floats.Load<T>(ref table, TravelTimes.Lean * field + s), Floats.Load<T>(ref table, TravelTimes.Root * field + g),
            Floats.Load<T>(ref table, TravelTimes.Lean * field + g) * Floats.Load<T>(ref table, TravelTimes.Root * field + s));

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
