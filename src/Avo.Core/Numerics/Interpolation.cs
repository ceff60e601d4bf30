namespace Avo.Core.Numerics;

/// <summary>Values between samples.</summary>
internal static class Interpolation
{
    /// <summary>Samples on each side of a point that the windowed sinc uses.</summary>
    public const int SincRadius = 8;

    private const int SincPhases = 256;

    private static readonly Lazy<float[][]> s_sincs = new(() =>
        [
            .. Enumerable
                .Range(0, SincPhases + 1)
                .Select(phase =>
                    Enumerable
                        .Range(1 - SincRadius, 2 * SincRadius)
                        .Select(i => (float)Sinc(i - (double)phase / SincPhases))
                        .ToArray()
                ),
        ]
    );

    /// <summary>A sinc under a Kaiser window, at a distance in samples: good to 1e-4 up to 60 % of Nyquist.</summary>
    public static double Sinc(double distance)
    {
        const double Shape = 9;
        double ratio = distance / SincRadius;
        if (Math.Abs(ratio) >= 1)
            return 0;
        return distance == 0
            ? 1
            : double.SinPi(distance)
                / (Math.PI * distance)
                * MathNet.Numerics.SpecialFunctions.BesselI0(Shape * Math.Sqrt(1 - ratio * ratio))
                / MathNet.Numerics.SpecialFunctions.BesselI0(Shape);
    }

    /// <summary>The value of samples at a position that is at least the sinc's radius from their ends.</summary>
    public static float SincAt(ReadOnlySpan<float> samples, double position)
    {
        int whole = (int)Math.Floor(position);
        return System.Numerics.Tensors.TensorPrimitives.Dot(
            samples.Slice(whole + 1 - SincRadius, 2 * SincRadius),
            s_sincs.Value[(int)Math.Round((position - whole) * SincPhases)]
        );
    }

    /// <summary>Where the parabola through values at −1, 0 and 1 turns, kept between those.</summary>
    public static double Vertex(double before, double at, double after) =>
        before + after == 2 * at ? 0 : Math.Clamp((before - after) / (2 * (before + after - 2 * at)), -1, 1);

    /// <summary>The index of the first of the increasing values that is not below x.</summary>
    public static int FirstAtOrAbove(ReadOnlySpan<double> increasing, double x)
    {
        int low = 0,
            high = increasing.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = increasing[middle] < x ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>Linear interpolation; beyond either end, the end value.</summary>
    public static double Linear(ReadOnlySpan<double> increasing, ReadOnlySpan<double> values, double x)
    {
        int i = FirstAtOrAbove(increasing, x);
        if (i == values.Length)
            return values[^1];
        return i == 0 || increasing[i] == x
            ? values[i]
            : double.Lerp(values[i - 1], values[i], (x - increasing[i - 1]) / (increasing[i] - increasing[i - 1]));
    }
}
