using System.Numerics;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>At each t0, the best of some trial moveouts.</summary>
public sealed class BestMoveouts
{
    // The bins of a piece of work share one reading of their traces.
    private const int BinsInPiece = 3;

    private readonly float[] _score;
    private readonly float[] _stack;
    private readonly float[] _trial;
    private readonly int _count;

    internal BestMoveouts(int samples)
    {
        _count = samples;
        _score = new float[Floats.Whole(samples)];
        _stack = new float[Floats.Whole(samples)];
        _trial = new float[Floats.Whole(samples)];
    }

    /// <summary>
    /// The best trial's semblance at each t0, less the 1/fold that noise would give. That makes it fair to trials for
    /// which the mute leaves more traces.
    /// </summary>
    public ReadOnlySpan<float> Score => _score.AsSpan(0, _count);

    /// <summary>The mean of the traces along the best trial at each t0.</summary>
    public ReadOnlySpan<float> Stack => _stack.AsSpan(0, _count);

    /// <summary>
    /// Tries every moveout at every time of some bins, on the traces within an aperture in m, with a window of so many
    /// samples on each side.
    /// </summary>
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

        BestMoveouts[] ScanPiece(int piece)
        {
            int done = piece * BinsInPiece;
            double[] centres = [.. line.X.Skip(first + done).Take(Math.Min(BinsInPiece, count - done))];
            var scan = new MoveoutScan(line.Time, halfWindow);
            var near = line.Between(centres[0] - aperture, centres[^1] + aperture);
            double reach = aperture + CrsPlan.RoundingSlack;

            return Array.ConvertAll(centres, x0 =>
            {
                var inside = Array.FindAll(near, trace => Math.Abs(trace.Station.Midpoint - x0) <= reach);
                var best = new BestMoveouts(line.Time.Count);
                best.Try(scan, new MoveoutSums(line.Time, inside, x0), trials);
                return best;
            });
        }

        int pieces = (count + BinsInPiece - 1) / BinsInPiece;
        return [.. (work ?? Work.AllCores).Map("scan", pieces, ScanPiece).SelectMany(some => some)];
    }

    /// <summary>The index of the best trial at one sample.</summary>
    public int Trial(int sample) => (int)_trial[sample];

    /// <summary>Forgets what was best, and tries these.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void Try(MoveoutScan scan, MoveoutSums traces, IReadOnlyList<Moveout> trials)
    {
        _score.AsSpan().Fill(-1);
        for (int trial = 0; trial < trials.Count; trial++)
        {
            scan.Run(traces, trials[trial]);
            ref float semblance = ref Unsafe.AsRef(in scan.Semblance[0]);
            ref float sums = ref Unsafe.AsRef(in scan.Sums[0]);
            ref float folds = ref Unsafe.AsRef(in scan.Fold[0]);

            for (int i = 0; i < _count; i += Vector<float>.Count)
            {
                var fold = Vector.MaxNative(Floats.Load<Vector<float>>(ref folds, i), Vector<float>.One);
                var perTrace = Vector<float>.One / fold;
                var score = Floats.Load<Vector<float>>(ref semblance, i) - perTrace;
                var stack = Floats.Load<Vector<float>>(ref sums, i) * perTrace;

                var better = Vector.GreaterThan(score, new(_score, i));
                Vector.ConditionalSelect(better, score, new(_score, i)).CopyTo(_score, i);
                Vector.ConditionalSelect(better, stack, new(_stack, i)).CopyTo(_stack, i);
                Vector.ConditionalSelect(better, new Vector<float>(trial), new(_trial, i)).CopyTo(_trial, i);
            }
        }
    }
}
