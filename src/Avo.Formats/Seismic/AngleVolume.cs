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

    /// <summary>What was assumed of the file and of its gathers, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes => Index.Notes;

    /// <summary>The angles to keep, in radians; by default all.</summary>
    public (double From, double To)? Range { get; init; }

    /// <summary>Reads one gather. Dead traces become zeros.</summary>
    public AngleGather this[int gather]
    {
        get
        {
            var stored = Index[gather];
            var angles = AnglesOf(gather, stored);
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
    /// Writes a SEG-Y file to each path, with one trace for each gather under the header of its first live trace.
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
                if (Files.IsNowhere(paths[0]))
                    continue;

                int like = Index.FirstLiveTrace(gather);
                var header = Index.FirstHeader(gather) with { Delay = time.Start };
                foreach (var (writer, trace) in writers.Zip(result.Traces))
                    writer.AddLike(Index.File, like, Index.IsByBin ? header : header.OnLine(), trace);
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
    private IReadOnlyList<double> AnglesOf(int gather, Gather stored)
    {
        var file = Index.File;
        if (_angles is not null)
        {
            string what = Invariant($"For gather {gather + 1} of {file.Path}, the list of angles");
            Guard.Length(_angles.Count, stored.Count, what);
            return _angles;
        }

        int[] traces = Index.Traces(gather);
        double[] degrees = Array.ConvertAll(traces, file.StoredOffset);
        double[] ofLive = [.. degrees.Where((_, i) => !stored.Headers[i].IsDead)];
        CheckAreAngles(ofLive, traces);
        CheckIsOnePlace(ofLive, traces);

        // A dead trace may have anything in its header, and its angle is not used.
        return Array.ConvertAll(degrees, value => IsAngle(value) ? double.DegreesToRadians(value) : 0);
    }

    private static bool IsAngle(double degrees) => degrees is >= 0 and < 90;

    private void CheckAreAngles(double[] degrees, int[] traces)
    {
        string path = Index.File.Path;
        string Advice() => new GatherClues(Index.File, traces).AdviceOnAngles();
        if (!degrees.All(IsAngle))
        {
            throw new AvoException(
                $"The offset field of {path} runs from {degrees.Min()} to {degrees.Max()}, "
                    + $"so it holds offsets, not angles in degrees. Convert them with Gather.toAngles; "
                    + $"or name the field of the angles with --fields offset=BYTE:TYPE:SCALE; "
                    + $"or list them with --trace-angles.{Advice()}"
            );
        }
        if (degrees.Length > 1 && degrees.Min() == degrees.Max())
        {
            throw new AvoException(
                $"All {degrees.Length} traces of a gather in {path} have {degrees[0]} in the offset field, "
                    + $"where their angles should be. "
                    + $"Name the field with --fields offset=BYTE:TYPE:SCALE, "
                    + $"or list them with --trace-angles.{Advice()}"
            );
        }
    }

    // Angles may repeat at one place, as in sectors of azimuth, but more often the key has merged several.
    private void CheckIsOnePlace(double[] degrees, int[] traces)
    {
        if (Index.IsByBin || Index.File.LinesWereGiven || degrees.Distinct().Count() == degrees.Length)
            return;

        var clues = new GatherClues(Index.File, traces);
        if (clues.HasSeveralPlaces || clues.PartingFields().Any())
        {
            throw new AvoException(
                $"A gather by {Index.KeyName} of {Index.File.Path} has each angle more than once, so it seems to hold "
                    + $"several places. {clues.AdviceOnPlaces()}; or, if they are one place, give --fields inline=none."
            );
        }
    }
}
