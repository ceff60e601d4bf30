namespace Avo.Core.Imaging;

/// <summary>The best stack of one midpoint gather, and at each sample the index of its velocity.</summary>
internal sealed record MidpointScan(float[] Stack, short[] Velocity)
{
    public static MidpointScan[] OfPiece(CrsPlan plan, int piece)
    {
        var (line, trials) = (plan.Line, Array.ConvertAll(plan.Velocities, Moveout.OfVelocity));
        var (scan, best) = (
            new MoveoutScan(line.Time, plan.HalfWindow) { Stretch = Math.Max(1.35, plan.Options.Stretch) },
            new BestMoveouts(line.Time.Count)
        );
        return Array.ConvertAll(plan.Bins(piece), bin =>
        {
            best.Try(
                scan,
                new(
                    line.Time,
                    Array.FindAll(line.Read(bin, bin + 1), trace =>
                        Math.Abs(trace.Station.HalfOffset) <= plan.LongestHalfOffset
                    ),
                    line.X[bin]
                ),
                trials
            );
            return new MidpointScan(
                best.Stack.ToArray(),
                [.. Enumerable.Range(0, line.Time.Count).Select(i => (short)best.Trial(i))]
            );
        });
    }
}

/// <summary>Finds the events at some bins: dips and curvatures from the CMP stack, velocities from the gathers, and then all from the traces.</summary>
internal sealed class CrsEventFinder
{
    private const int MostStackedTraces = 41;
    private const float LeastScore = 0.15f;
    private readonly CrsPlan _plan;
    private readonly MidpointScan[] _midpoints;
    private readonly CrsAperture _aperture;
    private readonly CrsRefiner _refiner;
    private readonly MoveoutScan _scan;
    private readonly (Moveout[] Trials, BestMoveouts Best)[] _dips;
    private readonly double[] _curvatures;

    public CrsEventFinder(CrsPlan plan, MidpointScan[] midpoints, int[] bins)
    {
        var line = plan.Line;
        (_plan, _midpoints) = (plan, midpoints);
        double reach = (IsThesis ? 2 : 1) * plan.Reach + line.Spacing / 2,
            steepest = 2 * Math.Sin(plan.Options.SteepestAngle) / line.V0;
        _aperture = new(plan, line.Between(line.X[bins[0]] - reach, line.X[bins[^1]] + reach));
        (_refiner, _scan) = (new(plan, _aperture), new(line.Time, plan.HalfWindow) { LeastFold = 3 });
        // Neighbouring trials part by a fifth of a period at the edge. Curvatures reach over twice a diffraction's.
        int dips = (int)Math.Ceiling(steepest * plan.Reach / (plan.Period / 5));
        double widest = 9 / (line.V0 * line.V0),
            step = 2 * line.Time.End * plan.Period / (5 * plan.Reach * plan.Reach);
        int curvatures = (int)Math.Clamp(Math.Round(widest / step), 5, 14);
        _curvatures =
        [
            .. Enumerable.Range(-curvatures, 2 * curvatures + 1).Select(i => widest * i / curvatures).OrderBy(Math.Abs),
        ];
        _dips =
        [
            .. Enumerable
                .Range(-dips - 1, 2 * dips + 3)
                .Select(i =>
                    (
                        Array.ConvertAll(IsThesis ? [0] : _curvatures, b => new Moveout(steepest * i / dips, b, 0)),
                        new BestMoveouts(line.Time.Count)
                    )
                ),
        ];
    }

    private bool IsThesis => _plan.Options.Refinement == CrsRefinement.Thesis;

    /// <summary>The events of a bin, in order of time.</summary>
    public CrsEvent[] Find(int bin)
    {
        double x0 = _plan.Line.X[bin];
        var stacked = Stacked(bin);
        var section = new MoveoutSums(_plan.Line.Time, stacked, x0, _plan.Earliest);
        foreach (var (trials, best) in _dips)
            best.Try(_scan, section, trials);
        List<CrsEvent> found = [];
        bool IsNear(CrsEvent a, CrsEvent b, double periods) => Math.Abs(a.T0 - b.T0) < periods * _plan.Period;
        bool IsKnown(CrsEvent at) =>
            found.Exists(other => IsNear(at, other, 0.2) && _plan.SameDip(at.A, other.A, at.T0));
        foreach (var peak in Peaks().OrderByDescending(peak => Math.Abs(peak.Amplitude) * peak.Coherence))
        {
            if (
                IsKnown(peak)
                || found.Count(other => IsNear(peak, other, 0.25)) >= _plan.Options.Dips
                || WithVelocity(bin, IsThesis ? WithCurvature(stacked, x0, peak) : peak) is not { } start
            )
                continue;
            if (
                (IsThesis ? _refiner.OnShot(x0, start) : _refiner.OnWholeAperture(x0, start)) is { } confirmed
                && !IsKnown(confirmed)
            )
                found.Add(confirmed);
        }
        return [.. found.OrderBy(at => at.T0)];
    }

    private LineTrace[] Stacked(int bin)
    {
        var line = _plan.Line;
        int first = line.FirstBinFrom(line.X[bin] - _plan.Reach),
            end = line.FirstBinFrom(line.X[bin] + _plan.Reach),
            every = 1 + (int)(2 * _plan.Reach / line.Spacing) / MostStackedTraces;
        return
        [
            .. Enumerable
                .Range(first, end - first)
                .Where(i => (i - bin) % every == 0)
                .Select(i =>
                    LineTrace.Of(_midpoints[i].Stack, new(line.X[i], 0), line.Time.Start, line.Time.Dt, () =>
                        "The CMP stack"
                    )
                )
                .OfType<LineTrace>(),
        ];
    }

    // Where the stack along a dip is coherent, and larger than at the neighbouring times and dips.
    private List<CrsEvent> Peaks()
    {
        List<CrsEvent> peaks = [];
        var time = _plan.Line.Time;
        for (int dip = 1; dip + 1 < _dips.Length; dip++)
        {
            var (trials, best) = _dips[dip];
            ReadOnlySpan<float> before = _dips[dip - 1].Best.Stack,
                stack = best.Stack,
                after = _dips[dip + 1].Best.Stack,
                score = best.Score;
            for (int i = 1; i + 1 < time.Count; i++)
            {
                float size = Math.Abs(stack[i]);
                if (
                    score[i] > LeastScore
                    && time[i] > 0
                    && size > Math.Abs(stack[i - 1])
                    && size >= Math.Abs(stack[i + 1])
                    && size >= Math.Abs(before[i])
                    && size >= Math.Abs(after[i])
                )
                    peaks.Add(
                        new(time[i], trials[0].A, trials[best.Trial(i)].B, 0)
                        {
                            Coherence = score[i],
                            Amplitude = stack[i],
                        }
                    );
            }
        }
        // Clean synthetics are coherent down to their rounding errors.
        float floor = 1e-3f * peaks.Select(peak => Math.Abs(peak.Amplitude) * (float)peak.T0).DefaultIfEmpty().Max();
        return peaks.FindAll(peak => Math.Abs(peak.Amplitude) * peak.T0 > floor);
    }

    private CrsEvent WithCurvature(LineTrace[] stacked, double x0, CrsEvent peak)
    {
        var section = new CrsAperture(_plan, stacked);
        section.Choose(x0, _plan.Aperture(peak.T0), 0, 0);
        CrsEvent Best(IEnumerable<CrsEvent> trials) => trials.MaxBy(trial => section.Measure(trial));
        var dipping = Best(
            Enumerable
                .Range(-4, 9)
                .Select(i => peak with { A = peak.A + i * (_dips[1].Trials[0].A - _dips[0].Trials[0].A) / 4 })
        );
        var curved = Best(_curvatures.Select(b => dipping with { B = b }));
        return Best(Enumerable.Range(-8, 17).Select(i => curved with { B = curved.B + i * _curvatures[1] / 8 }));
    }

    // An event's gathers agree on its velocity, and those of noise do not. Where two events cross, the gathers may show both velocities.
    private CrsEvent? WithVelocity(int bin, CrsEvent peak)
    {
        var line = _plan.Line;
        double x0 = line.X[bin];
        double Curvature(int other)
        {
            double sample = (peak.Time(line.X[other] - x0, 0) - line.Time.Start) / line.Time.Dt;
            return sample >= 0 && sample < line.Time.Count - 1
                ? Moveout.OfVelocity(_plan.Velocities[_midpoints[other].Velocity[(int)Math.Round(sample)]]).C
                : double.NaN;
        }
        double[] votes =
        [
            .. Enumerable
                .Range(-5, 11)
                .Select(i => line.BinAt(x0 + i * _plan.Aperture(peak.T0) / 5))
                .Distinct()
                .Select(Curvature)
                .Where(double.IsFinite)
                .Order(),
        ];
        (CrsEvent? At, double Margin) best = default;
        for (
            int first = 0, end, needed = Math.Max(2, (votes.Length + 2) / 3);
            first < votes.Length;
            first = end - first >= needed ? end : first + 1
        )
        {
            double tolerance =
                2 * peak.T0 * _plan.Period / 3 / Math.Pow(_plan.HalfOffset(peak with { C = votes[first] }), 2);
            for (end = first; end < votes.Length && votes[end] - votes[first] < tolerance; )
                end++;
            if (end - first < needed)
                continue;
            var at = peak with { C = votes[(first + end) / 2] };
            _aperture.Choose(x0, at);
            if (_aperture.Measure(at) - _refiner.Threshold() / 2 is var margin && margin > best.Margin)
                best = (at, margin);
        }
        return best.At;
    }
}
