using Avo.Core.Inversion;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>The amplitude of one reflection point at one offset.</summary>
/// <param name="Offset">The offset in m.</param>
/// <param name="Angle">The angle of incidence in radians.</param>
/// <param name="Amplitude">The peak of the reflection times its spreading in m: Rpp times the source's strength and the losses in transmission.</param>
/// <param name="Sd">Its sd, from the scatter of the traces.</param>
public readonly record struct AvaSample(double Offset, double Angle, double Amplitude, double Sd);

/// <summary>Amplitude against offset and angle at one point of an interface. All curves of a line share one scale.</summary>
/// <param name="Interface">The interface, counted from 1.</param>
/// <param name="X">The point's x in m.</param>
/// <param name="Z">Its depth in m.</param>
/// <param name="Samples">The amplitudes, by increasing offset.</param>
/// <param name="Gather">The common-reflection-point gather: a trace for each sample, with the reflection at time zero.</param>
public sealed record AvaCurve(int Interface, double X, double Z, IReadOnlyList<AvaSample> Samples, Gather Gather)
    : IPrintable
{
    /// <summary>The straight line against the squared sine, for angles up to one in radians.</summary>
    public (double Intercept, double Gradient) Line(double widest = Math.PI / 6) =>
        Samples.Where(sample => sample.Angle <= widest).ToArray() is { Length: > 1 } near
            ? MathNet.Numerics.Fit.Line(
                Array.ConvertAll(near, sample => Math.Pow(Math.Sin(sample.Angle), 2)),
                Array.ConvertAll(near, sample => sample.Amplitude)
            )
            : (double.NaN, double.NaN);

    /// <summary>As picks for an inversion, up to an angle in radians. The scale is the amplitude that a coefficient of 1 would have.</summary>
    public Amplitudes ToAmplitudes(double scale, double widest) =>
        new(
            Samples
                .Where(sample => sample.Angle <= widest)
                .Select(sample => new Pick(Wave.PP, sample.Angle, sample.Amplitude / scale)
                {
                    Sd = sample.Sd / Guard.Positive(Math.Abs(scale), "The size of the scale"),
                })
        )
        {
            Notes =
            [
                Invariant(
                    $"Amplitudes were divided by a scale of {scale:G4}. Losses in transmission above the interface are not corrected."
                ),
            ],
        };

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"interface {Interface} at x = {X:F0} m, depth {Z:F0} m: {Counted(Samples.Count, "offset")} to {double.RadiansToDegrees(Samples[^1].Angle):F0}°; intercept {Line().Intercept:G4}, gradient {Line().Gradient:G3}"
        );
}

/// <summary>Picks amplitudes along a model's rays, by projecting each trace on the pulse that the interface has along the whole line.</summary>
public sealed class AvaPicker(PrestackLine line, RayModel model)
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<int, Wavelet> _pulses = [];

    /// <summary>How far in m a midpoint may be from that of the point's own ray; by default 0.7 of the Fresnel radius.</summary>
    public double? Reach { get; init; }

    /// <summary>For each interface, the range of x in m in which it is known; by default everywhere.</summary>
    public IReadOnlyList<(double From, double To)>? Lit { get; init; }

    /// <summary>The curve at an x in m of an interface, counted from 1.</summary>
    public AvaCurve At(int reflector, double x)
    {
        if (reflector < 1 || reflector > model.ForLine().Reflectors)
            throw new AvoException(
                $"There is no interface {reflector}: the model has {Counted(model.Reflectors, "interface")}, counted from 1."
            );
        var known = Lit?[reflector - 1] ?? (line.X[0], line.X[^1]);
        var crp =
            Lit is not null && !(x >= known.From && x <= known.To)
                ? null
                : new CrpGather(line, model, reflector, Guard.Finite(x, "The x of the point"), Reach, 1.05);
        var classes = crp?.Members.GroupBy(member => line.Offsets.Of(member.Trace)).OrderBy(some => some.Key).ToArray();
        if (crp is null || classes is not { Length: >= 3 })
            throw new AvoException(
                $"x = {x} m is outside the lit part of interface {reflector}{(crp is null ? Invariant($", which runs from {known.From:F0} to {known.To:F0} m") : ": fewer than three offsets of the line reflect there")}. Choose a point nearer the middle."
            );

        var pulse = _pulses.GetOrAdd(reflector, _ => Pulse(reflector, known));
        double[][] turned =
        [
            .. Enumerable.Range(0, 4).Select(caustics => pulse.Rotate(caustics * Math.PI / 2).Samples.ToArray()),
        ];
        double[] Shape(CrpGather.Member member) => turned[member.Ray.Caustics % 4];
        crp.Align(Shape);
        double[][] sizes = Array.ConvertAll(classes, some =>
            some.Select(member =>
                    Filtering.Dot(crp.Window(member, crp.HalfWindow), Shape(member))
                    / Filtering.Dot(Shape(member), Shape(member))
                )
                .ToArray()
        );
        // The noise of a trace is the same at all offsets until spreading is corrected.
        double[] spreading = Array.ConvertAll(classes, some => some.Average(member => member.Ray.Spreading)),
            all = [.. sizes.SelectMany((some, i) => some.Select(size => size / spreading[i]))];
        double noise = Math.Max(
            Robust.Sd(all.Zip(all.Skip(1), (a, b) => b - a)) / Math.Sqrt(2),
            1e-4 * all.Max(Math.Abs)
        );
        int half = 3 * crp.HalfWindow;
        float[] traces =
        [
            .. classes.SelectMany(some =>
                Mean(some.Select(member => crp.Window(member, half))).Select(value => (float)value)
            ),
        ];
        AvaSample[] samples =
        [
            .. classes.Select(
                (some, i) =>
                    new AvaSample(
                        some.Average(member => CrpGather.Offset(member.Ray)),
                        some.Average(member => member.Ray.Angle),
                        sizes[i].Average(),
                        noise * spreading[i] / Math.Sqrt(sizes[i].Length)
                    )
            ),
        ];
        return new(
            reflector,
            x,
            model.Interfaces[reflector].At(x),
            samples,
            new(
                [.. samples.Select(sample => new TraceHeader { Offset = sample.Offset, CdpX = x })],
                new(-half * line.Time.Dt, line.Time.Dt, 2 * half + 1),
                traces
            )
        );
    }

    private static double[] Mean(IEnumerable<double[]> windows)
    {
        double[][] all = [.. windows];
        return [.. all[0].Select((_, j) => all.Average(window => window[j]))];
    }

    // The stack at near angles of points along the interface, each turned to one polarity, with a peak of 1.
    private Wavelet Pulse(int reflector, (double From, double To) known)
    {
        var gathers = Enumerable
            .Range(1, 9)
            .Select(i => new CrpGather(line, model, reflector, double.Lerp(known.From, known.To, i / 10.0), null, 0.45))
            .ToList();
        gathers.ForEach(crp => crp.Members.RemoveAll(member => member.Ray.Caustics > 0));
        if (gathers.RemoveAll(crp => crp.Members.Count == 0) == 9)
            throw new AvoException(
                $"No trace reflects from interface {reflector} at less than 25°, so its pulse is not known."
            );
        int half = gathers[0].HalfWindow;
        double[] Stack() =>
            Mean(
                gathers.SelectMany(crp =>
                {
                    var windows = crp.Members.ConvertAll(member => crp.Window(member, half));
                    int sign = windows.Sum(window => window[half]) < 0 ? -1 : 1;
                    return windows.Select(window => Array.ConvertAll(window, value => sign * value));
                })
            );
        double[] rough = Stack();
        gathers.ForEach(crp => crp.Align(_ => rough));
        var pulse = new Wavelet(Invariant($"the pulse of interface {reflector}"), Stack(), line.Time.Dt, half);
        return pulse.Scale(
            1
                / Guard.Positive(
                    Enumerable.Range(-20, 41).Max(i => pulse.At(i * line.Period / 100, line.Time.Dt)),
                    $"The peak of {pulse.Name}"
                )
        );
    }
}
