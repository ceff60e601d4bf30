using System.Numerics.Tensors;

namespace Avo.Core.Imaging;

/// <summary>
/// One pulse whose amplitude is linear in sin² of the angle, fitted to the last windows of an aperture. Unlike AB
/// semblance it asks for the same pulse in intercept and gradient, so a wrong moveout does not pass for a trend.
/// </summary>
internal sealed class CrsTrend(CrsAperture aperture)
{
    // How many sd below its mean the trend is on the nearer half of an even spread.
    private const float NearOffsets = 0.85f;

    // It guards against dividing by zero where all offsets are the same.
    private const float LeastNorm = 1e-12f;

    private readonly float[] _pulse = new float[aperture.Stack.Length];

    /// <summary>Each trace's amplitude: 1 in rms, and positive at near offsets.</summary>
    public float[] Weights { get; } = new float[aperture.M.Length];

    /// <summary>The stack with those weights.</summary>
    public ReadOnlySpan<float> Pulse => _pulse;

    /// <summary>The energy of the stack along the trend, of whatever shape, over that of the plain stack.</summary>
    public double Excess { get; private set; }

    /// <summary>Fits an event's windows, given their semblance. Returns the share of their energy explained.</summary>
    public double Fit(in CrsEvent at, double semblance)
    {
        if (semblance == 0)
        {
            Excess = 0;
            return 0;
        }

        var weights = Weights.AsSpan(0, aperture.Count);
        FillStandardTrend(at, weights);
        aperture.Weighted(weights, _pulse);

        double plainEnergy = TensorPrimitives.SumOfSquares(aperture.Stack);
        double trendEnergy = TensorPrimitives.SumOfSquares<float>(_pulse);
        double cross = TensorPrimitives.Dot(aperture.Stack, _pulse);
        Excess = trendEnergy / plainEnergy;

        // The best mix, cos × plain + sin × trend, is the larger eigenvector of the products of the two stacks.
        var (sin, cos) = MathF.SinCos((float)Math.Atan2(2 * cross, plainEnergy - trendEnergy) / 2);
        bool isPositiveAtNearOffsets = cos > NearOffsets * sin;
        if (!isPositiveAtNearOffsets)
        {
            sin = -sin;
            cos = -cos;
        }

        TensorPrimitives.Multiply(weights, sin, weights);
        TensorPrimitives.Add(weights, cos, weights);
        TensorPrimitives.Multiply(_pulse, sin, _pulse);
        TensorPrimitives.MultiplyAdd(aperture.Stack, cos, _pulse, _pulse);
        return Math.Min(semblance * TensorPrimitives.SumOfSquares<float>(_pulse) / plainEnergy, 1);
    }

    // Each trace's sin² of the angle, brought to mean 0 and rms 1. With straight rays to a depth z = T0 / √C it is
    // h² / (h² + z²), which differs from −1 / (h² + z²) only by a scale and a constant.
    private void FillStandardTrend(in CrsEvent at, Span<float> trend)
    {
        int count = trend.Length;
        var halfOffsets = aperture.H.AsSpan(0, count);
        float squaredDepth = (float)(at.T0 * at.T0 / at.C);
        TensorPrimitives.Multiply(halfOffsets, halfOffsets, trend);
        TensorPrimitives.Add(trend, squaredDepth, trend);
        TensorPrimitives.Divide(-1f, trend, trend);

        TensorPrimitives.Subtract(trend, TensorPrimitives.Sum(trend) / count, trend);
        TensorPrimitives.Multiply(trend, MathF.Sqrt(count) / (TensorPrimitives.Norm(trend) + LeastNorm), trend);
    }
}
