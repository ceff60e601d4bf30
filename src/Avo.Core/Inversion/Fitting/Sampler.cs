using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>How long a posterior is sampled.</summary>
public sealed record SamplingOptions
{
    /// <summary>The number of independent chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The draws kept from each chain. Each is five steps after the last, and as many steps again are warm-up.</summary>
    public int Draws { get; init; } = 2500;
}

/// <summary>
/// Metropolis sampling whose steps are differences between earlier states (differential evolution). They take the shape
/// of the posterior by themselves, and a whole difference jumps from one minimum to another. The prior is flat within the
/// bounds, times any Gaussian priors.
/// </summary>
public static class Sampler
{
    private const int Thinning = 5,
        FewestStarts = 16,
        SeedsPerMinimum = 60;

    /// <summary>Finds the minima from several starts, and then samples. The result does not depend on the number of threads.</summary>
    public static Posterior Run(
        ForwardModel forward,
        Observations data,
        FitOptions options,
        SamplingOptions sampling,
        RandomSource random,
        Work? work = null
    )
    {
        Guard.Within(sampling.Chains, 2, 1000, "The number of chains");
        Guard.Within(sampling.Draws, 50, 1e7, "The number of draws");
        var (solutions, variance, notes) = Fit.Solve(
            forward,
            data,
            options with
            {
                Solver = Solver.LevenbergMarquardt,
                Starts = Math.Max(options.Starts, FewestStarts),
            }
        );
        var best = Appraisal.Of(solutions, variance, notes);
        if (!(variance > 1e-24))
            throw new AvoException(
                "The model fits the picks exactly, so they show no noise and the posterior has no width. Give each pick an sd."
            );

        var misfit = solutions[0].Misfit;
        // An unknown noise level is integrated out, which widens the tails as Student's t does.
        bool marginal = !data.NoiseIsKnown && options.Priors.Count == 0 && options.Loss == Loss.Squared;
        double LogDensity(double cost) => marginal ? -0.5 * misfit.Count * Math.Log(cost) : -0.5 * cost / variance;
        Estimate[] minima = [best, .. best.Alternatives.Where(other => other.ChiSquare < best.ChiSquare + 30)];
        var chains = (work ?? Work.AllCores).Map("chains", sampling.Chains, index =>
            new Chain(misfit, LogDensity, random.Split(index)).Run(minima, index, sampling.Draws)
        );
        return new(best, [.. chains.Select(chain => chain.Draws)], chains.Average(chain => chain.Acceptance));
    }

    private sealed class Chain(Misfit misfit, Func<double, double> logDensity, RandomSource random)
    {
        private readonly List<double[]> _history = [];
        private readonly double[] _residuals = new double[misfit.Count];
        private double[] _state = [],
            _trial = new double[misfit.Free.Length];
        private double _density;

        public (Matrix<double> Draws, double Acceptance) Run(Estimate[] minima, int index, int draws)
        {
            // Every minimum stays in the history, so a jump between them can always be proposed.
            double[][][] seeds = Array.ConvertAll(minima, Around);
            _history.AddRange(seeds.SelectMany(points => points));
            _state =
            [
                .. seeds[index % minima.Length]
                    .Append(misfit.Select(minima[0].Values.ToArray()))
                    .First(point => double.IsFinite(DensityAt(point))),
            ];
            _density = DensityAt(_state);
            for (int draw = 0; draw < draws; draw++)
            {
                Advance();
                _history.Add([.. _state]);
            }

            // From here the history is fixed, which makes the proposal symmetric and the chain exact.
            List<double[]> kept = new(draws);
            int accepted = 0;
            for (int draw = 0; draw < draws; draw++)
            {
                accepted += Advance();
                kept.Add(misfit.Expand(_state));
            }
            return (Matrix<double>.Build.DenseOfRowArrays(kept), (double)accepted / (draws * Thinning));
        }

        private double[][] Around(Estimate minimum)
        {
            var axes = minimum.Covariance.Evd(Symmetricity.Symmetric);
            var spread = axes
                .EigenValues.Select(
                    (value, i) =>
                        axes.EigenVectors.Column(i)
                        * Math.Min(
                            Math.Sqrt(Math.Max(value.Real, 0)),
                            minimum.Unresolved.Count > 0 ? 1 : double.MaxValue
                        )
                )
                .Concat(minimum.Unresolved.Select(direction => 0.3 * direction))
                .ToArray();
            return
            [
                .. Enumerable
                    .Range(0, SeedsPerMinimum)
                    .Select(_ =>
                        misfit.Select(
                            spread
                                .Aggregate(minimum.Values, (sum, axis) => sum + random.NextGaussian() * axis)
                                .ToArray()
                        )
                    ),
            ];
        }

        private int Advance()
        {
            int accepted = 0;
            for (int step = 0; step < Thinning; step++)
            {
                // Mostly the length that suits a Gaussian; at times a whole difference, or a short one for a narrow, bent valley.
                double kind = random.NextDouble();
                double length =
                    kind < 0.15
                        ? 1
                        : (kind < 0.35 ? 0.15 : 1) * random.NextUniform(0.7, 1.3) * 2.38 / Math.Sqrt(2 * _state.Length);
                TensorPrimitives.Subtract<double>(
                    _history[random.Next(_history.Count)],
                    _history[random.Next(_history.Count)],
                    _trial
                );
                TensorPrimitives.MultiplyAdd<double>(_trial, length, _state, _trial);
                double density = DensityAt(_trial);
                if (Math.Log(random.NextDouble()) < density - _density)
                    (_state, _trial, _density, accepted) = (_trial, _state, density, accepted + 1);
            }
            return accepted;
        }

        private double DensityAt(double[] x)
        {
            for (int j = 0; j < x.Length; j++)
            {
                if (x[j] < misfit.Lower[j] || x[j] > misfit.Upper[j])
                    return double.NegativeInfinity;
            }
            return logDensity(Marquardt.Cost(misfit, x, _residuals));
        }
    }
}
