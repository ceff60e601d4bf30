namespace Avo.Core.Imaging;

/// <summary>
/// Finds the events at some bins: dips and curvatures from the CMP stack, velocities from the gathers, and then all of
/// them from the traces.
/// </summary>
internal sealed class CrsEventFinder
{
    // Where the bins are dense, the CMP stack is thinned to about this many traces, which bounds the cost of its scan.
    private const int MostStackedTraces = 41;

    // Within so many periods, two events of one dip are the same, and events of any dip share a sample.
    private const double SameEventPeriods = 0.2;
    private const double SameSamplePeriods = 0.25;

    // So many gathers on each side vote on a velocity. A velocity needs a third of the votes, and at least two.
    private const int VotersEachWay = 5;
    private const int LeastVotes = 2;

    private readonly CrsPlan _plan;
    private readonly MidpointScan[] _midpoints;
    private readonly CrsAperture _aperture;
    private readonly CrsRefiner _refiner;
    private readonly DipScan _dips;

    public CrsEventFinder(CrsPlan plan, MidpointScan[] midpoints, int[] bins)
    {
        _plan = plan;
        _midpoints = midpoints;

        // The thesis's shot gathers reach out to two apertures.
        var line = plan.Line;
        double reach = (IsThesis ? 2 : 1) * plan.Reach + line.Spacing / 2;
        _aperture = new(plan, line.Between(line.X[bins[0]] - reach, line.X[bins[^1]] + reach));
        _refiner = new(plan, _aperture);
        _dips = new(plan);
    }

    private bool IsThesis => _plan.Options.Refinement == CrsRefinement.Thesis;

    /// <summary>The events of a bin, in order of time.</summary>
    public CrsEvent[] Find(int bin)
    {
        double x0 = _plan.Line.X[bin];
        var stacked = StackedTraces(bin);
        List<CrsEvent> found = [];
        foreach (var candidate in _dips.Candidates(stacked, x0).OrderByDescending(peak => peak.Strength))
        {
            if (IsAmong(found, candidate) || IsSampleFull(found, candidate))
                continue;

            var curved = IsThesis ? _dips.WithCurvature(stacked, x0, candidate) : candidate;
            if (WithVelocity(x0, curved) is not { } start)
                continue;

            var refined = IsThesis ? _refiner.OnShot(x0, start) : _refiner.OnWholeAperture(x0, start);
            if (refined is { } confirmed && !IsAmong(found, confirmed))
                found.Add(confirmed);
        }
        return [.. found.OrderBy(at => at.T0)];
    }

    private bool IsNear(CrsEvent a, CrsEvent b, double periods) => Math.Abs(a.T0 - b.T0) < periods * _plan.Period;

    private bool IsAmong(List<CrsEvent> found, CrsEvent at) =>
        found.Exists(other => IsNear(at, other, SameEventPeriods) && _plan.SameDip(at.A, other.A, at.T0));

    private bool IsSampleFull(List<CrsEvent> found, CrsEvent at) =>
        found.Count(other => IsNear(at, other, SameSamplePeriods)) >= _plan.Options.Dips;

    // The CMP stack within the widest aperture of a bin.
    private LineTrace[] StackedTraces(int bin)
    {
        var line = _plan.Line;
        int first = line.FirstBinFrom(line.X[bin] - _plan.Reach);
        int end = line.FirstBinFrom(line.X[bin] + _plan.Reach);
        int every = 1 + (int)(2 * _plan.Reach / line.Spacing) / MostStackedTraces;

        List<LineTrace> traces = [];
        for (int i = first; i < end; i++)
        {
            if ((i - bin) % every != 0)
                continue;

            var station = new Station(line.X[i], HalfOffset: 0);
            var trace = LineTrace.Of(_midpoints[i].Stack, station, line.Time.Start, line.Time.Dt, () =>
                "The CMP stack"
            );
            if (trace is not null)
                traces.Add(trace);
        }
        return [.. traces];
    }

    // An event's gathers agree on its velocity, and those of noise do not. Where two events cross, the gathers may
    // show both velocities, so each cluster of votes is tried on the traces. Null if none gives half the threshold.
    private CrsEvent? WithVelocity(double x0, CrsEvent peak)
    {
        CrsEvent? best = null;
        double bestMargin = 0;
        foreach (double c in ClusterMedians(Votes(x0, peak), peak))
        {
            var trial = peak with { C = c };
            _aperture.Choose(x0, trial);
            double semblance = _aperture.Measure(trial);
            double margin = semblance - _refiner.Threshold() / 2;
            if (margin > bestMargin)
            {
                best = trial;
                bestMargin = margin;
            }
        }
        return best;
    }

    // The C that each of some gathers across the aperture found at the candidate's time there, increasing.
    private double[] Votes(double x0, CrsEvent peak)
    {
        var line = _plan.Line;
        double reach = _plan.Aperture(peak.T0);
        var voters = Steps.EachWay(VotersEachWay).Select(i => line.BinAt(x0 + i * reach / VotersEachWay)).Distinct();

        List<double> votes = [];
        foreach (int bin in voters)
        {
            double sample = (peak.Time(line.X[bin] - x0, 0) - line.Time.Start) / line.Time.Dt;
            if (!(sample >= 0 && sample < line.Time.Count - 1))
                continue;

            int trial = _midpoints[bin].Velocity[(int)Math.Round(sample)];
            votes.Add(Moveout.OfVelocity(_plan.Velocities[trial]).C);
        }
        return [.. votes.Order()];
    }

    // Votes agree if their times at the longest offset are within a third of a period.
    private IEnumerable<double> ClusterMedians(double[] votes, CrsEvent peak)
    {
        int needed = Math.Max(LeastVotes, (votes.Length + 2) / 3);
        int first = 0;
        while (first < votes.Length)
        {
            double halfOffset = _plan.HalfOffset(peak with { C = votes[first] });
            double tolerance = 2 * peak.T0 * _plan.Period / 3 / Math.Pow(halfOffset, 2);
            int end = first;
            while (end < votes.Length && votes[end] - votes[first] < tolerance)
                end++;

            if (end - first < needed)
            {
                first++;
                continue;
            }
            yield return votes[(first + end) / 2];
            first = end;
        }
    }
}
