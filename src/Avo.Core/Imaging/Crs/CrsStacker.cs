namespace Avo.Core.Imaging;

/// <summary>
/// Stacks the traces around a bin. Near an event all samples move together, so the wavelet is not stretched; events of different dips are added.
/// Between events the attributes are interpolated, because searching there would stack the noise into false events.
/// </summary>
internal sealed class CrsStacker(CrsPlan plan, CrsAperture aperture)
{
    /// <summary>The five sections at a bin: stack, coherence, β0 in radians, K_NIP and K_N.</summary>
    public float[][] Sections(int bin, CrsEvent[] events)
    {
        var line = plan.Line;
        float[][] sections = [.. Enumerable.Range(0, 5).Select(_ => new float[line.Time.Count])];
        foreach (var (at, first, count, leads) in Runs(events, 0))
        {
            aperture.Choose(line.X[bin], at);
            double coherence = Add(at, 0, first, count, sections[0]);
            if (!leads)
                continue;
            var pick = at.ToPick(line.X[bin], line.V0);
            foreach (
                var (section, value) in sections[1..]
                    .Zip([at.Coherence > 0 ? at.Coherence : coherence, pick.Beta0, pick.Knip, pick.Kn])
            )
                section.AsSpan(first, count).Fill((float)value);
        }
        return sections;
    }

    /// <summary>The trace at a half-offset in m, from those within a distance of it.</summary>
    public float[] Partial(int bin, CrsEvent[] events, double halfOffset, double within)
    {
        float[] trace = new float[plan.Line.Time.Count];
        // The higher terms hold only within the offsets that they were fitted on.
        foreach (
            var (at, first, count, _) in Runs(
                Array.ConvertAll(events, at => halfOffset > 1.2 * plan.HalfOffset(at) ? at with { E = 0, G = 0 } : at),
                halfOffset
            )
        )
        {
            aperture.Choose(plan.Line.X[bin], plan.Aperture(at.T0) / 2, halfOffset - within, halfOffset + within);
            Add(at, halfOffset, first, count, trace);
        }
        return trace;
    }

    private double Add(CrsEvent at, double halfOffset, int first, int count, float[] trace)
    {
        var time = plan.Line.Time;
        int lead = plan.HalfWindow - count / 2;
        double coherence = aperture.Measure(at, (time[first + count / 2] - at.Time(0, halfOffset)) / time.Dt);
        for (int i = 0; i < count; i++)
            trace[first + i] += aperture.Stack[lead + i];
        return coherence;
    }

    // Runs of samples, at most a window long, that share a travel time. Of those that overlap, the one that leads gives the attributes.
    private List<(CrsEvent At, int First, int Count, bool Leads)> Runs(CrsEvent[] events, double halfOffset)
    {
        var time = plan.Line.Time;
        double[] centres = Array.ConvertAll(events, at => at.Time(0, halfOffset));
        List<(int Event, int First, int Count, bool Leads)> runs = [];
        List<int> here = [];
        for (int i = 0; i < time.Count; i++)
        {
            here.Clear();
            for (int k = 0; k < events.Length; k++)
            {
                if (Math.Abs(centres[k] - time[i]) < 0.6 * plan.Period)
                    here.Add(k);
            }
            if (here.Count > 1)
                Thin(here, events, k => Math.Abs(centres[k] - time[i]));
            foreach (int k in here.Count > 0 ? here : [-1])
            {
                bool leads = k < 0 || k == here[0];
                int last = runs.FindLastIndex(run => run.Event == k);
                if (
                    last >= 0
                    && runs[last] is var run
                    && run.First + run.Count == i
                    && run.Leads == leads
                    && run.Count <= 2 * plan.HalfWindow
                )
                    runs[last] = run with { Count = run.Count + 1 };
                else
                    runs.Add((k, i, 1, leads));
            }
        }
        return runs.ConvertAll(run =>
            (
                run.Event >= 0
                    ? events[run.Event]
                    : Between(events, centres, time[run.First + run.Count / 2], halfOffset),
                run.First,
                run.Count,
                run.Leads
            )
        );
    }

    // Keeps the nearest lobe of each dip, with the strongest first.
    private void Thin(List<int> indices, CrsEvent[] events, Func<int, double> distance)
    {
        int[] kept =
        [
            .. indices
                .Where(k =>
                    !indices.Exists(other =>
                        (distance(other), other).CompareTo((distance(k), k)) < 0
                        && plan.SameDip(events[k].A, events[other].A, events[k].T0)
                    )
                )
                .OrderByDescending(k => Math.Abs(events[k].Amplitude) * events[k].Coherence)
                .Take(plan.Options.Dips),
        ];
        indices.Clear();
        indices.AddRange(kept);
    }

    private CrsEvent Between(CrsEvent[] events, double[] centres, double time, double halfOffset)
    {
        // The most coherent lobe of the nearest reflection on each side stands for it.
        int Side(int sign) =>
            Enumerable
                .Range(0, events.Length)
                .Where(k => sign * (centres[k] - time) > 0)
                .DefaultIfEmpty(-1)
                .MaxBy(k =>
                    k < 0 ? 0 : Math.Log(events[k].Coherence) - Math.Abs(centres[k] - time) / (4 * plan.Period)
                );
        var (above, below) = (Side(-1), Side(1));
        double share =
            above < 0 ? 1
            : below < 0 ? 0
            : (time - centres[above]) / (centres[below] - centres[above]);
        double Mixed(Func<CrsEvent, double> part, double otherwise) =>
            above < 0 && below < 0
                ? otherwise
                : double.Lerp(above < 0 ? 0 : part(events[above]), below < 0 ? 0 : part(events[below]), share);
        double c = Mixed(at => at.C, Moveout.OfVelocity(plan.Line.V0).C),
            least = plan.Period;
        return new(
            Math.Sqrt(Math.Max(time * Math.Abs(time) - c * halfOffset * halfOffset, least * least)),
            Mixed(at => at.A, 0),
            0,
            c
        );
    }
}
