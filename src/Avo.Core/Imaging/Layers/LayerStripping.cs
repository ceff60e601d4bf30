using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>How picks become layers.</summary>
public sealed record LayerOptions
{
    /// <summary>Whether velocity may be linear in depth. A gradient that the picks do not resolve is still held at zero.</summary>
    public bool Gradients { get; init; } = true;

    /// <summary>The number of knots of each interface; by default, as many as the picks can bear.</summary>
    public int? Knots { get; init; }

    /// <summary>Whether all layers are refined together at the end.</summary>
    public bool Refine { get; init; } = true;
}

/// <summary>The method of Hubral and Krey: from the top down, each layer gets the velocity at which the NIP waves of its horizon focus.</summary>
public static class LayerStripping
{
    /// <summary>The fewest picks that a horizon may have.</summary>
    public const int LeastPicks = 8;

    /// <summary>The layers of some horizons. If one cannot be found, those above it are returned with the reason; if none can, that is an error.</summary>
    public static VelocityModel Run(Horizons horizons, LayerOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new(), work ?? Work.AllCores);
        Guard.Within(options.Knots ?? 2, 2, 200, "The number of knots");
        if (horizons.Picks.Count == 0)
            throw new AvoException(
                "There are no horizons, so no layer can be found. No event is coherent over enough of the line: check v0, lower the coverage or the threshold, or give picks of your own."
            );
        var found = Once(horizons, horizons.Picks, options, work, refine: false);
        for (int pass = 0; options.Refine && pass < 2; pass++)
        {
            var rays = found.Rays;
            CrsPick[][] sharper =
            [
                .. horizons.Picks.Select(
                    (picks, i) =>
                        (work with { Progress = null }).Map("far offsets", picks.Count, k =>
                            i < rays.Reflectors ? AtFarOffset(picks[k], rays, i + 1, horizons.V0) : picks[k]
                        )
                ),
            ];
            found = Once(horizons, sharper, options, work, refine: pass == 1);
        }
        return found;
    }

    private static VelocityModel Once(
        Horizons horizons,
        IReadOnlyList<IReadOnlyList<CrsPick>> all,
        LayerOptions options,
        Work work,
        bool refine
    )
    {
        var (layers, used, failure) = (new List<TrialLayer>(), new List<CrsPick[]>(), (string?)null);
        (work with { Threads = 1 }).For("layers", all.Count, i =>
        {
            try
            {
                if (failure is null && Next(layers, all[i], horizons.V0, options) is var (layer, picks))
                    (layers, used) = ([.. layers, layer], [.. used, picks]);
            }
            catch (AvoException error) when (i > 0)
            {
                failure =
                    $"{error.Message} The {(i == 1 ? "layer above it is" : Invariant($"{i} layers above it are"))} kept.";
            }
        });
        return new(
            horizons,
            new JointRefinement(layers, used, horizons.V0, work).Run(refine),
            options.Gradients,
            failure
        );
    }

    // The data fix the time at a far offset much better than the curvature at zero offset. A model says how the two differ.
    private static CrsPick AtFarOffset(CrsPick pick, RayModel model, int reflector, double v0)
    {
        if (
            !(pick.FarOffset > 0)
            || NormalRay.Of(pick, v0, model.Above(reflector)) is not { } end
            || LineRays.AttributesAt(model, reflector, end.X) is not { } own
        )
            return pick;
        double half = pick.FarOffset / 2,
            scale = v0 / (2 * own.T0 * Math.Pow(Math.Cos(own.Beta0), 2));
        var shifts = LineRays
            .Find([new(model, reflector, own.X0 - half, 2 * half)], own.X0 + half)
            .Select(ray => scale * (ray.Time * ray.Time - own.T0 * own.T0) / (half * half) - own.Knip);
        return
            shifts.DefaultIfEmpty(double.NaN).MinBy(Math.Abs) is var shift
            && Math.Abs(shift) < 0.1 * Math.Abs(pick.Knip)
            ? pick with
            {
                Knip = pick.Knip + pick.FarShift - shift,
            }
            : pick;
    }

    private static (TrialLayer Layer, CrsPick[] Used) Next(
        List<TrialLayer> above,
        IReadOnlyList<CrsPick> all,
        double v0,
        LayerOptions options
    )
    {
        string name = Invariant($"Horizon {above.Count + 1}");
        if (all.Count < LeastPicks)
            throw new AvoException(
                $"{name} has too few picks: {all.Count}, where a layer needs {LeastPicks}. Add picks, or remove the horizon."
            );
        NormalRay?[] Rays(IReadOnlyList<CrsPick> some, TrialLayer layer) => NormalRay.Of(some, v0, [.. above, layer]);
        double Unfocused(TrialLayer layer) =>
            Rays(all, layer)
                .Select(ray => ray is { } end && double.IsFinite(end.Focus) ? Math.Abs(end.Focus) : 1e3)
                .Order()
                .ElementAt(all.Count / 3);
        var start =
            above.Count == 0
                ? new(v0, 0, 0)
                : Enumerable
                    .Range(0, 120)
                    .Select(i => new TrialLayer(400 * Math.Pow(1.028, i), 0, 0))
                    .MinBy(Unfocused)!;
        var ends = Rays(all, start);
        CrsPick[] picks = [.. all.Where((_, i) => ends[i] is { IsLit: true })];
        if (picks.Length < LeastPicks)
            throw new AvoException(
                $"{name} has too few picks under the known part of the interfaces above it: {picks.Length} of {all.Count}, where a layer needs {LeastPicks}. It may lie above or beside horizon {above.Count}."
            );

        // The velocity at mid-depth is nearly independent of the gradient. That of the top layer is given at the surface.
        start = start with
        {
            Depth = above.Count == 0 ? 0 : ends.OfType<NormalRay>().Average(end => (end.Entry + end.Z) / 2),
        };
        var (graded, sd) = Focused(picks, start with { IsGraded = options.Gradients }, above.Count == 0, Rays);
        var found =
            graded.IsGraded && sd > JointRefinement.Resolved
                ? Focused(picks, start, above.Count == 0, Rays).Layer
                : graded;
        ends = Rays(picks, found);
        double time = picks.Select(pick => pick.T0 / 2).Median(),
            miss = ends.Select(end => Math.Abs(end?.Focus ?? time)).Median();
        if (
            found.Velocity is < 450 or > 9500
            || Math.Abs(found.Gradient) > 0.99 * JointRefinement.SteepestGradient
            || !(miss < (above.Count == 0 && !options.Gradients ? 0.25 : 0.06) * time)
        )
        {
            throw new AvoException(
                $"{name} does not focus: the best velocity, {found.Velocity:F0} m/s with a gradient of {found.Gradient:F2} /s, leaves its waves {1000 * miss:F0} ms from a point. "
                    + (
                        above.Count == 0
                            ? "Check v0, and that K_NIP is in 1/m."
                            : "It may be a multiple, or picks of different events."
                    )
            );
        }

        // The lit part ends with the last picks that agree with the rest.
        double scatter = Math.Max(Robust.Sd(ends.Select(end => end?.Focus ?? double.NaN)), 0.01 * time);
        // The scatter of the focus shows the noise of the traces. A spline through smoothed times would fit theirs, and so hide it.
        var noise = JointRefinement.Weights(
            [.. ends.Select(end => end?.Focus ?? double.NaN)],
            JointRefinement.LeastFocusSd
        );
        double depthSd = 0.04 * found.Velocity * noise.Sd;
        found = found with
        {
            Noise = new(
                Math.Max(depthSd, 0.003),
                Math.Max(depthSd / (0.12 * found.Velocity * time), 1e-5),
                noise.Redundancy
            ),
        };
        (picks, ends) = (
            [.. picks.Where((_, i) => Math.Abs(ends[i]?.Focus ?? double.NaN) < 6 * scatter)],
            Array.FindAll(ends, end => Math.Abs(end?.Focus ?? double.NaN) < 6 * scatter)
        );
        (double X, double Z, double Slope)[] points =
        [
            .. ends.OfType<NormalRay>().Select(end => (end.X, end.Z, end.Slope)),
        ];
        if (
            points.Length < LeastPicks / 2
            || points.Max(point => point.X) - points.Min(point => point.X)
                < 0.05 * (picks.Max(pick => pick.X0) - picks.Min(pick => pick.X0)) + 1
        )
            throw new AvoException(
                $"{name} comes from one point, so it is a diffraction and not a reflector. Remove its picks."
            );
        return (
            found with
            {
                Bottom = InterfaceFit.Through(points, found.Noise, options.Knots),
                Lit = (points.Min(point => point.X), points.Max(point => point.X)),
            },
            picks
        );
    }

    // The layer that focuses the picks best, and the sd of its gradient.
    private static (TrialLayer Layer, double Sd) Focused(
        CrsPick[] picks,
        TrialLayer start,
        bool isTop,
        Func<CrsPick[], TrialLayer, NormalRay?[]> rays
    )
    {
        TrialLayer With(double[] x) => start with { Velocity = 1000 * x[0], Gradient = x[1] };
        double[] Misses(double[] x) => Array.ConvertAll(rays(picks, With(x)), end => end?.Focus ?? double.NaN);
        double steepest = start.IsGraded ? JointRefinement.SteepestGradient : 0,
            sd = 0;
        double[] at = [start.Velocity / 1000, 0],
            lower = [isTop ? at[0] : 0.4, -steepest],
            upper = [isTop ? at[0] : 10, steepest],
            columns = new double[2 * (picks.Length + 1)];
        for (int pass = 0; pass < 5; pass++)
        {
            double[] weights = JointRefinement.Weights(Misses(at), JointRefinement.LeastFocusSd).Weights;
            var problem = new NumericResiduals(picks.Length + 1, 1e-7, x =>
                [.. Misses(x).Zip(weights, JointRefinement.Weighted), x[1] / JointRefinement.GradientSd]
            );
            at = Marquardt.Minimize(problem, at, lower, upper, 20).X;
            problem.Jacobian(at, columns);
            sd =
                1
                / (
                    isTop
                        ? System.Numerics.Tensors.TensorPrimitives.Norm<double>(columns.AsSpan(picks.Length + 1))
                        : SmallSystem.TriangularFactor(columns, 2)[3]
                );
        }
        return (With(at), sd);
    }
}
