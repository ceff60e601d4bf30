using System.Numerics.Tensors;

namespace Avo.Core.Imaging;

/// <summary>
/// One pulse whose amplitude is linear in sin² of the angle, fitted to the last windows of an aperture. Unlike AB semblance it asks for the same
/// pulse in intercept and gradient, so a wrong moveout does not pass for a trend.
/// </summary>
internal sealed class CrsTrend(CrsAperture aperture)
{
    // How many sd below its mean the trend is on the nearer half of an even spread.
    private const float NearOffsets = 0.85f;
    private readonly float[] _pulse = new float[aperture.Stack.Length];

    /// <summary>Each trace's amplitude: 1 in rms, and positive at near offsets.</summary>
    public float[] Weights { get; } = new float[aperture.M.Length];

    /// <summary>The stack with those weights.</summary>
    public ReadOnlySpan<float> Pulse => _pulse;

    /// <summary>The energy of the stack along the trend, of whatever shape, over that of the plain stack.</summary>
    public double Excess { get; private set; }

    /// <summary>Fits the windows of an event, given their semblance, and returns the share of their energy that it explains.</summary>
    public double Fit(in CrsEvent at, double semblance)
    {
        int count = aperture.Count;
        var weights = Weights.AsSpan(0, count);
        if (semblance == 0)
            return Excess = 0;
        TensorPrimitives.Multiply(aperture.H.AsSpan(0, count), aperture.H.AsSpan(0, count), weights);
        TensorPrimitives.Add(weights, (float)(at.T0 * at.T0 / at.C), weights);
        TensorPrimitives.Divide(-1f, weights, weights);
        TensorPrimitives.Subtract(weights, TensorPrimitives.Sum(weights) / count, weights);
        TensorPrimitives.Multiply(weights, MathF.Sqrt(count) / (TensorPrimitives.Norm(weights) + 1e-12f), weights);
        aperture.Weighted(weights, _pulse);

        // The best mix of the two stacks is the larger eigenvector of their products.
        double plain = TensorPrimitives.SumOfSquares(aperture.Stack),
            along = TensorPrimitives.SumOfSquares<float>(_pulse),
            cross = TensorPrimitives.Dot(aperture.Stack, _pulse);
        var (sin, cos) = MathF.SinCos((float)Math.Atan2(2 * cross, plain - along) / 2);
        (sin, cos) = cos > NearOffsets * sin ? (sin, cos) : (-sin, -cos);
        TensorPrimitives.Multiply(weights, sin, weights);
        TensorPrimitives.Add(weights, cos, weights);
        TensorPrimitives.Multiply(_pulse, sin, _pulse);
        TensorPrimitives.MultiplyAdd(aperture.Stack, cos, _pulse, _pulse);
        Excess = along / plain;
        return Math.Min(semblance * TensorPrimitives.SumOfSquares<float>(_pulse) / plain, 1);
    }
}
