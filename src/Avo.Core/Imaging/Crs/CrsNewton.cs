using System.Numerics;
using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>A better travel time, and the rms change in s that the fit asked for.</summary>
internal readonly record struct NewtonStep(CrsEvent Next, double Moved);

/// <summary>
/// Newton's method on the energy of the stack: each trace's delay behind the stack is fitted by a change of the travel
/// time. The unknowns are the coefficients of T² in the terms 1, m, m², h², m h², h⁴, m³ and m² h², in which it is
/// linear. It needs a start on the right lobe of the event.
/// </summary>
internal sealed class CrsNewton(CrsPlan plan, CrsAperture aperture, EventStack stack)
{
    private const int Terms = 8;

    // The terms whose coefficients are T0² and C.
    private const int TimeTerm = 0;
    private const int OffsetTerm = 3;

    // Added to the diagonal for each trace. It keeps a term that the aperture does not resolve from running away.
    private const double Damping = 1e-5;

    // A delay is linear in the samples only while it is small, so a step moves by at most a period over this.
    private const int StepsInPeriod = 8;

    // In samples². It keeps the priors in force on data with no noise.
    private const double LeastVariance = 1e-4;

    // Noise can make a trace's strength negative, which as a weight could make the normal equations indefinite.
    private const float LeastStrength = 0.1f;

    // For each trace: its weight in the fit, and that weight times its delay in samples.
    private readonly float[] _weights = new float[aperture.M.Length];
    private readonly float[] _weightedDelays = new float[aperture.M.Length];

    // For each term and trace: the change of time in samples for a unit of the scaled coefficient.
    private readonly float[][] _derivatives = [.. Enumerable.Range(0, Terms).Select(_ => new float[aperture.M.Length])];
    private readonly float[] _weightedDerivative = new float[aperture.M.Length];

    /// <summary>One step from the event last measured; null if it has no peak, or the step leads to no event.</summary>
    public NewtonStep? Step(CrsEvent at)
    {
        if (stack.PeakLag() is not { } peakLag)
            return null;

        double variance = FillDelays(peakLag);
        double reach = plan.Aperture(at.T0);
        double half = plan.HalfOffset(at);
        FillDerivatives((float)at.T0, (float)reach, (float)half);

        // Each coefficient is scaled so that a unit of it moves the edge of the aperture by about a sample: by the
        // value of its term there, over the change of T² in one sample.
        double dt = plan.Line.Time.Dt;
        double perSample = 2 * at.T0 * dt;
        Span<double> atEdge = stackalloc double[Terms];
        FillTermsAtEdge(reach, half, atEdge);
        Span<double> coefficients = [at.T0 * at.T0, 2 * at.T0 * at.A, at.A * at.A + at.B, at.C, at.D, at.E, at.F, at.G];

        Span<double> normal = stackalloc double[Terms * Terms];
        Span<double> gradient = stackalloc double[Terms];
        FillNormalEquations(normal, gradient);
        for (int j = 0; j < Terms; j++)
        {
            double expected = ExpectedSize(at, j);
            double prior = expected > 0 ? variance / Math.Pow(expected * atEdge[j] / perSample, 2) : 0;
            normal[j * Terms + j] += prior + Damping * aperture.Count;
            gradient[j] -= prior * coefficients[j] * atEdge[j] / perSample;
        }

        double timeSd = perSample * ScaledSd(normal, TimeTerm, variance) / (2 * at.T0);
        double curvatureSd = perSample * ScaledSd(normal, OffsetTerm, variance) / atEdge[OffsetTerm];
        Span<double> step = stackalloc double[Terms];
        gradient.CopyTo(step);
        if (!SmallSystem.SolveDefinite(normal, step))
            return null;

        double moved = dt * Math.Sqrt(Math.Max(Filtering.Dot(step, gradient), 0) / aperture.Count);
        double share = Math.Min(1, plan.Period / (StepsInPeriod * moved));
        for (int j = 0; j < Terms; j++)
            coefficients[j] += share * step[j] * perSample / atEdge[j];

        if (EventOf(coefficients) is not { } next)
            return null;
        return new(next with { TimeSd = (float)timeSd, CurvatureSd = (float)curvatureSd }, moved);
    }

    private static void FillTermsAtEdge(double m, double h, Span<double> values)
    {
        ReadOnlySpan<double> terms = [1, m, m * m, h * h, m * h * h, Math.Pow(h, 4), Math.Pow(m, 3), m * m * h * h];
        terms.CopyTo(values);
    }

    // The sd of a coefficient's prior about zero; 0 for the hyperbola's own, which have none. The higher terms are
    // expected to matter over distances like the depth, and their factors are empirical.
    private static double ExpectedSize(in CrsEvent at, int term)
    {
        double depth = at.T0 / Math.Sqrt(at.C);
        double d = 0.5 * at.C / depth;
        double e = 0.1 * at.C / (depth * depth);
        double f = 0.5 * at.C / depth;
        double g = at.C / (depth * depth);
        ReadOnlySpan<double> sizes = [0, 0, 0, 0, d, e, f, g];
        return sizes[term];
    }

    // The sd of one scaled coefficient, from the diagonal of the inverse of the normal matrix.
    private static double ScaledSd(ReadOnlySpan<double> normal, int term, double variance)
    {
        Span<double> matrix = stackalloc double[Terms * Terms];
        normal.CopyTo(matrix);
        Span<double> column = stackalloc double[Terms];
        column[term] = 1;
        return SmallSystem.SolveDefinite(matrix, column) ? Math.Sqrt(variance * column[term]) : double.PositiveInfinity;
    }

    private static CrsEvent? EventOf(ReadOnlySpan<double> x)
    {
        double t0 = Math.Sqrt(x[TimeTerm]);
        if (!(t0 > 0 && x[OffsetTerm] > 0))
            return null;

        double a = x[1] / (2 * t0);
        return new(t0, a, B: x[2] - a * a, C: x[OffsetTerm], D: x[4], E: x[5], F: x[6], G: x[7]);
    }

    // The lower triangle of Jᵀ W J, and Jᵀ W × the delays.
    private void FillNormalEquations(Span<double> normal, Span<double> gradient)
    {
        int count = aperture.Count;
        var weighted = _weightedDerivative.AsSpan(0, count);
        for (int j = 0; j < Terms; j++)
        {
            var derivative = _derivatives[j].AsSpan(0, count);
            TensorPrimitives.Multiply(derivative, _weights.AsSpan(0, count), weighted);
            for (int k = 0; k <= j; k++)
                normal[j * Terms + k] = TensorPrimitives.Dot(weighted, _derivatives[k].AsSpan(0, count));
            gradient[j] = TensorPrimitives.Dot(_weightedDelays.AsSpan(0, count), derivative);
        }
    }

    // A trace is taken as strength × pulse(t − delay) ≈ strength × (pulse − delay × slope). So its projection on the
    // pulse gives its strength, and that on the slope its strength times its delay. Returns the variance of those.
    private double FillDelays(double peakLag)
    {
        var pulse = stack.Pulse;
        Span<float> slope = stackalloc float[pulse.Length];
        Differentiate(pulse, slope);

        // Without its part along the pulse, the slope does not mistake a change of amplitude for a delay.
        float energy = TensorPrimitives.SumOfSquares(pulse);
        Span<float> pureSlope = stackalloc float[pulse.Length];
        TensorPrimitives.MultiplyAdd(pulse, -TensorPrimitives.Dot(slope, pulse) / energy, slope, pureSlope);

        var weights = _weights.AsSpan(0, aperture.Count);
        var delays = _weightedDelays.AsSpan(0, aperture.Count);
        aperture.Project(pureSlope, _weightedDelays);
        TensorPrimitives.Multiply(delays, -1 / TensorPrimitives.SumOfSquares(pureSlope), delays);
        double variance = TensorPrimitives.SumOfSquares(delays) / aperture.Count + LeastVariance;

        if (stack.FollowsTrend)
        {
            var amplitudes = stack.Trend.Weights.AsSpan(0, aperture.Count);
            TensorPrimitives.Multiply(delays, amplitudes, delays);
            TensorPrimitives.Multiply(amplitudes, amplitudes, weights);
        }
        else
        {
            aperture.Project(pulse, _weights);
            TensorPrimitives.Multiply(weights, 1 / energy, weights);
            TensorPrimitives.Max(weights, LeastStrength, weights);
        }

        // The travel time should also move onto the peak of the pulse.
        TensorPrimitives.MultiplyAdd(weights, (float)peakLag, delays, delays);
        return variance;
    }

    // Central differences: of the fourth order where there is room, else of the second. The two ends are left alone.
    private static void Differentiate(ReadOnlySpan<float> pulse, Span<float> slope)
    {
        for (int j = 1; j < pulse.Length - 1; j++)
        {
            float across = pulse[j + 1] - pulse[j - 1];
            bool hasRoom = j > 1 && j < pulse.Length - 2;
            slope[j] = hasRoom ? (8 * across - pulse[j + 2] + pulse[j - 2]) / 12 : across / 2;
        }
    }

    // δT = δ(T²) / 2T, so each derivative is T0 / T times its term, with m and h as shares of the aperture.
    private void FillDerivatives(float t0, float reach, float half)
    {
        for (int i = 0; i < aperture.Count; i += Vector<float>.Count)
        {
            var times = new Vector<float>(aperture.Times, i);
            var hasTime = Vector.GreaterThan(times, default);
            var ratio = Vector.ConditionalSelect(hasTime, new Vector<float>(t0) / times, default);
            var m = new Vector<float>(aperture.M, i) / reach;
            var h = new Vector<float>(aperture.H, i) / half;
            var h2 = h * h;

            ReadOnlySpan<Vector<float>> terms =
            [
                ratio,
                ratio * m,
                ratio * m * m,
                ratio * h2,
                ratio * m * h2,
                ratio * h2 * h2,
                ratio * m * m * m,
                ratio * m * m * h2,
            ];
            for (int j = 0; j < Terms; j++)
                terms[j].CopyTo(_derivatives[j], i);
        }
    }
}
