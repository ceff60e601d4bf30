using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>A file of angle gathers or partial stacks, with the angle in degrees in the offset field.</summary>
public sealed class AngleVolume : IPrintable
{
    private static readonly HeaderField[] s_offset = [HeaderField.Parse("offset")];
    private readonly Wave _wave;
    private readonly IReadOnlyList<double>? _angles;

    /// <summary>Wraps the gathers of a file. If angles are given, in radians, each gather has a trace for each, in order.</summary>
    public AngleVolume(GatherIndex index, Wave wave, IReadOnlyList<double>? angles = null) =>
        (Index, _wave, _angles) = (index, wave, angles);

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
            var (stored, path) = (Index[gather], Index.File.Path);
            double[] degrees = [.. Index.Traces(gather).Select(trace => (double)Index.File.Fields(trace, s_offset)[0])];
            if (_angles is not null)
                Guard.Length(
                    _angles.Count,
                    stored.Count,
                    Invariant($"For gather {gather + 1} of {path}, the list of angles")
                );
            else if (degrees.Any(value => value is < 0 or >= 90))
                throw new AvoException(
                    $"The offset field of {path} runs from {degrees.Min()} to {degrees.Max()}, so it holds offsets, not angles in degrees. Convert them with Gather.toAngles; or name the field of the angles with --fields offset=BYTE; or list them with --trace-angles."
                );
            else if (degrees.Length > 1 && degrees.Min() == degrees.Max())
                throw new AvoException(
                    $"All {degrees.Length} traces of a gather in {path} have {degrees[0]} in the offset field, where their angles should be. Name the field with --fields offset=BYTE, or list them with --trace-angles."
                );
            AngleGather whole = new(
                _wave,
                _angles ?? Array.ConvertAll(degrees, double.DegreesToRadians),
                stored.Time,
                [
                    .. stored.Headers.Select(
                        (header, i) =>
                            header.IsDead
                                ? new double[stored.Time.Count]
                                : Array.ConvertAll(stored.Trace(i).ToArray(), sample => (double)sample)
                    ),
                ]
            );
            return Range is var (from, to) ? whole.Between(from, to) : whole;
        }
    }

    /// <summary>The numbers of a few gathers spread through the file.</summary>
    public int[] Examples() => [.. Enumerable.Range(0, 9).Select(i => (int)((2L * i + 1) * Count / 18)).Distinct()];

    /// <summary>
    /// Writes a SEG-Y file to each path, with one trace for each gather under the header of that gather's first trace. A function
    /// makes a gather's traces, on all threads; they are written in order, a batch at a time, so memory stays flat. Returns how many
    /// gathers the function marked as doubtful.
    /// </summary>
    public int Map(
        IReadOnlyList<string> paths,
        TimeAxis time,
        Func<int, (IReadOnlyList<double[]> Traces, bool Doubtful)> traces,
        Work work
    )
    {
        int doubtful = 0;
        (float[][] Traces, bool Doubtful) Single(int gather) =>
            traces(gather) is var (made, doubt)
                ? ([.. made.Select(trace => Array.ConvertAll(trace, value => (float)value))], doubt)
                : default;
        string Text(string path) =>
            $"Written by Avo.Dsl: {Path.GetFileNameWithoutExtension(path)} in SI, from {Path.GetFileName(Index.File.Path)}.";
        SeismicWriter.Write(
            paths,
            time,
            Text,
            writers =>
            {
                foreach (
                    var (gather, result) in work.PiecesInOrder("gathers", Count, Math.Clamp(Count / 64, 1, 32), Single)
                        .Index()
                )
                {
                    doubtful += result.Doubtful ? 1 : 0;
                    foreach (
                        var (writer, trace) in writers
                            .Zip(result.Traces)
                            .Where(_ => !paths[0].StartsWith(Files.Nowhere, StringComparison.Ordinal))
                    )
                        writer.AddLike(Index.File, Index.Traces(gather)[0], trace, time.Start);
                }
            },
            Index.File.Feet
        );
        return doubtful;
    }

    /// <inheritdoc/>
    public override string ToString() => $"{_wave}: {Index}";
}
