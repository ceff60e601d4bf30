using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>The spectral projected gradient method of Birgin, Martínez and Raydan, with its line search that may go uphill for a while.</summary>
internal static class SpectralGradient
{
    private const int Memory = 10;

    /// <summary>The least of a function within a distance of the origin along each axis. Its unknowns should be scaled to vary by about 1.</summary>
    public static double[] Minimize(Func<double[], double> cost, int unknowns, double reach, int iterations = 40)
    {
        double[] Moved(double[] from, double[] way, double length) =>
            [.. from.Zip(way, (a, b) => Math.Clamp(a + length * b, -reach, reach))];
        double[] Less(double[] a, double[] b) => [.. a.Zip(b, (p, q) => p - q)];
        double[] Gradient(double[] at) =>
            [
                .. at.Select(
                    (_, i) =>
                        (
                            cost([.. at.Select((v, j) => j == i ? v + 0.01 : v)])
                            - cost([.. at.Select((v, j) => j == i ? v - 0.01 : v)])
                        ) / 0.02
                ),
            ];
        double[] x = new double[unknowns],
            gradient = Gradient(x),
            best = x;
        List<double> costs = [cost(x)];
        double step = 0.2 / Math.Max(TensorPrimitives.Norm<double>(gradient), 1e-12);
        for (int i = 0; i < iterations; i++)
        {
            double[] way = Less(Moved(x, gradient, -step), x),
                next;
            double slope = TensorPrimitives.Dot<double>(gradient, way),
                worst = costs.TakeLast(Memory).Max(),
                value,
                length = 1;
            if (TensorPrimitives.Norm<double>(way) < 1e-3)
                break;
            while (!((value = cost(next = Moved(x, way, length))) <= worst + 1e-4 * length * slope) && length > 1e-3)
                length /= 2;
            best = value < costs.Min() ? next : best;
            costs.Add(value);
            double[] nextGradient = Gradient(next),
                moved = Less(next, x);
            double bend = TensorPrimitives.Dot<double>(moved, Less(nextGradient, gradient));
            (x, gradient, step) = (
                next,
                nextGradient,
                bend > 0 ? TensorPrimitives.SumOfSquares<double>(moved) / bend : 2 * step
            );
        }
        return best;
    }
}
