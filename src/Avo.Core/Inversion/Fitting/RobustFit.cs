using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>A robust solution with its final weights, and the sd of a residual under the original weights.</summary>
internal readonly record struct RobustSolution(Solution Solution, double Sd);

/// <summary>
/// A robust loss, by iteratively reweighted least squares. The square of a residual of z sds gets the weight
/// min(1, 1.345/|z|) under Huber's loss, and 1/(1 + (z/2.385)²) under Cauchy's.
/// </summary>
internal static class RobustFit
{
    /// <summary>What both losses keep of least squares' precision when the noise is Gaussian after all.</summary>
    public const double GaussianEfficiency = 0.95;

    // In sds: where Huber's loss turns linear. This value gives that efficiency.
    private const double HuberCorner = 1.345;

    // A note counts the picks that are further than so many sds from the fit.
    private const int WildSds = 4;

    // Keeps z finite if the model fits the data exactly.
    private const double LeastSd = 1e-14;

    // Reweighting ends when a pass moves the parameters by less than this, or after so many passes.
    private const double SettledDistance = 1e-9;
    private const int MostPasses = 100;

    /// <summary>Goes on from a least-squares solution. What it finds of the noise goes into the notes.</summary>
    public static RobustSolution From(Solution plain, bool noiseIsKnown, List<string> notes)
    {
        var misfit = plain.Misfit;

        // Wild picks can have led the plain fit into a false minimum, which a linear model does not have.
        static double[] SettleLinear(Misfit linear) => Settle(linear, linear.ModelStart()).Solution.Minimum.X;
        double[][] starts = [plain.Minimum.X, Solvers.FromLinearized(misfit, SettleLinear)];
        var (solution, sd) = starts.Select(start => Settle(misfit, start)).MinBy(settled => settled.Sd);

        if (noiseIsKnown)
        {
            sd = 1;
            solution = Settle(misfit, solution.Minimum.X, knownSd: sd).Solution;
        }
        else
        {
            double sdOfDatum = sd / misfit.Weights.Max();
            notes.Add(Invariant($"The noise was estimated from the median residual: sd {sdOfDatum:G3}."));
        }

        int wild = misfit.DataResiduals(solution.Minimum.X).Count(residual => Math.Abs(residual) > WildSds * sd);
        if (wild > 0)
            notes.Add($"{Counted(wild, "pick")} more than {WildSds} sd from the fit had little weight.");
        return new(solution, sd);
    }

    /// <summary>Reweights and fits in turn from x. The sd returned is always that of the median residual.</summary>
    private static RobustSolution Settle(Misfit plain, double[] x, double? knownSd = null)
    {
        for (int pass = 1; ; pass++)
        {
            // The fit has made the residuals smaller than the noise, by the share of freedom that it took.
            double[] residuals = plain.DataResiduals(x);
            double freedomPerDatum = 1 - (double)x.Length / (residuals.Length + 1);
            double sd = Math.Max(LeastSd, Robust.Sd(residuals) / Math.Sqrt(freedomPerDatum));

            double[] weights = new double[residuals.Length];
            for (int i = 0; i < weights.Length; i++)
            {
                double z = residuals[i] / (knownSd ?? sd);
                weights[i] = plain.Weights[i] * Math.Sqrt(WeightOfSquare(plain.Options.Loss, z));
            }

            var solution = Solvers.From(plain.Reweighted(weights), x);
            if (pass == MostPasses || TensorPrimitives.Distance<double>(x, solution.Minimum.X) < SettledDistance)
                return new(solution, sd);
            x = solution.Minimum.X;
        }
    }

    private static double WeightOfSquare(Loss loss, double z) =>
        loss == Loss.Huber ? Math.Min(1, HuberCorner / Math.Abs(z)) : Robust.Weight(z);
}
