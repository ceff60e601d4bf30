using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>
/// The density of a cloud of points as a sum of Gaussians, which can be skewed, curved or in lumps. Gaussian noise
/// adds to the covariance of each part, so the density of noisy points needs no integral.
/// </summary>
internal sealed class GaussianMixture
{
    private const int MostParts = 6;

    // A part is given this many independent points for each dimension, so that it cannot fit their accidents.
    private const int PointsPerDimension = 15;

    // Added to each variance, for points scaled to an sd of about 1. It keeps a flat cloud's density finite.
    private const double LeastVariance = 1e-5;

    // Steps of expectation–maximization: a few to choose between ways to split a part, and more to settle the best.
    private const int TrialSteps = 4;
    private const int SettlingSteps = 25;

    private readonly Gaussian[] _parts;

    /// <summary>
    /// Fits points that are scaled to an sd of about 1, and given as a column for each dimension. Parts are split for
    /// as long as the Bayesian information criterion improves. Only so many of the points are independent.
    /// </summary>
    public GaussianMixture(double[][] columns, int independent)
    {
        int size = columns.Length;
        int count = columns[0].Length;
        int mostParts = Math.Min(MostParts, independent / (PointsPerDimension * size));
        int unknownsOfPart = 1 + size + size * (size + 1) / 2;
        double leastGain = unknownsOfPart * Math.Log(independent) / 2 / independent;

        var fitter = new Fitter(columns);
        var best = fitter.Improve([Gaussian.Of(columns, [.. Enumerable.Repeat(1.0, count)], LeastVariance)], 0);
        while (best.Parts.Length < mostParts)
        {
            var finer = fitter.Split(best.Parts);
            if (!(finer.MeanLogDensity > best.MeanLogDensity + leastGain))
                break;
            best = finer;
        }
        _parts = best.Parts;
    }

    /// <summary>
    /// The log density, but for a constant, at a point with noise of a covariance that is given row after row; and the
    /// point's squared distance in sds from the nearest part.
    /// </summary>
    public (double LogDensity, double ChiSquare) At(ReadOnlySpan<double> point, ReadOnlySpan<double> noise)
    {
        double logDensity = double.NegativeInfinity;
        double nearest = double.PositiveInfinity;
        foreach (var part in _parts)
        {
            var (logOfPart, chiSquare) = part.At(point, noise);
            logDensity = Math.Max(logDensity, logOfPart) + double.LogP1(Math.Exp(-Math.Abs(logDensity - logOfPart)));
            nearest = Math.Min(nearest, chiSquare);
        }
        return (logDensity, nearest);
    }

    private readonly record struct Fitted(Gaussian[] Parts, double MeanLogDensity);

    /// <summary>Expectation–maximization on one cloud, with its working room.</summary>
    private sealed class Fitter(double[][] columns)
    {
        private readonly double[][] _whitened = Room(columns.Length, columns);
        private readonly double[][] _shares = Room(MostParts, columns);
        private readonly double[] _greatest = new double[columns[0].Length];
        private readonly double[] _total = new double[columns[0].Length];

        /// <summary>One part more: the heaviest is halved, in the dimension where that gains most.</summary>
        public Fitted Split(Gaussian[] parts)
        {
            Gaussian[] byWeight = [.. parts.OrderByDescending(part => part.Weight)];
            var best = Enumerable
                .Range(0, columns.Length)
                .Select(dimension => Improve([.. byWeight[0].Halves(dimension), .. byWeight[1..]], TrialSteps))
                .MaxBy(trial => trial.MeanLogDensity);
            return Improve(best.Parts, SettlingSteps);
        }

        /// <summary>The parts after some steps. A fit in which a part dwindles to a few points has no merit.</summary>
        public Fitted Improve(Gaussian[] parts, int steps)
        {
            double meanLogDensity = ShareOut(parts);
            for (int step = 0; step < steps; step++)
            {
                double[][] shares = _shares[..parts.Length];
                if (shares.Any(share => TensorPrimitives.Sum<double>(share) <= columns.Length + 1))
                    return new(parts, double.NegativeInfinity);

                parts = Array.ConvertAll(shares, share => Gaussian.Of(columns, share, LeastVariance));
                meanLogDensity = ShareOut(parts);
            }
            return new(parts, meanLogDensity);
        }

        private static double[][] Room(int count, double[][] like) =>
            [.. Enumerable.Range(0, count).Select(_ => new double[like[0].Length])];

        /// <summary>Finds each part's share of each point, and returns the mean log density of the points.</summary>
        private double ShareOut(Gaussian[] parts)
        {
            double[][] shares = _shares[..parts.Length];
            Array.Fill(_greatest, double.NegativeInfinity);
            foreach (var (part, share) in parts.Zip(shares))
            {
                part.LogDensities(columns, _whitened, share);
                TensorPrimitives.Max<double>(_greatest, share, _greatest);
            }

            // A share of e⁻⁵⁰ is nothing, and far smaller ones are slow to compute with.
            const double LeastLogShare = -50;
            Array.Clear(_total);
            foreach (double[] share in shares)
            {
                TensorPrimitives.Subtract<double>(share, _greatest, share);
                TensorPrimitives.Max(share, LeastLogShare, share);
                TensorPrimitives.Exp<double>(share, share);
                TensorPrimitives.Add<double>(_total, share, _total);
            }
            foreach (double[] share in shares)
                TensorPrimitives.Divide<double>(share, _total, share);

            TensorPrimitives.Log<double>(_total, _total);
            return (TensorPrimitives.Sum<double>(_greatest) + TensorPrimitives.Sum<double>(_total)) / _total.Length;
        }
    }
}
