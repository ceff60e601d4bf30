using System.Collections.Concurrent;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using Avo.Core.Signal;
using Member = Avo.Core.Imaging.CrpGather.Member;

namespace Avo.Core.Imaging;

/// <summary>
/// Picks amplitudes along a model's rays, by projecting each trace on the pulse that the interface has along the whole
/// line.
/// </summary>
/// <remarks>
/// A reflection's peak is taken to be A Rpp(angle) / L, with L the spreading of its ray in m, and A the source's
/// strength times the losses in transmission: Biloti (2001), eq. 5.1. It does not hold near or past a critical angle.
/// </remarks>
public sealed class AvaPicker(PrestackLine line, RayModel model)
{
    // In radians: a curve reaches about 60°, and the pulse is taken from under about 25°.
    private const double WidestAngle = 1.05;
    private const double WidestPulseAngle = 0.45;

    private const int LeastOffsets = 3;

    // The pulse is stacked from so many points, evenly spread inside the lit part.
    private const int PulsePoints = 9;

    // Its peak is looked for so many steps to each side of the middle, with so many steps in a period.
    private const int PeakStepsEachWay = 20;
    private const int PeakStepsInPeriod = 100;

    // The noise is at least this share of the largest amplitude, so that clean data get no sd of zero.
    private const double LeastNoiseShare = 1e-4;

    // The traces of a curve's gather are so many times as long as the window that is picked.
    private const int ShownWindows = 3;

    private readonly ConcurrentDictionary<int, Wavelet> _pulses = [];

    /// <summary>
    /// How far in m a midpoint may be from that of the point's own ray; by default 0.7 of the Fresnel radius.
    /// </summary>
    public double? Reach { get; init; }

    /// <summary>For each interface, the range of x in m in which it is known; by default everywhere.</summary>
    public IReadOnlyList<(double From, double To)>? Lit { get; init; }

    /// <summary>The curve at an x in m of an interface, counted from 1.</summary>
    public AvaCurve At(int reflector, double x)
    {
        if (reflector < 1 || reflector > model.ForLine().Reflectors)
        {
            throw new AvoException(
                $"There is no interface {reflector}: "
                    + $"the model has {Counted(model.Reflectors, "interface")}, counted from 1."
            );
        }

        var known = Lit?[reflector - 1] ?? (line.X[0], line.X[^1]);
        if (Lit is not null && !(x >= known.From && x <= known.To))
            throw Unlit(reflector, x, Invariant($", which runs from {known.From:F0} to {known.To:F0} m"));

        var crp = new CrpGather(line, model, reflector, Guard.Finite(x, "The x of the point"), Reach, WidestAngle);
        var byOffset = ByOffset(crp);
        if (byOffset.Length < LeastOffsets)
            throw Unlit(reflector, x, ": fewer than three offsets of the line reflect there");

        var pulseOf = TurnedByCaustics(_pulses.GetOrAdd(reflector, _ => Pulse(reflector, known)));
        crp.Align(pulseOf);
        var samples = Samples(crp, byOffset, pulseOf);
        return new(reflector, x, model.Interfaces[reflector].At(x), samples, Shown(crp, byOffset, samples, x));
    }

    private static AvoException Unlit(int reflector, double x, string why) =>
        new($"x = {x} m is outside the lit part of interface {reflector}{why}. Choose a point nearer the middle.");

    // Each caustic on a ray turns its pulse by 90°.
    private static Func<Member, double[]> TurnedByCaustics(Wavelet pulse)
    {
        double[] Turned(int quarters) => pulse.Rotate(quarters * Math.PI / 2).Samples.ToArray();

        double[][] turned = [Turned(0), Turned(1), Turned(2), Turned(3)];
        return member => turned[member.Ray.Caustics % 4];
    }

    private static AvaSample[] Samples(CrpGather crp, Member[][] byOffset, Func<Member, double[]> pulseOf)
    {
        double Amplitude(Member member) => CrpGather.Strength(crp.Window(member, crp.HalfWindow), pulseOf(member));
        double[][] amplitudes = Array.ConvertAll(byOffset, members => Array.ConvertAll(members, Amplitude));
        double[] spreading = Array.ConvertAll(byOffset, members => members.Average(member => member.Ray.Spreading));
        double noise = NoiseOfTrace(amplitudes, spreading);

        var samples = new AvaSample[byOffset.Length];
        foreach (var (i, members) in byOffset.Index())
        {
            samples[i] = new(
                Offset: members.Average(member => CrpGather.Offset(member.Ray)),
                Angle: members.Average(member => member.Ray.Angle),
                Amplitude: amplitudes[i].Average(),
                Sd: noise * spreading[i] / Math.Sqrt(members.Length)
            );
        }
        return samples;
    }

    // The noise of a trace is the same at all offsets until spreading is corrected. Differences between neighbours
    // hold √2 times that noise, and little of the trend.
    private static double NoiseOfTrace(double[][] amplitudes, double[] spreading)
    {
        double[] recorded = [.. amplitudes.SelectMany((some, i) => some.Select(amplitude => amplitude / spreading[i]))];
        var differences = recorded.Zip(recorded.Skip(1), (a, b) => b - a);
        return Math.Max(Robust.Sd(differences) / Math.Sqrt(2), LeastNoiseShare * recorded.Max(Math.Abs));
    }

    private static double[] Mean(double[][] windows) =>
        [.. Enumerable.Range(0, windows[0].Length).Select(j => windows.Average(window => window[j]))];

    // The mean of the windows of some gathers, each gather turned to a positive middle.
    private static double[] StackOfOnePolarity(List<CrpGather> gathers, int half)
    {
        List<double[]> all = [];
        foreach (var crp in gathers)
        {
            var windows = crp.Members.ConvertAll(member => crp.Window(member, half));
            int sign = windows.Sum(window => window[half]) < 0 ? -1 : 1;
            all.AddRange(windows.Select(window => Array.ConvertAll(window, value => sign * value)));
        }
        return Mean([.. all]);
    }

    private Member[][] ByOffset(CrpGather crp)
    {
        var classes = crp.Members.GroupBy(member => line.Offsets.Of(member.Trace)).OrderBy(some => some.Key);
        return [.. classes.Select(some => some.ToArray())];
    }

    // The mean trace of each offset, with the reflection at time zero.
    private Gather Shown(CrpGather crp, Member[][] byOffset, AvaSample[] samples, double x)
    {
        int half = ShownWindows * crp.HalfWindow;
        double[] MeanTrace(Member[] members) => Mean(Array.ConvertAll(members, member => crp.Window(member, half)));

        TraceHeader[] headers = [.. samples.Select(sample => new TraceHeader { Offset = sample.Offset, CdpX = x })];
        var time = new TimeAxis(-half * line.Time.Dt, line.Time.Dt, 2 * half + 1);
        return new(headers, time, [.. byOffset.SelectMany(MeanTrace).Select(value => (float)value)]);
    }

    // The stack at near angles of points along the interface, with a peak of 1.
    private Wavelet Pulse(int reflector, (double From, double To) known)
    {
        var gathers = NearAngleGathers(reflector, known);
        int half = gathers[0].HalfWindow;
        double[] rough = StackOfOnePolarity(gathers, half);
        foreach (var crp in gathers)
            crp.Align(_ => rough);

        double dt = line.Time.Dt;
        var pulse = new Wavelet(
            Invariant($"the pulse of interface {reflector}"),
            StackOfOnePolarity(gathers, half),
            dt,
            half
        );
        double peak = Steps.EachWay(PeakStepsEachWay).Max(i => pulse.At(i * line.Period / PeakStepsInPeriod, dt));
        return pulse.Scale(1 / Guard.Positive(peak, $"The peak of {pulse.Name}"));
    }

    // Only rays that pass no caustic are kept, since the others have a turned pulse.
    private List<CrpGather> NearAngleGathers(int reflector, (double From, double To) known)
    {
        List<CrpGather> gathers = [];
        for (int i = 1; i <= PulsePoints; i++)
        {
            double x = double.Lerp(known.From, known.To, i / (PulsePoints + 1.0));
            var crp = new CrpGather(line, model, reflector, x, reach: null, WidestPulseAngle);
            crp.Members.RemoveAll(member => member.Ray.Caustics > 0);
            if (crp.Members.Count > 0)
                gathers.Add(crp);
        }

        if (gathers.Count == 0)
            throw new AvoException(
                $"No trace reflects from interface {reflector} at less than 25°, so its pulse is not known."
            );
        return gathers;
    }
}
