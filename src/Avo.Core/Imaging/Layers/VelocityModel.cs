using Avo.Core.Inversion;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Imaging;

/// <summary>A layer that was found, with vp = B + gradient × depth.</summary>
/// <param name="Velocity">vp in m/s at its mid-depth.</param>
/// <param name="Gradient">The gradient of vp in 1/s. One that is not resolved is 0, with an infinite sd.</param>
/// <param name="MidDepth">The mean depth in m of the middle of the layer, where its bottom is known.</param>
/// <param name="LitFrom">The least x in m at which its bottom is known.</param>
/// <param name="LitTo">The greatest x in m at which its bottom is known. Beyond, it is extrapolated.</param>
public readonly record struct FoundLayer(
    Uncertain Velocity,
    Uncertain Gradient,
    double MidDepth,
    double LitFrom,
    double LitTo
)
{
    /// <summary>vp in m/s, continued up to depth zero.</summary>
    public double B => Velocity.Value - Gradient.Value * MidDepth;
}

/// <summary>
/// The P velocities and interfaces that focus some horizons. Nothing is known below the last, nor anything of vs or
/// density.
/// </summary>
public sealed class VelocityModel : IPrintable
{
    // A layer's mid-depth is the mean over so many steps along its lit part.
    private const int MidDepthSteps = 50;

    // A gap in an interface's picks is worth a note if it is wider than this share of its depth.
    private const double NotedGap = 0.15;

    // Interfaces are compared over the picks and knots, and beyond them by the longest offset or this share of their
    // width. The grid has so many points for each knot, and some more.
    private const double LeastMargin = 0.1;
    private const int PointsPerKnot = 8;
    private const int ExtraPoints = 100;

    // A layer that would pinch out keeps this share of its mean thickness, and this share of a step of that grid.
    private const double LeastShareOfThickness = 0.02;
    private const double LeastShareOfStep = 0.05;

    internal VelocityModel(Horizons horizons, RefinedLayers found, bool gradients, string? failure)
    {
        Horizons = horizons;
        Failure = failure;
        var layers = found.Layers;
        List<string> notes = [];

        Spline[] interfaces = [Spline.Level(0), .. layers.Select(layer => layer.Bottom!)];
        KeepApart(interfaces, horizons, notes);
        Rays = new(TrialLayer.Open(layers).Layers, interfaces);

        double[] midDepths = [.. layers.Select((layer, i) => MidDepth(layer, interfaces[i], interfaces[i + 1]))];
        Estimate = AtMidDepths(found, midDepths);
        Layers = [.. layers.Select((layer, i) => Found(layer, i, midDepths[i], gradients))];

        if (gradients)
            NoteUnresolvedGradients(layers, notes);
        NoteGaps(layers, interfaces, notes);
        if (failure is not null)
            notes.Add(failure);
        Notes = notes;
    }

    /// <summary>The picks that it was found from.</summary>
    public Horizons Horizons { get; }

    /// <summary>Its layers, from the top down.</summary>
    public IReadOnlyList<FoundLayer> Layers { get; }

    /// <summary>Its layers and interfaces as a model for rays.</summary>
    public RayModel Rays { get; }

    /// <summary>
    /// Each layer's mid-depth velocity and gradient with their covariance. Its misfit is how far from focus the picks
    /// are, in s.
    /// </summary>
    public Estimate Estimate { get; }

    /// <summary>Why a horizon gave no layer, and those below it were not tried; null if all gave one.</summary>
    public string? Failure { get; }

    /// <summary>What should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] heading = ["layer", "mid-depth m", "vp there m/s", "gradient 1/s", "bottom known from x m"];
        return WithNotes(Columns([heading, .. Layers.Select(Row)]), Notes);
    }

    private static string[] Row(FoundLayer layer, int index) =>
        [
            Invariant($"{index + 1}"),
            Invariant($"{layer.MidDepth:F0}"),
            layer.Velocity.ToString(),
            layer.Gradient.Sd == 0 ? "held at 0" : layer.Gradient.ToString(),
            Invariant($"{layer.LitFrom:F0} to {layer.LitTo:F0}"),
        ];

    // Beyond its lit part an interface runs on straight, and may meet the one above. There it is made to follow that
    // one instead.
    private static void KeepApart(Spline[] interfaces, Horizons horizons, List<string> notes)
    {
        double[] xs = ComparisonGrid(interfaces, horizons);
        for (int i = 1; i < interfaces.Length; i++)
        {
            var above = interfaces[i - 1];
            var own = interfaces[i];
            double thickness = xs.Average(x => Math.Abs(own.At(x) - above.At(x)));
            double least = Math.Max(LeastShareOfThickness * thickness, LeastShareOfStep * (xs[1] - xs[0]));
            double[] touching = Array.FindAll(xs, x => own.At(x) < above.At(x) + least / 4);
            if (touching.Length == 0)
                continue;

            interfaces[i] = new(xs, Array.ConvertAll(xs, x => Math.Max(own.At(x), above.At(x) + least)));
            string where = Invariant($"between x = {touching[0]:F0} and {touching[^1]:F0} m");
            notes.Add(Invariant($"Interface {i} would cross the one above {where}, and was kept just under it there."));
        }
    }

    private static double[] ComparisonGrid(Spline[] interfaces, Horizons horizons)
    {
        var picked = horizons.Picks.SelectMany(picks => picks.Select(pick => pick.X0));
        double[] known = [.. picked, .. interfaces.Skip(1).SelectMany(one => one.Knots)];
        double margin = Math.Max(horizons.Line?.LongestOffset ?? 0, LeastMargin * (known.Max() - known.Min()));
        double from = known.Min() - margin;
        double to = known.Max() + margin;

        int steps = PointsPerKnot * interfaces.Max(one => one.Knots.Count) + ExtraPoints;
        return [.. Enumerable.Range(0, steps + 1).Select(i => double.Lerp(from, to, (double)i / steps))];
    }

    private static double MidDepth(TrialLayer layer, Spline top, Spline bottom)
    {
        double X(int step) => double.Lerp(layer.Lit.From, layer.Lit.To, (double)step / MidDepthSteps);
        return Enumerable.Range(0, MidDepthSteps + 1).Select(X).Average(x => top.At(x) + bottom.At(x)) / 2;
    }

    // The parameters are each layer's velocity and gradient in turn. The velocities are moved from the depths at which
    // they were fitted to the mid-depths, by v + a Δz.
    private static Estimate AtMidDepths(RefinedLayers found, double[] midDepths)
    {
        int count = 2 * found.Layers.Length;
        List<Parameter> parameters = [];
        List<double> fitted = [];
        var toMiddle = Matrix<double>.Build.DenseIdentity(count);
        foreach (var (i, layer) in found.Layers.Index())
        {
            parameters.Add(Parameter.Named(Invariant($"v{i + 1}")));
            parameters.Add(Parameter.Named(Invariant($"a{i + 1}")));
            fitted.Add(layer.Velocity);
            fitted.Add(layer.Gradient);
            toMiddle[2 * i, 2 * i + 1] = midDepths[i] - layer.Depth;
        }

        // The identity, less the covariance over the variance of the prior. Only the gradients have a prior.
        var resolution = Matrix<double>.Build.DenseIdentity(count);
        for (int gradient = 1; gradient < count; gradient += 2)
        {
            for (int row = 0; row < count; row++)
                resolution[row, gradient] -= found.Covariance[row, gradient] / Math.Pow(LayerPriors.GradientSd, 2);
        }

        return new()
        {
            Parameters = [.. parameters],
            Values = toMiddle * Vector<double>.Build.Dense([.. fitted]),
            Covariance = (toMiddle * found.Covariance).TransposeAndMultiply(toMiddle),
            Resolution = resolution,
            Misfit = found.Misfit,
            Stop = found.Stop,
        };
    }

    private static void NoteUnresolvedGradients(TrialLayer[] layers, List<string> notes)
    {
        int[] unresolved = [.. Enumerable.Range(0, layers.Length).Where(i => !layers[i].IsGraded)];
        if (unresolved.Length == 0)
            return;

        string numbers = Listed(unresolved.Select(i => Invariant($"{i + 1}")), 20);
        notes.Add(
            $"The gradient of layer {numbers} is not resolved, and was held at zero: "
                + "it shows only where a layer's thickness or dip changes along the line."
        );
    }

    private static void NoteGaps(TrialLayer[] layers, Spline[] interfaces, List<string> notes)
    {
        for (int number = 1; number <= layers.Length; number++)
        {
            var (from, to) = layers[number - 1].Gap;
            if (!(to - from > NotedGap * interfaces[number].At(from)))
                continue;

            string where = Invariant($"interface {number} between x = {from:F0} and {to:F0} m");
            notes.Add($"No pick reflects from {where}, so it is only interpolated there.");
        }
    }

    private FoundLayer Found(TrialLayer layer, int index, double midDepth, bool gradientsAllowed)
    {
        var velocity = Estimate[Estimate.Parameters[2 * index]];
        var heldAtZero = new Uncertain(0, gradientsAllowed ? double.PositiveInfinity : 0);
        var gradient = layer.IsGraded ? Estimate[Estimate.Parameters[2 * index + 1]] : heldAtZero;
        return new(velocity, gradient, midDepth, layer.Lit.From, layer.Lit.To);
    }
}
