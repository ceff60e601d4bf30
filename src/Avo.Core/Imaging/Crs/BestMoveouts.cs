using System.Numerics;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>At each t0, the best of some trial moveouts.</summary>
public sealed class BestMoveouts
{
    private readonly float[] _score,
        _stack,
        _trial;
    private readonly int _count;

    internal BestMoveouts(int samples) =>
        (_count, _score, _stack, _trial) = (
            samples,
            new float[Floats.Whole(samples)],
            new float[Floats.Whole(samples)],
            new float[Floats.Whole(samples)]
        );

    /// <summary>Its semblance, less the 1/fold that noise would give, and so fair to trials that the mute leaves more traces.</summary>
    public ReadOnlySpan<float> Score => _score.AsSpan(0, _count);

    /// <summary>The mean of the traces along it.</summary>
    public ReadOnlySpan<float> Stack => _stack.AsSpan(0, _count);

    /// <summary>Tries every moveout at every time of some bins, on the traces within an aperture in m, with a window of so many samples on each side.</summary>
    public static BestMoveouts[] Scan(
        PrestackLine line,
        Range bins,
        double aperture,
        IReadOnlyList<Moveout> trials,
        int halfWindow,
        Work? work = null
    )
    {
        var (first, count) = bins.GetOffsetAndLength(line.Count);
        Guard.Within(halfWindow, 0, 10_000, "The number of samples in half the window");
        const int Piece = 3;
        return
        [
            .. (work ?? Work.AllCores)
                .Map("scan", (count + Piece - 1) / Piece, piece =>
                {
                    double[] centres =
                    [
                        .. line.X.Skip(first + piece * Piece).Take(Math.Min(Piece, count - piece * Piece)),
                    ];
                    var (scan, near) = (
                        new MoveoutScan(line.Time, halfWindow),
                        line.Between(centres[0] - aperture, centres[^1] + aperture)
                    );
                    return Array.ConvertAll(centres, x0 =>
                    {
                        var best = new BestMoveouts(line.Time.Count);
                        best.Try(
                            scan,
                            new(
                                line.Time,
                                Array.FindAll(near, trace => Math.Abs(trace.Station.Midpoint - x0) <= aperture + 1e-3),
                                x0
                            ),
                            trials
                        );
                        return best;
                    });
                })
                .SelectMany(some => some),
        ];
    }

    /// <summary>Its index among the trials, at one sample.</summary>
    public int Trial(int sample) => (int)_trial[sample];

    /// <summary>Forgets what was best, and tries these.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void Try(MoveoutScan scan, MoveoutSums traces, IReadOnlyList<Moveout> trials)
    {
        _score.AsSpan().Fill(-1);
        for (int trial = 0; trial < trials.Count; trial++)
        {
            scan.Run(traces, trials[trial]);
            ref float semblance = ref Unsafe.AsRef(in scan.Semblance[0]),
                sums = ref Unsafe.AsRef(in scan.Sums[0]),
                folds = ref Unsafe.AsRef(in scan.Fold[0]);
            for (int i = 0; i < _count; i += Vector<float>.Count)
            {
                var share =
                    Vector<float>.One / Vector.MaxNative(Floats.Load<Vector<float>>(ref folds, i), Vector<float>.One);
                var score = Floats.Load<Vector<float>>(ref semblance, i) - share;
                var better = Vector.GreaterThan(score, new(_score, i));
                Vector.ConditionalSelect(better, score, new(_score, i)).CopyTo(_score, i);
                Vector
                    .ConditionalSelect(better, Floats.Load<Vector<float>>(ref sums, i) * share, new(_stack, i))
                    .CopyTo(_stack, i);
                Vector.ConditionalSelect(better, new Vector<float>(trial), new(_trial, i)).CopyTo(_trial, i);
            }
        }
    }
}
