using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Imaging;

/// <summary>
/// Layers with the covariance of each one's velocity in m/s and gradient in 1/s, and the rms of the focusing residuals
/// in s.
/// </summary>
internal sealed record RefinedLayers(TrialLayer[] Layers, Matrix<double> Covariance, double Misfit, StopReason Stop);

/// <summary>
/// Fits all velocities, gradients and knot depths at once, so that deep horizons correct the layers above and errors
/// do not pile up. Each pick's ray must end on its interface, normal to it, and in focus.
/// </summary>
/// <remarks>
/// The unknowns x are three for each layer: its velocity in km/s, its gradient in 1/s, and the error of focus that its
/// picks share, in sd. After those come the corrections to the depth of each interface at its control points.
/// </remarks>
internal sealed class JointRefinement(
    IReadOnlyList<TrialLayer> start,
    IReadOnlyList<CrsPick[]> allPicks,
    double v0,
    Work work
)
{
    private const int UnknownsPerLayer = 3;

    // The m in a unit of a correction to depth.
    private const double DepthUnit = 100;

    // The room either way of an unknown that needs no bound.
    private const double Unbounded = 1e3;

    // The curvatures of a horizon may share an error that no residual shows. It is taken to be this share of their
    // scatter.
    private const double SharedError = 0.3;

    // On a long line the cost stays bounded: the picks are thinned, and an interface is moved by a correction with
    // fewer knots than its own.
    private const int MostPicks = 500;
    private const int MostControls = 40;

    // The iterations of each pass. The weights are renewed after each, so only the last is worth running to the end.
    private static readonly int[] s_iterations = [4, 4, 25];

    private readonly CrsPick[][] _picks = [.. allPicks.Select(Thinned)];
    private readonly double[][] _controls = [.. start.Select(layer => Controls(layer.Bottom!.Knots))];

    /// <summary>The layers with their covariance: refined, or as they were given.</summary>
    public RefinedLayers Run(bool refine)
    {
        double[] x = StartingPoint();
        double[] room = Room(x);
        double[] lower = [.. x.Zip(room, (value, by) => value - by)];
        double[] upper = [.. x.Zip(room, (value, by) => value + by)];

        var problem = WeightedAt(x);
        var stop = StopReason.Converged;
        (work with { Threads = 1 }).For("joint refinement", refine ? s_iterations.Length : 0, pass =>
        {
            var minimum = Marquardt.Minimize(problem, x, lower, upper, s_iterations[pass]);
            x = minimum.X;
            stop = minimum.Stop;
            problem = WeightedAt(x);
        });

        var covariance = Covariance(problem, x);
        var layers = Layers(x);
        double[] focus = [.. Misses(layers).SelectMany(horizon => horizon.Focus).Where(double.IsFinite)];
        double misfit = Math.Sqrt(focus.Average(miss => miss * miss));
        return new([.. layers.Select((_, i) => WithLitPart(layers, i))], covariance, misfit, stop);
    }

    private static int VelocityIndex(int layer) => UnknownsPerLayer * layer;

    private static int GradientIndex(int layer) => UnknownsPerLayer * layer + 1;

    private static int SharedErrorIndex(int layer) => UnknownsPerLayer * layer + 2;

    private static CrsPick[] Thinned(CrsPick[] picks)
    {
        int every = 1 + (picks.Length - 1) / MostPicks;
        return [.. picks.Where((_, i) => i % every == 0)];
    }

    private static double[] Controls(IReadOnlyList<double> knots)
    {
        if (knots.Count <= MostControls)
            return [.. knots];

        var shares = Enumerable.Range(0, MostControls).Select(i => i / (MostControls - 1.0));
        return [.. shares.Select(share => double.Lerp(knots[0], knots[^1], share))];
    }

    private double[] StartingPoint()
    {
        double[] x = new double[UnknownsPerLayer * start.Count + _controls.Sum(controls => controls.Length)];
        for (int i = 0; i < start.Count; i++)
        {
            x[VelocityIndex(i)] = start[i].Velocity / 1000;
            x[GradientIndex(i)] = start[i].Gradient;
        }
        return x;
    }

    // How far each unknown may move either way. The velocity at the surface is given.
    private double[] Room(double[] x)
    {
        double[] room = Array.ConvertAll(x, _ => Unbounded);
        for (int i = 0; i < start.Count; i++)
        {
            room[VelocityIndex(i)] = i == 0 ? 0 : x[VelocityIndex(i)] / 2;
            room[GradientIndex(i)] = start[i].IsGraded ? LayerPriors.SteepestGradient : 0;
        }
        return room;
    }

    // With J = QR, the covariance is R⁻¹ R⁻ᵀ. The first unknown, the velocity at the surface, is left out of J. A
    // gradient that is held at zero stays in, and so still widens the sds through its prior.
    private Matrix<double> Covariance(NumericResiduals problem, double[] x)
    {
        double[] jacobian = new double[problem.Count * x.Length];
        problem.Jacobian(x, jacobian);
        int free = x.Length - 1;
        double[] factor = SmallSystem.TriangularFactor(jacobian.AsSpan(problem.Count), free);
        var inverse = Matrix<double>.Build.Dense(free, free, factor).PseudoInverse();

        var wanted = Matrix<double>.Build.Dense(2 * start.Count, free);
        for (int i = 0; i < start.Count; i++)
        {
            for (int j = 0; j < free; j++)
            {
                wanted[2 * i, j] = i == 0 ? 0 : inverse[VelocityIndex(i) - 1, j] * 1000;
                wanted[2 * i + 1, j] = inverse[GradientIndex(i) - 1, j];
            }
        }
        return wanted.TransposeAndMultiply(wanted);
    }

    private TrialLayer WithLitPart(TrialLayer[] layers, int index)
    {
        var ends = NormalRay.Of(allPicks[index], v0, layers[..(index + 1)]).OfType<NormalRay>();
        double[] xs = [.. ends.Select(end => end.X).Order()];
        if (xs.Length < 2)
            return layers[index];

        var widestGap = xs.Zip(xs.Skip(1)).MaxBy(pair => pair.Second - pair.First);
        return layers[index] with { Lit = (xs[0], xs[^1]), Gap = widestGap };
    }

    private TrialLayer[] Layers(double[] x)
    {
        var layers = new TrialLayer[start.Count];
        int first = UnknownsPerLayer * start.Count;
        for (int i = 0; i < layers.Length; i++)
        {
            int end = first + _controls[i].Length;
            var correction = new Spline(_controls[i], Array.ConvertAll(x[first..end], units => DepthUnit * units));
            first = end;

            var bottom = start[i].Bottom!;
            double[] depths = [.. bottom.Knots.Select(knot => bottom.At(knot) + correction.At(knot))];
            layers[i] = start[i] with
            {
                Velocity = 1000 * x[VelocityIndex(i)],
                Gradient = x[GradientIndex(i)],
                Bottom = new(bottom.Knots, depths),
            };
        }
        return layers;
    }

    private HorizonMisses[] Misses(TrialLayer[] layers) =>
        [
            .. _picks.Select(
                (picks, i) => HorizonMisses.Of(NormalRay.Of(picks, v0, layers[..(i + 1)]), layers[i].Bottom!)
            ),
        ];

    // The least-squares problem, with the robust weights of the misses at one point.
    private NumericResiduals WeightedAt(double[] centre)
    {
        HorizonWeights[] weights = [.. Misses(Layers(centre)).Select(Weights)];
        int count = Residuals(centre, weights).Length;
        return new(count, LayerPriors.DifferenceStep, x => Residuals(x, weights), work);
    }

    private HorizonWeights Weights(HorizonMisses misses, int horizon)
    {
        // Once the picks are thinned, fewer of them share an error.
        var noise = start[horizon].Noise;
        double redundancy = noise.Redundancy * _picks[horizon].Length / allPicks[horizon].Length;
        return new(
            MissWeights.Of(misses.Distance, noise.Depth, redundancy),
            MissWeights.Of(misses.Dip, noise.Slope, redundancy),
            MissWeights.Of(misses.Focus, LayerPriors.LeastFocusSd, redundancy)
        );
    }

    private double[] Residuals(double[] x, HorizonWeights[] weights)
    {
        var layers = Layers(x);
        List<double> residuals = [];
        foreach (var (i, misses) in Misses(layers).Index())
        {
            double shared = x[SharedErrorIndex(i)] * SharedError * weights[i].Focus.Sd;
            residuals.AddRange(weights[i].Distance.Applied(misses.Distance));
            residuals.AddRange(weights[i].Dip.Applied(misses.Dip));
            residuals.AddRange(weights[i].Focus.Applied(misses.Focus.Select(miss => miss - shared)));
        }

        // The priors: a small gradient, a small shared error and a smooth interface.
        foreach (var (i, layer) in layers.Index())
        {
            var bottom = layer.Bottom!;
            residuals.Add(layer.Gradient / LayerPriors.GradientSd);
            residuals.Add(x[SharedErrorIndex(i)]);
            residuals.AddRange(bottom.Knots.Select(knot => InterfaceFit.Stiffness * bottom.Near(knot).Bend));
        }
        return [.. residuals];
    }

    /// <summary>
    /// For each pick of a horizon: how far in m its ray ends from the interface, how far in radians from normal to it,
    /// and how far in s from its focus. All are NaN for a lost ray.
    /// </summary>
    private sealed record HorizonMisses(double[] Distance, double[] Dip, double[] Focus)
    {
        public static HorizonMisses Of(NormalRay?[] ends, Spline bottom)
        {
            double[] Lost() => Array.ConvertAll(ends, _ => double.NaN);

            var misses = new HorizonMisses(Lost(), Lost(), Lost());
            for (int k = 0; k < ends.Length; k++)
            {
                if (ends[k] is not { } end)
                    continue;

                var (z, slope, _) = bottom.Near(end.X);
                misses.Distance[k] = (z - end.Z) / double.Hypot(1, slope);
                misses.Dip[k] = Math.Atan(slope) - Math.Atan(end.Slope);
                misses.Focus[k] = end.Focus;
            }
            return misses;
        }
    }

    private sealed record HorizonWeights(MissWeights Distance, MissWeights Dip, MissWeights Focus);
}
