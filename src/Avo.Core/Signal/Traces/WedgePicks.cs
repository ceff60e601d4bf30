using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>The signed amplitude of the top of a bed as it thins, read between samples as a picker would.</summary>
public static class WedgePicks
{
    // The peak is sought at this many steps to a sample, and refined by a parabola.
    private const int StepsInSample = 8;

    // Amplitudes that differ by less than this share are the same, to the accuracy of the interpolation.
    private const double LeastGain = 1e-3;

    /// <summary>
    /// For each thickness in m, the peak or trough of the top reflection in the convolutional PP trace at an angle in
    /// radians. It is sought within the main lobe that the top alone would make, and has that lobe's polarity.
    /// </summary>
    public static double[] Amplitudes(
        IsotropicRock above,
        IsotropicRock bed,
        IsotropicRock below,
        IReadOnlyList<double> thicknesses,
        Wavelet wavelet,
        double angle
    )
    {
        double[] alone = Fine(AngleProcessing.Wedge(above, bed, bed, [0], wavelet, angle).Traces[0]);
        int peak = Array.IndexOf(Array.ConvertAll(alone, Math.Abs), alone.Max(Math.Abs));
        double polarity = alone[peak] < 0 ? -1 : 1;
        if (above == bed)
            throw new AvoException("The bed is of the same rock as the layer above, so its top makes no reflection.");

        int first = Array.FindLastIndex(alone, peak, value => polarity * value <= 0) + 1;
        int next = Array.FindIndex(alone, peak, value => polarity * value <= 0);
        int count = Math.Max((next < 0 ? alone.Length : next) - first, 1);

        double Pick(double[] trace)
        {
            double[] lobe = [.. Fine(trace).Skip(first).Take(count).Select(value => polarity * value)];
            return polarity * Summit(lobe).Height;
        }

        return Array.ConvertAll(AngleProcessing.Wedge(above, bed, below, thicknesses, wavelet, angle).Traces, Pick);
    }

    /// <summary>
    /// The thickness at which the amplitudes of evenly spaced thicknesses are largest in size, in their unit. It is NaN
    /// if they are no larger anywhere than at the thinnest or the thickest.
    /// </summary>
    public static double Thickness(IReadOnlyList<double> thicknesses, IReadOnlyList<double> amplitudes)
    {
        Guard.Length(amplitudes.Count, thicknesses.Count, "The list of amplitudes");
        Guard.Positive(amplitudes.Count, "The number of amplitudes");
        double[] sizes = [.. amplitudes.Select(Math.Abs)];
        var (position, height) = Summit(sizes);
        if (height <= (1 + LeastGain) * Math.Max(sizes[0], sizes[^1]))
            return double.NaN;
        return double.Lerp(thicknesses[0], thicknesses[^1], position / (sizes.Length - 1));
    }

    private static double[] Fine(double[] trace)
    {
        float[] margin = new float[Interpolation.SincRadius];
        float[] padded = [.. margin, .. trace.Select(value => (float)value), .. margin];
        double At(int step) => Interpolation.SincAt(padded, margin.Length + (double)step / StepsInSample);
        return [.. Enumerable.Range(0, StepsInSample * (trace.Length - 1) + 1).Select(At)];
    }

    private static (double Position, double Height) Summit(double[] values)
    {
        int top = Array.IndexOf(values, values.Max());
        if (top == 0 || top == values.Length - 1)
            return (top, values[top]);

        double shift = Interpolation.Vertex(values[top - 1], values[top], values[top + 1]);
        return (top + shift, values[top] + shift * (values[top + 1] - values[top - 1]) / 4);
    }
}
