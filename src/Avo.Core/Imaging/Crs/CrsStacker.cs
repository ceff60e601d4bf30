namespace Avo.Core.Imaging;

/// <summary>
/// Stacks the traces around a bin. Near an event all samples move together, so the wavelet is not stretched; events of
/// different dips are added. Between events the attributes are interpolated, because searching there would stack the
/// noise into false events.
/// </summary>
internal sealed class CrsStacker(CrsPlan plan, CrsAperture aperture)
{
    private const int SectionCount = (int)CrsSection.Kn + 1;
    private const int NoEvent = -1;

    // The samples within this many periods of an event are stacked along its travel time.
    private const double EventPeriods = 0.6;

    // The higher terms hold only near the offsets that they were fitted on: up to this many times the longest.
    private const double HigherTermsReach = 1.2;

    // Between events, the claim of a lobe to give the attributes falls by a factor e in this many periods.
    private const double FadePeriods = 4;

    /// <summary>The sections at a bin, in the order of <see cref="CrsSection"/>, with β0 in radians.</summary>
    public float[][] Sections(int bin, CrsEvent[] events)
    {
        var line = plan.Line;
        float[][] sections = [.. Enumerable.Range(0, SectionCount).Select(_ => new float[line.Time.Count])];
        foreach (var (at, run) in RunsWithTravelTimes(events, halfOffset: 0))
        {
            aperture.Choose(line.X[bin], at);
            double coherence = AddStack(at, halfOffset: 0, run, sections[(int)CrsSection.Stack]);
            if (!run.Leads)
                continue;

            var pick = at.ToPick(line.X[bin], line.V0);
            run.Fill(sections[(int)CrsSection.Coherence], at.Coherence > 0 ? at.Coherence : coherence);
            run.Fill(sections[(int)CrsSection.Beta0], pick.Beta0);
            run.Fill(sections[(int)CrsSection.Knip], pick.Knip);
            run.Fill(sections[(int)CrsSection.Kn], pick.Kn);
        }
        return sections;
    }

    /// <summary>
    /// A partial CRS stack (Baykulov and Gajewski, 2009): the trace at a half-offset in m, from those within half the
    /// aperture and within a distance in m of that half-offset.
    /// </summary>
    public float[] Partial(int bin, CrsEvent[] events, double halfOffset, double within)
    {
        CrsEvent Trusted(CrsEvent at) =>
            halfOffset > HigherTermsReach * plan.HalfOffset(at) ? at with { E = 0, G = 0 } : at;

        float[] trace = new float[plan.Line.Time.Count];
        foreach (var (at, run) in RunsWithTravelTimes(Array.ConvertAll(events, Trusted), halfOffset))
        {
            aperture.Choose(plan.Line.X[bin], plan.Aperture(at.T0) / 2, halfOffset - within, halfOffset + within);
            AddStack(at, halfOffset, run, trace);
        }
        return trace;
    }

    // Adds the stack of the chosen traces to a run of a trace, and returns their semblance.
    private double AddStack(CrsEvent at, double halfOffset, Run run, float[] trace)
    {
        var time = plan.Line.Time;
        double lag = (time[run.Middle] - at.Time(0, halfOffset)) / time.Dt;
        double coherence = aperture.Measure(at, lag);

        int firstInWindow = plan.HalfWindow - run.Count / 2;
        for (int i = 0; i < run.Count; i++)
            trace[run.First + i] += aperture.Stack[firstInWindow + i];
        return coherence;
    }

    private List<(CrsEvent At, Run Run)> RunsWithTravelTimes(CrsEvent[] events, double halfOffset)
    {
        double[] arrivals = Array.ConvertAll(events, at => at.Time(0, halfOffset));
        CrsEvent TravelTime(Run run) =>
            run.Event == NoEvent
                ? Interpolated(events, arrivals, plan.Line.Time[run.Middle], halfOffset)
                : events[run.Event];

        return Runs(events, arrivals).ConvertAll(run => (TravelTime(run), run));
    }

    private List<Run> Runs(CrsEvent[] events, double[] arrivals)
    {
        var time = plan.Line.Time;
        List<Run> runs = [];
        List<int> here = [];
        for (int sample = 0; sample < time.Count; sample++)
        {
            here.Clear();
            for (int k = 0; k < events.Length; k++)
            {
                if (Math.Abs(arrivals[k] - time[sample]) < EventPeriods * plan.Period)
                    here.Add(k);
            }

            if (here.Count > 1)
                here = NearestOfEachDip(here, events, arrivals, time[sample]);
            if (here.Count == 0)
                here.Add(NoEvent);
            foreach (int k in here)
                ExtendOrStart(runs, k, sample, leads: k == here[0]);
        }
        return runs;
    }

    private void ExtendOrStart(List<Run> runs, int eventIndex, int sample, bool leads)
    {
        int last = runs.FindLastIndex(run => run.Event == eventIndex);
        if (last >= 0)
        {
            var run = runs[last];
            bool hasRoom = run.Count <= 2 * plan.HalfWindow;
            if (hasRoom && run.First + run.Count == sample && run.Leads == leads)
            {
                runs[last] = run with { Count = run.Count + 1 };
                return;
            }
        }
        runs.Add(new(eventIndex, First: sample, Count: 1, leads));
    }

    // Of some events, the lobe of each dip that is nearest to a time, with the strongest first.
    private List<int> NearestOfEachDip(List<int> indices, CrsEvent[] events, double[] arrivals, double time)
    {
        double Distance(int k) => Math.Abs(arrivals[k] - time);
        bool IsNearer(int a, int b) => Distance(a) < Distance(b) || (Distance(a) == Distance(b) && a < b);
        bool HasNearerLobe(int k) =>
            indices.Exists(other => IsNearer(other, k) && plan.SameDip(events[k].A, events[other].A, events[k].T0));

        var nearest = indices.Where(k => !HasNearerLobe(k));
        return [.. nearest.OrderByDescending(k => events[k].Strength).Take(plan.Options.Dips)];
    }

    // The travel time through a time with no event: A and C are linear between the reflections above and below.
    private CrsEvent Interpolated(CrsEvent[] events, double[] arrivals, double time, double halfOffset)
    {
        int above = Neighbour(events, arrivals, time, side: -1);
        int below = Neighbour(events, arrivals, time, side: 1);
        double a = 0;
        double c = Moveout.OfVelocity(plan.Line.V0).C;
        if (above != NoEvent && below != NoEvent)
        {
            double share = (time - arrivals[above]) / (arrivals[below] - arrivals[above]);
            a = double.Lerp(events[above].A, events[below].A, share);
            c = double.Lerp(events[above].C, events[below].C, share);
        }
        else if (above != NoEvent || below != NoEvent)
        {
            var only = events[above != NoEvent ? above : below];
            a = only.A;
            c = only.C;
        }

        double squaredT0 = time * Math.Abs(time) - c * halfOffset * halfOffset;
        double t0 = Math.Sqrt(Math.Max(squaredT0, plan.Period * plan.Period));
        return new(t0, a, B: 0, c);
    }

    // The most coherent lobe of the nearest reflection above (−1) or below (1) a time.
    private int Neighbour(CrsEvent[] events, double[] arrivals, double time, int side)
    {
        double Claim(int k) =>
            Math.Log(events[k].Coherence) - Math.Abs(arrivals[k] - time) / (FadePeriods * plan.Period);

        int[] onSide = [.. Enumerable.Range(0, events.Length).Where(k => side * (arrivals[k] - time) > 0)];
        return onSide.Length > 0 ? onSide.MaxBy(Claim) : NoEvent;
    }

    /// <summary>
    /// Samples in a row, at most a window long, that share the travel time of an event. Of runs that overlap, the one
    /// that leads gives the attributes.
    /// </summary>
    private readonly record struct Run(int Event, int First, int Count, bool Leads)
    {
        public int Middle => First + Count / 2;

        public void Fill(float[] trace, double value) => trace.AsSpan(First, Count).Fill((float)value);
    }
}
