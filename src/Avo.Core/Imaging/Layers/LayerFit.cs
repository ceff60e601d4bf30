using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.Statistics;
using static Avo.Core.Imaging.LayerStripping;

namespace Avo.Core.Imaging;

/// <summary>
/// One step of layer stripping: under the layers already found, the velocity and gradient that focus the next horizon,
/// by robust least squares over all its picks, and the interface through the ends of their rays.
/// </summary>
internal sealed class LayerFit(TrialLayer[] above, double v0, LayerOptions options)
{
    // The first guess is the best of velocities in a geometric series, from 400 to over 10,000 m/s.
    private const double SlowestTrial = 400;
    private const double TrialRatio = 1.028;
    private const int Trials = 120;

    // The miss in s that stands for a lost ray in that scan: more than any real one.
    private const double LostMiss = 1e3;

    // The search is bounded in km/s. A velocity in m/s that ends near a bound, or a gradient that does, is refused.
    private const double LowerBound = 0.4;
    private const double UpperBound = 10;
    private const double SlowestBelieved = 450;
    private const double FastestBelieved = 9500;
    private const double BelievedShareOfSteepest = 0.99;

    private const int Reweightings = 5;
    private const int MostIterations = 20;

    // A horizon focuses if its median miss is under this share of its one-way time. A top layer with no gradient has
    // nothing free to fit, and is allowed more.
    private const double LargestMiss = 0.06;
    private const double LargestMissOfFixedTop = 0.25;

    // A pick is wild if it misses its focus by this many sd. The sd is at least a share of the one-way time.
    private const double WildSds = 6;
    private const double LeastScatter = 0.01;

    // Empirical: the sd of a depth is this share of the distance by which the focus scatters, and the sd of a slope is
    // that of a depth over this share of the ray's length. Their floors, in m and m/m, serve exact picks.
    private const double DepthShareOfFocus = 0.04;
    private const double SlopeBaseShare = 0.12;
    private const double LeastDepthSd = 0.003;
    private const double LeastSlopeSd = 1e-5;

    // Rays that end within this share of the width that they start from, and one more metre, come from one point.
    private const double DiffractionShare = 0.05;

    private bool IsTop => above.Length == 0;

    private string Name => Invariant($"Horizon {above.Length + 1}");

    /// <summary>The layer over a horizon, and the picks that it rests on. It throws if they give none.</summary>
    public (TrialLayer Layer, CrsPick[] Used) Run(IReadOnlyList<CrsPick> horizon)
    {
        if (horizon.Count < LeastPicks)
        {
            throw new AvoException(
                $"{Name} has too few picks: {horizon.Count}, where a layer needs {LeastPicks}. "
                    + $"Add picks, or remove the horizon."
            );
        }

        var start = FirstGuess(horizon);
        var startEnds = Rays(horizon, start);
        var picks = LitPicks(horizon, startEnds);

        // The velocity at mid-depth is nearly independent of the gradient. That of the top layer is given at the
        // surface.
        if (!IsTop)
            start = start with { Depth = startEnds.OfType<NormalRay>().Average(end => (end.Entry + end.Z) / 2) };
        var layer = BestLayer(picks, start);

        var ends = Rays(picks, layer);
        double oneWayTime = picks.Select(pick => pick.T0 / 2).Median();
        CheckFocus(layer, ends, oneWayTime);

        // The lit part ends with the last picks that agree with the rest.
        double[] misses = FocusMisses(ends);
        double scatter = Math.Max(Robust.Sd(misses), LeastScatter * oneWayTime);
        int[] agreeing = [.. Enumerable.Range(0, picks.Length).Where(i => Math.Abs(misses[i]) < WildSds * scatter)];
        var used = Array.ConvertAll(agreeing, i => picks[i]);
        var points = Array.ConvertAll(agreeing, i => ends[i]!.Value);
        CheckIsReflector(used, points);

        var noise = Noise(misses, layer.Velocity, oneWayTime);
        layer = layer with
        {
            Noise = noise,
            Bottom = InterfaceFit.Through(points, noise, options.Knots),
            Lit = (points.Min(point => point.X), points.Max(point => point.X)),
        };
        return (layer, used);
    }

    private static double[] FocusMisses(NormalRay?[] ends) => Array.ConvertAll(ends, end => end?.Focus ?? double.NaN);

    // The scatter of the focus shows the noise of the traces. A spline through smoothed times would fit theirs, and so
    // hide it.
    private static PickNoise Noise(double[] misses, double velocity, double oneWayTime)
    {
        var focus = MissWeights.Of(misses, LayerPriors.LeastFocusSd);
        double depthSd = DepthShareOfFocus * velocity * focus.Sd;
        double slopeSd = depthSd / (SlopeBaseShare * velocity * oneWayTime);
        return new(Math.Max(depthSd, LeastDepthSd), Math.Max(slopeSd, LeastSlopeSd), focus.Redundancy);
    }

    private NormalRay?[] Rays(IReadOnlyList<CrsPick> picks, TrialLayer layer) =>
        NormalRay.Of(picks, v0, [.. above, layer]);

    // A constant velocity, judged by the third of the picks that it focuses best.
    private TrialLayer FirstGuess(IReadOnlyList<CrsPick> picks)
    {
        if (IsTop)
            return new(v0, Gradient: 0, Depth: 0);

        double Unfocused(TrialLayer layer) =>
            FocusMisses(Rays(picks, layer))
                .Select(miss => double.IsFinite(miss) ? Math.Abs(miss) : LostMiss)
                .Order()
                .ElementAt(picks.Count / 3);

        var velocities = Enumerable.Range(0, Trials).Select(i => SlowestTrial * Math.Pow(TrialRatio, i));
        return velocities.Select(velocity => new TrialLayer(velocity, Gradient: 0, Depth: 0)).MinBy(Unfocused)!;
    }

    private CrsPick[] LitPicks(IReadOnlyList<CrsPick> horizon, NormalRay?[] ends)
    {
        CrsPick[] lit = [.. horizon.Where((_, i) => ends[i] is { IsLit: true })];
        if (lit.Length >= LeastPicks)
            return lit;

        throw new AvoException(
            $"{Name} has too few picks under the known part of the interfaces above it: "
                + $"{lit.Length} of {horizon.Count}, where a layer needs {LeastPicks}. "
                + $"It may lie above or beside horizon {above.Length}."
        );
    }

    // With a gradient if one is allowed and the picks resolve it; otherwise without.
    private TrialLayer BestLayer(CrsPick[] picks, TrialLayer start)
    {
        var (layer, gradientSd) = Focused(picks, start with { IsGraded = options.Gradients });
        bool isUnresolved = layer.IsGraded && gradientSd > LayerPriors.ResolvedGradientSd;
        return isUnresolved ? Focused(picks, start).Layer : layer;
    }

    // The layer that focuses the picks best, by iteratively reweighted least squares. The unknowns x are its velocity
    // in km/s and its gradient in 1/s. The last residual is the gradient's prior.
    private (TrialLayer Layer, double GradientSd) Focused(CrsPick[] picks, TrialLayer start)
    {
        TrialLayer Layer(double[] x) => start with { Velocity = 1000 * x[0], Gradient = x[1] };
        double[] Misses(double[] x) => FocusMisses(Rays(picks, Layer(x)));
        NumericResiduals WeightedAt(double[] centre)
        {
            var weights = MissWeights.Of(Misses(centre), LayerPriors.LeastFocusSd);
            double[] Residuals(double[] x) => [.. weights.Applied(Misses(x)), x[1] / LayerPriors.GradientSd];
            return new(picks.Length + 1, LayerPriors.DifferenceStep, Residuals);
        }

        double[] best = [start.Velocity / 1000, 0];
        double steepest = start.IsGraded ? LayerPriors.SteepestGradient : 0;
        double[] lower = [IsTop ? best[0] : LowerBound, -steepest];
        double[] upper = [IsTop ? best[0] : UpperBound, steepest];

        var problem = WeightedAt(best);
        for (int pass = 1; pass <= Reweightings; pass++)
        {
            best = Marquardt.Minimize(problem, best, lower, upper, MostIterations).X;
            if (pass < Reweightings)
                problem = WeightedAt(best);
        }
        return (Layer(best), GradientSd(problem, best));
    }

    // One over the length of the gradient's column of the Jacobian; where the velocity is free too, of the part of
    // that column which the velocity's cannot mimic.
    private double GradientSd(NumericResiduals problem, double[] x)
    {
        double[] columns = new double[2 * problem.Count];
        problem.Jacobian(x, columns);
        if (IsTop)
            return 1 / TensorPrimitives.Norm<double>(columns.AsSpan(problem.Count));
        return 1 / SmallSystem.TriangularFactor(columns, 2)[^1];
    }

    private void CheckFocus(TrialLayer layer, NormalRay?[] ends, double oneWayTime)
    {
        double miss = ends.Select(end => Math.Abs(end?.Focus ?? oneWayTime)).Median();
        double largest = IsTop && !options.Gradients ? LargestMissOfFixedTop : LargestMiss;
        bool isAtBound =
            layer.Velocity is < SlowestBelieved or > FastestBelieved
            || Math.Abs(layer.Gradient) > BelievedShareOfSteepest * LayerPriors.SteepestGradient;
        if (!isAtBound && miss < largest * oneWayTime)
            return;

        string advice = IsTop
            ? "Check v0, and that K_NIP is in 1/m."
            : "It may be a multiple, or picks of different events.";
        throw new AvoException(
            $"{Name} does not focus: the best velocity, {layer.Velocity:F0} m/s with a gradient of "
                + $"{layer.Gradient:F2} /s, leaves its waves {1000 * miss:F0} ms from a point. {advice}"
        );
    }

    private void CheckIsReflector(CrsPick[] picks, NormalRay[] ends)
    {
        double WidthAtSurface() => picks.Max(pick => pick.X0) - picks.Min(pick => pick.X0);
        double WidthAtDepth() => ends.Max(end => end.X) - ends.Min(end => end.X);

        if (ends.Length < LeastPicks / 2 || WidthAtDepth() < DiffractionShare * WidthAtSurface() + 1)
        {
            throw new AvoException(
                $"{Name} comes from one point, so it is a diffraction and not a reflector. Remove its picks."
            );
        }
    }
}
