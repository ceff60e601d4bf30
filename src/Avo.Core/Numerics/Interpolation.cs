using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Avo.Core.Numerics;

/// <summary>Values between samples.</summary>
internal static class Interpolation
{
    /// <summary>Samples on each side of a point that the windowed sinc uses.</summary>
    public const int SincRadius = 8;

    // The sinc is tabulated at this many fractions of a sample.
    private const int SincPhases = 256;

    // Kaiser's β: a larger one lowers the ripple, and narrows the band that is passed.
    private const double KaiserShape = 9;

    private static readonly Lazy<float[][]> s_sincs = new(() =>
        [.. Enumerable.Range(0, SincPhases + 1).Select(SincTaps)]
    );

    /// <summary>A sinc under a Kaiser window, at a distance in samples: good to 1e-4 up to 60 % of Nyquist.</summary>
    /// <remarks>sin(πd)/(πd) × I0(β √(1 − (d/radius)²))/I0(β), and 0 beyond the radius.</remarks>
    public static double Sinc(double distance)
    {
        double ratio = distance / SincRadius;
        if (Math.Abs(ratio) >= 1)
            return 0;
        if (distance == 0)
            return 1;

        double sinc = double.SinPi(distance) / (Math.PI * distance);
        double window = SpecialFunctions.BesselI0(KaiserShape * Math.Sqrt(1 - ratio * ratio));
        return sinc * window / SpecialFunctions.BesselI0(KaiserShape);
    }

    /// <summary>The value of samples at a position that is at least the sinc's radius from their ends.</summary>
    public static float SincAt(ReadOnlySpan<float> samples, double position)
    {
        int whole = (int)Math.Floor(position);
        int phase = (int)Math.Round((position - whole) * SincPhases);
        return TensorPrimitives.Dot(samples.Slice(whole + 1 - SincRadius, 2 * SincRadius), s_sincs.Value[phase]);
    }

    /// <summary>Where the parabola through values at −1, 0 and 1 turns, kept between those.</summary>
    public static double Vertex(double before, double at, double after)
    {
        if (before + after == 2 * at)
            return 0;

        double bend = before + after - 2 * at;
        return Math.Clamp((before - after) / (2 * bend), -1, 1);
    }

    /// <summary>The index of the first of the increasing values that is not below x.</summary>
    public static int FirstAtOrAbove(ReadOnlySpan<double> increasing, double x)
    {
        int low = 0;
        int high = increasing.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (increasing[middle] < x)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>Linear interpolation; beyond either end, the end value.</summary>
    public static double Linear(ReadOnlySpan<double> increasing, ReadOnlySpan<double> values, double x)
    {
        int i = FirstAtOrAbove(increasing, x);
        if (i == values.Length)
            return values[^1];
        if (i == 0 || increasing[i] == x)
            return values[i];

        double share = (x - increasing[i - 1]) / (increasing[i] - increasing[i - 1]);
        return double.Lerp(values[i - 1], values[i], share);
    }

    /// <summary>The weights of the samples around a point that lies phase/SincPhases of the way to the next.</summary>
    private static float[] SincTaps(int phase)
    {
        double fraction = (double)phase / SincPhases;
        return [.. Enumerable.Range(1 - SincRadius, 2 * SincRadius).Select(i => (float)Sinc(i - fraction))];
    }
}
