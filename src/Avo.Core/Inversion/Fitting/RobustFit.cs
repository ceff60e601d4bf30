using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>A robust loss, by iteratively reweighted least squares.</summary>
internal static class RobustFit
{
    /// <summary>What both losses keep of least squares' precision when the noise is Gaussian after all.</summary>
    public const double GaussianEfficiency = 0.95;

    private const double HuberCorner = 1.345;

    /// <summary>The robust solution with its final weights, and the sd of a weighted residual.</summary>
    public static (Solution Solution, double Sd) From(Solution plain, bool noiseIsKnown, List<string> notes)
    {
        var misfit = plain.Misfit;
        // Wild picks can have led the plain fit into a false minimum, which a linear model does not have.
        double[] fromLinear = Solvers.FromLinearized(misfit, linear =>
            Settle(linear, linear.Select(linear.Forward.Start()), knownSd: null).Solution.Minimum.X
        );
        var (solution, spread) = new[] { plain.Minimum.X, fromLinear }
            .Select(start => Settle(misfit, start, knownSd: null))
            .MinBy(result => result.Spread);
        double sd = noiseIsKnown ? 1 : spread;
        if (noiseIsKnown)
            solution = Settle(misfit, solution.Minimum.X, knownSd: 1).Solution;
        else
            notes.Add(
                Invariant($"The noise was estimated from the median residual: sd {sd / misfit.Weights.Max():G3}.")
            );
        if (misfit.DataResiduals(solution.Minimum.X).Count(r => Math.Abs(r) > 4 * sd) is var wild and > 0)
            notes.Add($"{Counted(wild, "pick")} more than 4 sd from the fit had little weight.");
        return (solution, sd);
    }

    private static (Solution Solution, double Spread) Settle(Misfit plain, double[] x, double? knownSd)
    {
        double Weight(double z) =>
            plain.Options.Loss == Loss.Huber ? Math.Min(1, HuberCorner / Math.Abs(z)) : Robust.Weight(z);
        for (int pass = 1; ; pass++)
        {
            double[] residuals = plain.DataResiduals(x);
            double spread = Math.Max(
                1e-14,
                Robust.Sd(residuals) / Math.Sqrt(1 - (double)x.Length / (residuals.Length + 1))
            );
            var solution = Solvers.From(
                plain.Reweighted([
                    .. plain.Weights.Zip(residuals, (w, r) => w * Math.Sqrt(Weight(r / (knownSd ?? spread)))),
                ]),
                x
            );
            if (pass == 100 || TensorPrimitives.Distance<double>(x, solution.Minimum.X) < 1e-9)
                return (solution, spread);
            x = solution.Minimum.X;
        }
    }
}
