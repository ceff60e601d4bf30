namespace Avo.Core.Imaging;

/// <summary>
/// Scans the CMP stack around a bin for the slope A and the curvature B of T² = (t0 + A m)² + B m²: the second step of
/// the CRS search of Biloti (2001), chapter 3. The thesis scans A with B = 0 and then B; the default scans both at
/// once.
/// </summary>
internal sealed class DipScan
{
    // Neighbouring trials part by a period over this at the edge of the widest aperture.
    private const int TrialsInPeriod = 5;

    // The largest B v0². A diffraction has 4, so curvatures reach over twice a diffraction's.
    private const double WidestCurvature = 9;

    // The number of curvatures on each side of zero is bounded, and with it the cost.
    private const int FewestCurvatures = 5;
    private const int MostCurvatures = 14;

    // A candidate needs this many stacked traces, and this much semblance above that of noise.
    private const int LeastFold = 3;
    private const float LeastScore = 0.15f;

    // Clean synthetics are coherent down to their rounding errors, so a candidate needs this share of the largest
    // amplitude. Amplitudes are compared times t0, which allows for spreading.
    private const float LeastShareOfLargest = 1e-3f;

    // The thesis's finer scans cut a step of the first scan into this many.
    private const int FineDips = 4;
    private const int FineCurvatures = 8;

    private readonly CrsPlan _plan;
    private readonly MoveoutScan _scan;
    private readonly Dip[] _dips;

    // In s²/m², from zero outwards, so that the flatter trial wins a tie.
    private readonly double[] _curvatures;

    public DipScan(CrsPlan plan)
    {
        var line = plan.Line;
        _plan = plan;
        _scan = new(line.Time, plan.HalfWindow) { LeastFold = LeastFold };
        _curvatures = TrialCurvatures(plan);

        double[] scanned = plan.Options.Refinement == CrsRefinement.Thesis ? [0] : _curvatures;
        Moveout[] Trials(double slope) => Array.ConvertAll(scanned, b => new Moveout(slope, b, 0));
        _dips = [.. TrialSlopes(plan).Select(slope => new Dip(slope, Trials(slope), new(line.Time.Count)))];
    }

    /// <summary>Where the stack along a dip is coherent, and larger than at the neighbouring times and dips.</summary>
    public List<CrsEvent> Candidates(LineTrace[] stacked, double x0)
    {
        var section = new MoveoutSums(_plan.Line.Time, stacked, x0, _plan.Earliest);
        foreach (var dip in _dips)
            dip.Best.Try(_scan, section, dip.Trials);

        List<CrsEvent> peaks = [];
        for (int dip = 1; dip + 1 < _dips.Length; dip++)
            AddPeaks(dip, peaks);

        float largest = peaks.Select(peak => Math.Abs(peak.Amplitude) * (float)peak.T0).DefaultIfEmpty().Max();
        float floor = LeastShareOfLargest * largest;
        return peaks.FindAll(peak => Math.Abs(peak.Amplitude) * peak.T0 > floor);
    }

    /// <summary>The thesis's scans of a candidate, one after another: A more finely, B, and B more finely.</summary>
    public CrsEvent WithCurvature(LineTrace[] stacked, double x0, CrsEvent peak)
    {
        var section = new CrsAperture(_plan, stacked);
        section.Choose(x0, _plan.Aperture(peak.T0), 0, 0);
        CrsEvent Best(IEnumerable<CrsEvent> trials) => trials.MaxBy(trial => section.Measure(trial));

        double dipStep = _dips[1].Slope - _dips[0].Slope;
        var dipping = Best(Steps.EachWay(FineDips).Select(i => peak with { A = peak.A + i * dipStep / FineDips }));
        var curved = Best(_curvatures.Select(b => dipping with { B = b }));

        double step = _curvatures[1];
        return Best(
            Steps.EachWay(FineCurvatures).Select(i => curved with { B = curved.B + i * step / FineCurvatures })
        );
    }

    private static IEnumerable<double> TrialSlopes(CrsPlan plan)
    {
        double steepest = 2 * Math.Sin(plan.Options.SteepestAngle) / plan.Line.V0;
        int count = (int)Math.Ceiling(steepest * plan.Reach / (plan.Period / TrialsInPeriod));

        // One more on each side, so that the steepest dip can be a peak too.
        return Steps.EachWay(count + 1).Select(i => steepest * i / count);
    }

    private static double[] TrialCurvatures(CrsPlan plan)
    {
        var line = plan.Line;
        double widest = WidestCurvature / (line.V0 * line.V0);
        double step = 2 * line.Time.End * plan.Period / (TrialsInPeriod * plan.Reach * plan.Reach);
        int count = (int)Math.Clamp(Math.Round(widest / step), FewestCurvatures, MostCurvatures);
        return [.. Steps.EachWay(count).Select(i => widest * i / count).OrderBy(Math.Abs)];
    }

    private void AddPeaks(int index, List<CrsEvent> peaks)
    {
        var time = _plan.Line.Time;
        var dip = _dips[index];
        var stack = dip.Best.Stack;
        var score = dip.Best.Score;
        var previousDip = _dips[index - 1].Best.Stack;
        var nextDip = _dips[index + 1].Best.Stack;
        for (int i = 1; i + 1 < time.Count; i++)
        {
            if (!(score[i] > LeastScore && time[i] > 0))
                continue;

            float size = Math.Abs(stack[i]);
            bool peaksInTime = size > Math.Abs(stack[i - 1]) && size >= Math.Abs(stack[i + 1]);
            bool peaksInDip = size >= Math.Abs(previousDip[i]) && size >= Math.Abs(nextDip[i]);
            if (!peaksInTime || !peaksInDip)
                continue;

            double curvature = dip.Trials[dip.Best.Trial(i)].B;
            peaks.Add(new(time[i], dip.Slope, curvature, C: 0) { Coherence = score[i], Amplitude = stack[i] });
        }
    }

    /// <summary>One slope in s/m, its trials of each curvature, and the best of those at each t0.</summary>
    private sealed record Dip(double Slope, Moveout[] Trials, BestMoveouts Best);
}
