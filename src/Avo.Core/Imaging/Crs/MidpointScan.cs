namespace Avo.Core.Imaging;

/// <summary>
/// The best stack of one midpoint gather, and at each sample the index of its velocity: the first step of the CRS
/// search of Biloti (2001), chapter 3.
/// </summary>
internal sealed record MidpointScan(float[] Stack, short[] Velocity)
{
    // The scan mutes at no less than this T/t0, since velocities show in the longer offsets.
    private const double LeastStretch = 1.35;

    /// <summary>The scan of each bin of a piece of the line.</summary>
    public static MidpointScan[] OfPiece(CrsPlan plan, int piece)
    {
        var line = plan.Line;
        var trials = Array.ConvertAll(plan.Velocities, Moveout.OfVelocity);
        var scan = new MoveoutScan(line.Time, plan.HalfWindow)
        {
            Stretch = Math.Max(LeastStretch, plan.Options.Stretch),
        };
        var best = new BestMoveouts(line.Time.Count);
        bool IsUsed(LineTrace trace) => Math.Abs(trace.Station.HalfOffset) <= plan.LongestHalfOffset;

        return Array.ConvertAll(plan.Bins(piece), bin =>
        {
            var traces = Array.FindAll(line.Read(bin, bin + 1), IsUsed);
            best.Try(scan, new MoveoutSums(line.Time, traces, line.X[bin]), trials);
            short[] velocities = [.. Enumerable.Range(0, line.Time.Count).Select(i => (short)best.Trial(i))];
            return new MidpointScan(best.Stack.ToArray(), velocities);
        });
    }
}
