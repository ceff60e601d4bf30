using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>The spectral projected gradient method of Birgin, Martínez and Raydan (2000), in a box.</summary>
/// <remarks>
/// Each iteration heads for the projection of x − λ∇f on the box. λ = sᵀs/sᵀy, with s and y the last changes of the
/// point and of the gradient. The line search has only to beat the worst of the last few costs, so it may go uphill for
/// a while. The lengths below suppose unknowns that are scaled to vary by about 1.
/// </remarks>
internal static class SpectralGradient
{
    // How many of the last costs the line search looks back on.
    private const int Memory = 10;

    // The step of the central differences that give the gradient.
    private const double DifferenceStep = 0.01;

    // The length of the first move, and the floor on the gradient that keeps its λ finite on flat ground.
    private const double FirstMove = 0.2;
    private const double LeastGradient = 1e-12;

    // A shorter move ends the search.
    private const double LeastMove = 1e-3;

    // The line search wants this share of the fall that the slope promises, and halves the move no further than this.
    private const double SufficientFall = 1e-4;
    private const double LeastShareOfMove = 1e-3;

    /// <summary>Where a function is least, within a distance of the origin along each axis.</summary>
    public static double[] Minimize(Func<double[], double> cost, int unknowns, double reach, int iterations = 40)
    {
        double[] x = new double[unknowns];
        double[] best = x;
        double[] gradient = Gradient(cost, x);
        List<double> costs = [cost(x)];
        double lambda = FirstMove / Math.Max(TensorPrimitives.Norm<double>(gradient), LeastGradient);

        for (int i = 0; i < iterations; i++)
        {
            double[] move = Difference(Projected(x, gradient, -lambda, reach), x);
            if (TensorPrimitives.Norm<double>(move) < LeastMove)
                break;

            double slope = TensorPrimitives.Dot<double>(gradient, move);
            var (next, nextCost) = SearchLine(cost, x, move, reach, slope, toBeat: costs.TakeLast(Memory).Max());
            if (nextCost < costs.Min())
                best = next;
            costs.Add(nextCost);

            // Where the function does not curve upwards, the quotient says nothing and the step just grows.
            double[] nextGradient = Gradient(cost, next);
            double[] s = Difference(next, x);
            double sy = TensorPrimitives.Dot<double>(s, Difference(nextGradient, gradient));
            lambda = sy > 0 ? TensorPrimitives.SumOfSquares<double>(s) / sy : 2 * lambda;
            x = next;
            gradient = nextGradient;
        }
        return best;
    }

    /// <summary>Halves a move until its cost is far enough below the one to beat, or little of it is left.</summary>
    private static (double[] Point, double Cost) SearchLine(
        Func<double[], double> cost,
        double[] from,
        double[] move,
        double reach,
        double slope,
        double toBeat
    )
    {
        for (double share = 1; ; share /= 2)
        {
            double[] point = Projected(from, move, share, reach);
            double value = cost(point);
            if (value <= toBeat + SufficientFall * share * slope || share <= LeastShareOfMove)
                return (point, value);
        }
    }

    private static double[] Gradient(Func<double[], double> cost, double[] at)
    {
        double CostAfter(int axis, double step)
        {
            double[] moved = [.. at];
            moved[axis] += step;
            return cost(moved);
        }

        double[] gradient = new double[at.Length];
        for (int i = 0; i < at.Length; i++)
            gradient[i] = (CostAfter(i, DifferenceStep) - CostAfter(i, -DifferenceStep)) / (2 * DifferenceStep);
        return gradient;
    }

    /// <summary>from + length × way, brought back into the box.</summary>
    private static double[] Projected(double[] from, double[] way, double length, double reach) =>
        [.. from.Zip(way, (start, step) => Math.Clamp(start + length * step, -reach, reach))];

    private static double[] Difference(double[] a, double[] b) => [.. a.Zip(b, (first, second) => first - second)];
}
