using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Imaging;

/// <summary>Layers with the covariance of each one's velocity in m/s and gradient in 1/s, and the rms of the focusing residuals in s.</summary>
internal sealed record RefinedLayers(TrialLayer[] Layers, Matrix<double> Covariance, double Misfit, StopReason Stop);

/// <summary>
/// Fits all velocities, gradients and knot depths at once, so that deep horizons correct the layers above and errors do not pile up. Each pick's
/// ray must end on its interface, normal to it, and in focus.
/// </summary>
internal sealed class JointRefinement(
    IReadOnlyList<TrialLayer> start,
    IReadOnlyList<CrsPick[]> all,
    double v0,
    Work work
)
{
    /// <summary>Gradients in 1/s: the sd of their prior about zero, the sd above which one counts as not resolved, and their bound.</summary>
    public const double GradientSd = 0.5,
        Resolved = 0.3,
        SteepestGradient = 3;

    public const double LeastFocusSd = 1e-6;

    // The curvatures of a horizon may share an error that no residual shows. It is taken to be this share of their scatter.
    private const double SharedError = 0.3,
        DepthUnit = 100;

    // On a long line the cost stays bounded: the picks are thinned, and an interface is moved by a correction with fewer knots than its own.
    private const int MostPicks = 500,
        MostKnots = 40;
    private readonly CrsPick[][] _picks =
    [
        .. all.Select(some => some.Where((_, i) => i % (1 + (some.Length - 1) / MostPicks) == 0).ToArray()),
    ];
    private readonly double[][] _controls =
    [
        .. start
            .Select(layer => layer.Bottom!.Knots)
            .Select(knots =>
                knots.Count <= MostKnots
                    ? knots.ToArray()
                    :
                    [
                        .. Enumerable
                            .Range(0, MostKnots)
                            .Select(i => double.Lerp(knots[0], knots[^1], i / (MostKnots - 1.0))),
                    ]
            ),
    ];

    /// <summary>Weights for a series of residuals in order along a horizon, which allow for wild ones and for errors that neighbours share; and their sd.</summary>
    public static (double[] Weights, double Sd, double Redundancy) Weights(
        double[] misses,
        double leastSd,
        double leastRedundancy = 1
    )
    {
        double sd = Robust.Sd(misses) is var found && found > leastSd ? found : leastSd,
            redundancy = Math.Max(Robust.Redundancy(misses, sd), leastRedundancy);
        return (
            Array.ConvertAll(misses, miss => Math.Sqrt(Robust.Weight(miss / sd) / redundancy) / sd),
            sd,
            redundancy
        );
    }

    /// <summary>A ray that is lost costs as much as a wild one.</summary>
    public static double Weighted(double miss, double weight) =>
        weight == 0 ? 0
        : double.IsFinite(miss) ? miss * weight
        : 5;

    public RefinedLayers Run(bool refine)
    {
        double[] x =
        [
            .. start.SelectMany(layer => (double[])[layer.Velocity / 1000, layer.Gradient, 0]),
            .. new double[_controls.Sum(knots => knots.Length)],
        ];
        double Room(int i) =>
            i >= 3 * start.Count || i % 3 == 2 ? 1e3
            : i % 3 == 0 ? (i == 0 ? 0 : x[i] / 2)
            : start[i / 3].IsGraded ? SteepestGradient
            : 0;
        double[] room = [.. x.Select((_, i) => Room(i))],
            lower = [.. x.Zip(room, (value, by) => value - by)],
            upper = [.. x.Zip(room, (value, by) => value + by)];
        var (problem, stop) = (Problem(x), StopReason.Converged);
        (work with { Threads = 1 }).For("joint refinement", refine ? 3 : 0, pass =>
        {
            (x, _, stop, _) = Marquardt.Minimize(problem, x, lower, upper, pass < 2 ? 4 : 25);
            problem = Problem(x);
        });

        // A gradient that is held at zero still widens the sds, through its prior.
        double[] columns = new double[problem.Count * x.Length];
        problem.Jacobian(x, columns);
        var root = Matrix<double>
            .Build.Dense(
                x.Length - 1,
                x.Length - 1,
                SmallSystem.TriangularFactor(columns.AsSpan(problem.Count), x.Length - 1)
            )
            .PseudoInverse();
        var rows = Matrix<double>.Build.Dense(2 * start.Count, x.Length - 1, (i, j) =>
            i == 0 ? 0 : root[3 * (i / 2) + i % 2 - 1, j] * (i % 2 == 0 ? 1000 : 1)
        );
        var layers = Layers(x);
        double[] focus =
        [
            .. Misses(layers).Where((_, i) => i % 3 == 2).SelectMany(series => series).Where(double.IsFinite),
        ];
        return new(
            [.. layers.Select((_, i) => WithLitPart(layers, i))],
            rows.TransposeAndMultiply(rows),
            Math.Sqrt(focus.Average(miss => miss * miss)),
            stop
        );
    }

    private TrialLayer WithLitPart(TrialLayer[] layers, int index) =>
        NormalRay.Of(all[index], v0, layers[..(index + 1)]).OfType<NormalRay>().Select(end => end.X).Order().ToArray()
            is [_, _, ..] xs
            ? layers[index] with
            {
                Lit = (xs[0], xs[^1]),
                Gap = xs.Zip(xs.Skip(1)).MaxBy(pair => pair.Second - pair.First),
            }
            : layers[index];

    private TrialLayer[] Layers(double[] x)
    {
        int next = 3 * start.Count;
        return
        [
            .. start.Select(
                (layer, i) =>
                {
                    var correction = new Spline(
                        _controls[i],
                        Array.ConvertAll(_controls[i], _ => DepthUnit * x[next++])
                    );
                    return layer with
                    {
                        Velocity = 1000 * x[3 * i],
                        Gradient = x[3 * i + 1],
                        Bottom = new(
                            layer.Bottom!.Knots,
                            [.. layer.Bottom.Knots.Select(knot => layer.Bottom.At(knot) + correction.At(knot))]
                        ),
                    };
                }
            ),
        ];
    }

    // For each horizon three series: the misses in depth, in slope and in focus.
    private double[][] Misses(TrialLayer[] layers) =>
        [
            .. _picks.SelectMany(
                (some, i) =>
                {
                    var (ends, series) = (
                        NormalRay.Of(some, v0, layers[..(i + 1)]),
                        new[] { new double[some.Length], new double[some.Length], new double[some.Length] }
                    );
                    for (int k = 0; k < some.Length; k++)
                    {
                        var end = ends[k] ?? new(0, double.NaN, double.NaN, double.NaN, 0, false);
                        var (z, slope, _) = layers[i].Bottom!.Near(end.X);
                        (series[0][k], series[1][k], series[2][k]) = (
                            (z - end.Z) / double.Hypot(1, slope),
                            Math.Atan(slope) - Math.Atan(end.Slope),
                            end.Focus
                        );
                    }
                    return series;
                }
            ),
        ];

    private NumericResiduals Problem(double[] at)
    {
        var scales = Misses(Layers(at))
            .Select(
                (series, i) =>
                    Weights(
                        series,
                        (i % 3) switch
                        {
                            0 => start[i / 3].Noise.Depth,
                            1 => start[i / 3].Noise.Slope,
                            _ => LeastFocusSd,
                        },
                        start[i / 3].Noise.Redundancy * series.Length / all[i / 3].Length
                    )
            )
            .ToArray();
        double[] Residuals(double[] x)
        {
            var layers = Layers(x);
            return
            [
                .. Misses(layers)
                    .SelectMany(
                        (series, i) =>
                            series.Select(
                                (miss, k) =>
                                    Weighted(
                                        miss - (i % 3 == 2 ? x[i] * SharedError * scales[i].Sd : 0),
                                        scales[i].Weights[k]
                                    )
                            )
                    ),
                .. layers.SelectMany(
                    (layer, i) =>
                        (double[])
                            [
                                layer.Gradient / GradientSd,
                                x[3 * i + 2],
                                .. layer.Bottom!.Knots.Select(knot =>
                                    InterfaceFit.Stiffness * layer.Bottom.Near(knot).Bend
                                ),
                            ]
                ),
            ];
        }
        return new(Residuals(at).Length, 1e-7, Residuals, work);
    }
}
