using System.Numerics;
using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>Improves the travel time of one event on the prestack traces, on one thread.</summary>
internal sealed class CrsRefiner(CrsPlan plan, CrsAperture aperture)
{
    private const int Terms = 8;
    private readonly float[] _strengths = new float[aperture.M.Length],
        _delays = new float[aperture.M.Length],
        _weighted = new float[aperture.M.Length];
    private readonly float[][] _slopes = [.. Enumerable.Range(0, Terms).Select(_ => new float[aperture.M.Length])];
    private readonly CrsTrend _trend = new(aperture);

    // Whether the event in hand is measured with its trend of amplitude.
    private bool _hasTrend;

    private ReadOnlySpan<float> Stack => _hasTrend ? _trend.Pulse : aperture.Stack;

    /// <summary>The event that a first guess leads to on all traces of its aperture; null if there is none.</summary>
    public CrsEvent? OnWholeAperture(double x0, CrsEvent at)
    {
        _hasTrend = false;
        at = Converged(x0, at);
        double semblance = Coherence(x0, at);
        if (!MayReverse(at, semblance))
            return Confirm(at, semblance);
        _hasTrend = true;
        at = Converged(x0, Turned(at));
        return Confirm(at, Coherence(x0, at));
    }

    /// <summary>The thesis's last steps: a finer scan of the midpoint gather, then β0 and K_N on the nearest shot, with the NMO velocity kept.</summary>
    public CrsEvent? OnShot(double x0, CrsEvent at)
    {
        _hasTrend = false;
        double half = plan.HalfOffset(at),
            edge = plan.Period / 4,
            c = at.C;
        aperture.Choose(x0, plan.Line.Spacing / 2, 0, half);
        at = Enumerable
            .Range(-20, 41)
            .Select(i => at with { C = c + i / 20.0 * 2 * at.T0 * edge / (half * half) })
            .MaxBy(trial => aperture.Measure(trial));
        // On a shot the midpoint moves with the offset, so the aperture limits both.
        double reach = Math.Min(half, 2 * plan.Aperture(at.T0));
        aperture.Choose(x0, reach, 0, reach, aperture.NearestSource(x0));
        CrsEvent Moved(double[] x) =>
            at with
            {
                A = at.A + x[0] * edge / reach,
                B = at.B + x[1] * 2 * at.T0 * edge / (reach * reach),
            };
        at = aperture.Count < 6 ? at : Moved(SpectralGradient.Minimize(x => -aperture.Measure(Moved(x)), 2, 1));
        return Confirm(at, Coherence(x0, at));
    }

    /// <summary>The least semblance of an event among the traces last measured. The best of many trials on noise gives up to about 10 over their number.</summary>
    public double Threshold() => Math.Max(plan.Options.Threshold, 14.0 / (aperture.Live + 14));

    private bool IsPossible(in CrsEvent at) => at.T0 > 0 && at.C > 0 && Math.Abs(at.A) * plan.Line.V0 < 1.98;

    private double Measure(in CrsEvent at) => _hasTrend ? _trend.Fit(at, aperture.Measure(at)) : aperture.Measure(at);

    // Chooses and measures the event's own aperture. An impossible event gets −1, which no threshold passes.
    private double Coherence(double x0, in CrsEvent at)
    {
        if (!IsPossible(at))
            return -1;
        aperture.Choose(x0, at);
        return Measure(at);
    }

    // Newton's method on the energy of the stack: each trace's delay behind the stack is fitted by a change of the travel time.
    private CrsEvent Converged(double x0, CrsEvent at)
    {
        aperture.Choose(x0, at);
        for (int i = 0; i < 10 && Measure(at) > (i < 2 ? 0 : 0.8 * Threshold()) && Step(at) is var (next, moved); i++)
        {
            at = next;
            if (moved < Math.Max(0.001 * plan.Period, 0.5 * at.TimeSd))
                break;
        }
        return at;
    }

    // Where polarity reverses, a plain stack is strongest along a wrong moveout that slips from a peak to the trough beside it. That leaves a trend.
    private bool MayReverse(in CrsEvent at, double semblance) =>
        semblance > 0.5 * Threshold()
        && _trend.Fit(at, semblance) > 0
        && _trend.Excess > 0.06 + 2 / (aperture.Live * semblance);

    // The best of the hyperbolas that turn, by up to a period, about the offset where the event is strongest.
    private CrsEvent Turned(CrsEvent at)
    {
        double sum = 0,
            pivot = 0,
            half = plan.HalfOffset(at);
        for (int i = 0; i < aperture.Count; i++)
            (sum, pivot) = (
                sum + _trend.Weights[i] * _trend.Weights[i],
                pivot + Math.Pow(_trend.Weights[i] * aperture.H[i], 2)
            );
        pivot /= sum;
        double squared = Math.Pow(at.Time(0, Math.Sqrt(pivot)), 2),
            middle = at.C + at.E * half * half,
            step = 2 * at.T0 * plan.Period / (6 * half * half);
        CrsEvent With(double c) => at with { T0 = Math.Sqrt(squared - c * pivot), C = c, E = 0, G = 0 };
        return Enumerable
            .Range(-6, 13)
            .Select(i => With(middle + i * step))
            .Where(trial => IsPossible(trial))
            .DefaultIfEmpty(at)
            .MaxBy(trial => Measure(trial));
    }

    // The event last measured, with its amplitude, at the peak of its stack; null if it is none. A wrong travel time that only crosses or touches a
    // strong event is coherent in one part of the aperture, so an event must be there on the left, in the middle, on the right and at near offsets.
    private CrsEvent? Confirm(CrsEvent at, double coherence)
    {
        if (coherence < Threshold() || Peak() is not { } peak)
            return null;
        aperture.Project(Stack, _strengths);
        int count = aperture.Count;
        // At the ends of a line only far offsets may be left, and they fit many pairs of time and velocity.
        if (
            TensorPrimitives.Min(aperture.H.AsSpan(0, count))
            > 0.7f * TensorPrimitives.Max(aperture.H.AsSpan(0, count))
        )
            return null;
        float left = TensorPrimitives.Min(aperture.M.AsSpan(0, count)),
            span = TensorPrimitives.Max(aperture.M.AsSpan(0, count)) - left + 1e-3f,
            near = TensorPrimitives.Sum(aperture.H.AsSpan(0, count)) / count;
        Span<double> sums = stackalloc double[4],
            counts = stackalloc double[4];
        for (int i = 0; i < count; i++)
        {
            int third = Math.Min((int)(3 * (aperture.M[i] - left) / span), 2);
            float weight = _hasTrend ? _trend.Weights[i] : 1;
            (sums[third], counts[third]) = (sums[third] + weight * _strengths[i], counts[third] + weight * weight);
            (sums[3], counts[3]) =
                aperture.H[i] <= near ? (sums[3] + _strengths[i], counts[3] + 1) : (sums[3], counts[3]);
        }
        double mean = TensorPrimitives.Sum<double>(sums[..3]) / count;
        for (int part = 0; part < 4; part++)
        {
            if (sums[part] < 0.4 * mean * counts[part])
                return null;
        }
        return at with
        {
            T0 = at.T0 + peak * plan.Line.Time.Dt,
            Coherence = (float)coherence,
            Amplitude = Stack[plan.HalfWindow],
        };
    }

    // The lag in samples of the extremum of the lobe that holds the middle of the window.
    private double? Peak()
    {
        var stack = Stack;
        int i = plan.HalfWindow,
            sign = stack[i] < 0 ? -1 : 1;
        while (i > 0 && i < stack.Length - 1 && Math.Max(sign * stack[i - 1], sign * stack[i + 1]) > sign * stack[i])
            i += sign * stack[i + 1] > sign * stack[i - 1] ? 1 : -1;
        return i > 0 && i < stack.Length - 1
            ? i - plan.HalfWindow + Interpolation.Vertex(stack[i - 1], stack[i], stack[i + 1])
            : null;
    }

    // The next travel time, and the rms change in s.
    private (CrsEvent Next, double Moved)? Step(CrsEvent at)
    {
        if (Peak() is not { } peak)
            return null;
        double variance = Delays(peak),
            dt = plan.Line.Time.Dt,
            reach = plan.Aperture(at.T0),
            half = plan.HalfOffset(at),
            depth = at.T0 / Math.Sqrt(at.C),
            unit = 2 * at.T0 * dt;
        // T² is linear in these; each is scaled so that a unit moves the edge of the aperture by about a sample.
        ReadOnlySpan<double> scales =
        [
            1,
            reach,
            reach * reach,
            half * half,
            reach * half * half,
            Math.Pow(half, 4),
            Math.Pow(reach, 3),
            reach * reach * half * half,
        ];
        Span<double> x = [at.T0 * at.T0, 2 * at.T0 * at.A, at.A * at.A + at.B, at.C, at.D, at.E, at.F, at.G];
        // The higher terms are expected to matter over distances like the depth.
        ReadOnlySpan<double> expected =
        [
            0,
            0,
            0,
            0,
            0.5 * at.C / depth,
            0.1 * at.C / (depth * depth),
            0.5 * at.C / depth,
            at.C / (depth * depth),
        ];
        int n = aperture.Count;
        FillSlopes((float)at.T0, (float)reach, (float)half);
        Span<double> normal = stackalloc double[Terms * Terms],
            step = stackalloc double[Terms];
        for (int j = 0; j < Terms; j++)
        {
            TensorPrimitives.Multiply(_slopes[j].AsSpan(0, n), _strengths.AsSpan(0, n), _weighted);
            for (int k = 0; k <= j; k++)
                normal[j * Terms + k] = TensorPrimitives.Dot(_weighted.AsSpan(0, n), _slopes[k].AsSpan(0, n));
            double prior = expected[j] > 0 ? variance / Math.Pow(expected[j] * scales[j] / unit, 2) : 0;
            normal[j * Terms + j] += prior + 1e-5 * n;
            step[j] =
                TensorPrimitives.Dot(_delays.AsSpan(0, n), _slopes[j].AsSpan(0, n)) - prior * x[j] * scales[j] / unit;
        }
        double[] pull = step.ToArray();
        double Sd(double[] matrix, int term)
        {
            double[] column = new double[Terms];
            column[term] = 1;
            return SmallSystem.SolveDefinite(matrix, column)
                ? unit * Math.Sqrt(variance * column[term])
                : double.PositiveInfinity;
        }
        var (timeSd, curvatureSd) = (Sd(normal.ToArray(), 0) / (2 * at.T0), Sd(normal.ToArray(), 3) / scales[3]);
        if (!SmallSystem.SolveDefinite(normal, step))
            return null;
        double moved = dt * Math.Sqrt(Math.Max(Filtering.Dot(step, pull), 0) / n),
            share = Math.Min(1, plan.Period / (8 * moved));
        for (int j = 0; j < Terms; j++)
            x[j] += share * step[j] * unit / scales[j];
        double t0 = Math.Sqrt(x[0]),
            a = x[1] / (2 * t0);
        return t0 > 0 && x[3] > 0
            ? (
                new(t0, a, x[2] - a * a, x[3], x[4], x[5], x[6], x[7])
                {
                    TimeSd = (float)timeSd,
                    CurvatureSd = (float)curvatureSd,
                },
                moved
            )
            : null;
    }

    // Fills each trace's strength beside the stack, and that times its delay in samples. Returns the variance of those delays.
    private double Delays(double peak)
    {
        var stack = Stack;
        Span<float> slope = stackalloc float[stack.Length],
            pattern = stackalloc float[stack.Length];
        for (int j = 1; j < stack.Length - 1; j++)
            slope[j] =
                j > 1 && j < stack.Length - 2
                    ? (8 * (stack[j + 1] - stack[j - 1]) - stack[j + 2] + stack[j - 2]) / 12
                    : (stack[j + 1] - stack[j - 1]) / 2;
        // Without its part along the stack, the slope does not mistake a change of amplitude for a delay.
        float energy = TensorPrimitives.SumOfSquares(stack);
        TensorPrimitives.MultiplyAdd(stack, -TensorPrimitives.Dot(slope, stack) / energy, slope, pattern);
        aperture.Project(stack, _strengths);
        aperture.Project(pattern, _delays);
        Span<float> strengths = _strengths.AsSpan(0, aperture.Count),
            delays = _delays.AsSpan(0, aperture.Count);
        TensorPrimitives.Multiply(strengths, 1 / energy, strengths);
        TensorPrimitives.Multiply(delays, -1 / TensorPrimitives.SumOfSquares(pattern), delays);
        double variance = TensorPrimitives.SumOfSquares(delays) / aperture.Count + 1e-4;
        if (_hasTrend)
        {
            var weights = _trend.Weights.AsSpan(0, aperture.Count);
            TensorPrimitives.Multiply(delays, weights, delays);
            TensorPrimitives.Multiply(weights, weights, strengths);
        }
        else
        {
            TensorPrimitives.Max(strengths, 0.1f, strengths);
        }
        TensorPrimitives.MultiplyAdd(strengths, (float)peak, delays, delays);
        return variance;
    }

    private void FillSlopes(float t0, float reach, float half)
    {
        for (int i = 0; i < aperture.Count; i += Vector<float>.Count)
        {
            Vector<float> times = new(aperture.Times, i),
                m = new Vector<float>(aperture.M, i) / reach,
                h = new Vector<float>(aperture.H, i) / half;
            Vector<float> one = Vector.ConditionalSelect(
                    Vector.GreaterThan(times, default),
                    new Vector<float>(t0) / times,
                    default
                ),
                h2 = h * h;
            ReadOnlySpan<Vector<float>> terms =
            [
                one,
                one * m,
                one * m * m,
                one * h2,
                one * m * h2,
                one * h2 * h2,
                one * m * m * m,
                one * m * m * h2,
            ];
            for (int j = 0; j < Terms; j++)
                terms[j].CopyTo(_slopes[j], i);
        }
    }
}
