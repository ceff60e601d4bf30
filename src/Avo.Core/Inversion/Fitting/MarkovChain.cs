using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>The draws of one chain, one in each row, and the share of its steps that were accepted.</summary>
internal readonly record struct ChainDraws(Matrix<double> Draws, double Acceptance);

/// <summary>
/// One chain of differential-evolution Metropolis. From x it proposes x + γ (a − b), with a and b drawn from its
/// history, and accepts that with probability min(1, density there / density at x).
/// </summary>
/// <param name="misfit">Gives the cost of the free parameters, and their bounds.</param>
/// <param name="logDensity">The logarithm of the posterior density at a cost, up to a constant.</param>
/// <param name="random">This chain's own random numbers.</param>
internal sealed class MarkovChain(Misfit misfit, Func<double, double> logDensity, RandomSource random)
{
    // Successive states are much alike, so only one in so many is kept.
    private const int StepsPerDraw = 5;

    // The history begins with so many points around each minimum.
    private const int SeedsPerMinimum = 60;

    // An unresolved direction has no sd of its own, so seeds spread along it by this. Beside such a direction the other
    // sds can be huge, and are limited to the size of a contrast.
    private const double UnresolvedSd = 0.3;
    private const double LargestSdIfUnresolved = 1;

    // The γ that suits a Gaussian in d dimensions is this over √(2d). Each step varies it at random, by these factors.
    private const double GaussianGamma = 2.38;
    private const double LeastJitter = 0.7;
    private const double MostJitter = 1.3;

    // The share of steps with γ = 1, which can jump between minima.
    private const double JumpShare = 0.15;

    // The share of steps that are shortened to follow a narrow, bent valley, and the factor that shortens them.
    private const double ShortShare = 0.2;
    private const double Shortening = 0.15;

    private readonly List<double[]> _history = [];
    private readonly double[] _residuals = new double[misfit.Count];
    private double[] _state = [];
    private double[] _trial = new double[misfit.Free.Length];
    private double _logDensity;

    /// <summary>Starts near one of the minima, of which the first is the best; warms up; and then draws.</summary>
    public ChainDraws Run(Estimate[] minima, int startMinimum, int draws)
    {
        Start(minima, startMinimum);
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
        return new(Matrix<double>.Build.DenseOfRowArrays(kept), (double)accepted / (draws * StepsPerDraw));
    }

    private void Start(Estimate[] minima, int startMinimum)
    {
        // Every minimum stays in the history, so a jump between them can always be proposed.
        double[][][] seeds = Array.ConvertAll(minima, SeedsAround);
        _history.AddRange(seeds.SelectMany(points => points));

        // All the seeds may lie out of bounds, which the best minimum does not.
        var candidates = seeds[startMinimum].Append(misfit.FreeOf(minima[0].Values.ToArray()));
        _state = [.. candidates.First(point => double.IsFinite(LogDensityAt(point)))];
        _logDensity = LogDensityAt(_state);
    }

    /// <summary>Draws from the Gaussian that approximates the posterior at a minimum.</summary>
    private double[][] SeedsAround(Estimate minimum)
    {
        var principal = minimum.Covariance.Evd(Symmetricity.Symmetric);
        double largestSd = minimum.Unresolved.Count > 0 ? LargestSdIfUnresolved : double.MaxValue;
        List<Vector<double>> axes = [];
        for (int i = 0; i < principal.EigenValues.Count; i++)
        {
            double sd = Math.Sqrt(Math.Max(principal.EigenValues[i].Real, 0));
            axes.Add(principal.EigenVectors.Column(i) * Math.Min(sd, largestSd));
        }
        axes.AddRange(minimum.Unresolved.Select(direction => UnresolvedSd * direction));

        double[][] seeds = new double[SeedsPerMinimum][];
        for (int seed = 0; seed < seeds.Length; seed++)
        {
            var point = minimum.Values;
            foreach (var axis in axes)
                point += random.NextGaussian() * axis;
            seeds[seed] = misfit.FreeOf(point.ToArray());
        }
        return seeds;
    }

    /// <summary>Takes the steps from one draw to the next, and returns how many were accepted.</summary>
    private int Advance()
    {
        int accepted = 0;
        for (int step = 0; step < StepsPerDraw; step++)
        {
            double gamma = NextGamma();
            double[] a = _history[random.Next(_history.Count)];
            double[] b = _history[random.Next(_history.Count)];
            TensorPrimitives.Subtract<double>(a, b, _trial);
            TensorPrimitives.MultiplyAdd<double>(_trial, gamma, _state, _trial);

            double trialLogDensity = LogDensityAt(_trial);
            if (Math.Log(random.NextDouble()) < trialLogDensity - _logDensity)
            {
                (_state, _trial) = (_trial, _state);
                _logDensity = trialLogDensity;
                accepted++;
            }
        }
        return accepted;
    }

    private double NextGamma()
    {
        double kind = random.NextDouble();
        if (kind < JumpShare)
            return 1;

        double factor = kind < JumpShare + ShortShare ? Shortening : 1;
        return factor * random.NextUniform(LeastJitter, MostJitter) * GaussianGamma / Math.Sqrt(2 * _state.Length);
    }

    private double LogDensityAt(double[] x)
    {
        for (int j = 0; j < x.Length; j++)
        {
            if (x[j] < misfit.Lower[j] || x[j] > misfit.Upper[j])
                return double.NegativeInfinity;
        }
        return logDensity(Marquardt.Cost(misfit, x, _residuals));
    }
}
