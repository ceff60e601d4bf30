using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>A file of angle gathers or partial stacks, with the angle in degrees in the offset field.</summary>
public sealed class AngleVolume : IPrintable
{
    private const int ExampleCount = 9;

    // Gathers are computed in blocks: about so many, so that threads and ranks can share a small file, but none larger
    // than this, so that memory stays flat in a large one.
    private const int BlocksWanted = 64;
    private const int MostGathersInBlock = 32;

    private static readonly HeaderField[] s_offset = [HeaderField.Offset];
    private readonly Wave _wave;
    private readonly IReadOnlyList<double>? _angles;

    /// <summary>
    /// Wraps the gathers of a file. If angles are given, in radians, each gather has a trace for each, in order.
    /// </summary>
    public AngleVolume(GatherIndex index, Wave wave, IReadOnlyList<double>? angles = null)
    {
        Index = index;
        _wave = wave;
        _angles = angles;
    }

    /// <summary>The gathers as the file has them.</summary>
    public GatherIndex Index { get; }

    /// <summary>The number of gathers.</summary>
    public int Count => Index.Count;

    /// <summary>The angles to keep, in radians; by default all.</summary>
    public (double From, double To)? Range { get; init; }

    /// <summary>Reads one gather. Dead traces become zeros.</summary>
    public AngleGather this[int gather]
    {
        get
        {
            var stored = Index[gather];
            var angles = AnglesOf(gather, stored.Count);
            double[][] traces = new double[stored.Count][];
            for (int i = 0; i < traces.Length; i++)
            {
                traces[i] = stored.Headers[i].IsDead
                    ? new double[stored.Time.Count]
                    : Array.ConvertAll(stored.Trace(i).ToArray(), sample => (double)sample);
            }

            AngleGather whole = new(_wave, angles, stored.Time, traces);
            return Range is { } kept ? whole.Between(kept.From, kept.To) : whole;
        }
    }

    /// <summary>The numbers of a few gathers spread through the file.</summary>
    public int[] Examples()
    {
        int MiddleOf(int part) => (int)((2L * part + 1) * Count / (2 * ExampleCount));
        return [.. Enumerable.Range(0, ExampleCount).Select(MiddleOf).Distinct()];
    }

    /// <summary>
    /// Writes a SEG-Y file to each path, with one trace for each gather under the header of that gather's first trace.
    /// A function makes a gather's traces, on all threads; they are written in order, a batch at a time, so memory
    /// stays flat. Returns how many gathers the function marked as doubtful.
    /// </summary>
    public int Map(
        IReadOnlyList<string> paths,
        TimeAxis time,
        Func<int, (IReadOnlyList<double[]> Traces, bool Doubtful)> traces,
        Work work
    )
    {
        // Checkpoints hold this result under the name of its type.
        (float[][] Traces, bool Doubtful) InSinglePrecision(int gather)
        {
            var made = traces(gather);
            return ([.. made.Traces.Select(ToFloats)], made.Doubtful);
        }

        int doubtful = 0;
        void AddTraces(IReadOnlyList<SeismicWriter> writers)
        {
            int block = Math.Clamp(Count / BlocksWanted, 1, MostGathersInBlock);
            foreach (var (gather, result) in work.PiecesInOrder("gathers", Count, block, InSinglePrecision).Index())
            {
                if (result.Doubtful)
                    doubtful++;
                foreach (var (writer, trace) in writers.Zip(result.Traces))
                {
                    if (!Files.IsNowhere(paths[0]))
                        writer.AddLike(Index.File, Index.Traces(gather)[0], trace, time.Start);
                }
            }
        }

        SeismicWriter.Write(paths, time, TextHeaderOf, AddTraces, Index.File.Feet);
        return doubtful;
    }

    /// <inheritdoc/>
    public override string ToString() => $"{_wave}: {Index}";

    private static float[] ToFloats(double[] trace) => Array.ConvertAll(trace, value => (float)value);

    private string TextHeaderOf(string path) =>
        $"Written by Avo.Dsl: {Path.GetFileNameWithoutExtension(path)} in SI, "
        + $"from {Path.GetFileName(Index.File.Path)}.";

    /// <summary>The angles of a gather's traces in radians: those given, else those in the offset field.</summary>
    private IReadOnlyList<double> AnglesOf(int gather, int traceCount)
    {
        var file = Index.File;
        if (_angles is not null)
        {
            string what = Invariant($"For gather {gather + 1} of {file.Path}, the list of angles");
            Guard.Length(_angles.Count, traceCount, what);
            return _angles;
        }

        double[] degrees = Array.ConvertAll(Index.Traces(gather), trace => (double)file.Fields(trace, s_offset)[0]);
        CheckAreAngles(degrees, file.Path);
        return Array.ConvertAll(degrees, double.DegreesToRadians);
    }

    private static void CheckAreAngles(double[] degrees, string path)
    {
        if (degrees.Any(value => value is < 0 or >= 90))
        {
            throw new AvoException(
                $"The offset field of {path} runs from {degrees.Min()} to {degrees.Max()}, "
                    + $"so it holds offsets, not angles in degrees. Convert them with Gather.toAngles; "
                    + $"or name the field of the angles with --fields offset=BYTE; or list them with --trace-angles."
            );
        }
        if (degrees.Length > 1 && degrees.Min() == degrees.Max())
        {
            throw new AvoException(
                $"All {degrees.Length} traces of a gather in {path} have {degrees[0]} in the offset field, "
                    + $"where their angles should be. "
                    + $"Name the field with --fields offset=BYTE, or list them with --trace-angles."
            );
        }
    }
}
