using Avo.Core.Inversion;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Imaging;

/// <summary>A layer that was found, with vp = B + gradient × depth.</summary>
/// <param name="Velocity">vp in m/s at its mid-depth.</param>
/// <param name="Gradient">Its gradient in 1/s. One that is not resolved is 0, with an infinite sd.</param>
/// <param name="MidDepth">That depth in m.</param>
/// <param name="LitFrom">The least x in m at which its bottom is known.</param>
/// <param name="LitTo">The greatest. Beyond these the interface is extrapolated.</param>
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

/// <summary>The P velocities and interfaces that focus some horizons. Nothing is known below the last, nor anything of vs or density.</summary>
public sealed class VelocityModel : IPrintable
{
    internal VelocityModel(Horizons horizons, RefinedLayers found, bool gradients, string? failure)
    {
        (Horizons, Failure) = (horizons, failure);
        var (layers, notes) = (found.Layers, new List<string>());
        Spline[] interfaces = Apart([Spline.Level(0), .. layers.Select(layer => layer.Bottom!)], horizons, notes);
        Rays = new(TrialLayer.Open(layers).Layers, interfaces);
        double[] depths =
        [
            .. layers.Select(
                (layer, i) =>
                    Enumerable
                        .Range(0, 51)
                        .Select(k => double.Lerp(layer.Lit.From, layer.Lit.To, k / 50.0))
                        .Average(x => interfaces[i].At(x) + interfaces[i + 1].At(x)) / 2
            ),
        ];
        var toMiddle = Matrix<double>.Build.Dense(2 * layers.Length, 2 * layers.Length, (i, j) => i == j ? 1
            : i % 2 == 0 && j == i + 1 ? depths[i / 2] - layers[i / 2].Depth
            : 0);
        Estimate = new()
        {
            Parameters =
            [
                .. layers.SelectMany(
                    (_, i) => new[] { Parameter.Named(Invariant($"v{i + 1}")), Parameter.Named(Invariant($"a{i + 1}")) }
                ),
            ],
            Values =
                toMiddle
                * Vector<double>.Build.Dense([.. layers.SelectMany(layer => new[] { layer.Velocity, layer.Gradient })]),
            Covariance = (toMiddle * found.Covariance).TransposeAndMultiply(toMiddle),
            Resolution = Matrix<double>.Build.Dense(2 * layers.Length, 2 * layers.Length, (i, j) =>
                (i == j ? 1 : 0) - (j % 2 == 1 ? found.Covariance[i, j] / Math.Pow(JointRefinement.GradientSd, 2) : 0)
            ),
            Misfit = found.Misfit,
            Stop = found.Stop,
        };
        Layers =
        [
            .. layers.Select(
                (layer, i) =>
                    new FoundLayer(
                        Estimate[Estimate.Parameters[2 * i]],
                        layer.IsGraded
                            ? Estimate[Estimate.Parameters[2 * i + 1]]
                            : new(0, gradients ? double.PositiveInfinity : 0),
                        depths[i],
                        layer.Lit.From,
                        layer.Lit.To
                    )
            ),
        ];
        if (
            gradients
            && layers.Index().Where(one => !one.Item.IsGraded).Select(one => Invariant($"{one.Index + 1}")).ToArray()
                is [_, ..] flat
        )
            notes.Add(
                $"The gradient of layer {Listed(flat, 20)} is not resolved, and was held at zero: it shows only where a layer's thickness or dip changes along the line."
            );
        foreach (
            var (i, layer) in layers
                .Index()
                .Where(one =>
                    one.Item.Gap.To - one.Item.Gap.From > 0.15 * interfaces[one.Index + 1].At(one.Item.Gap.From)
                )
        )
            notes.Add(
                Invariant(
                    $"No pick reflects from interface {i + 1} between x = {layer.Gap.From:F0} and {layer.Gap.To:F0} m, so it is only interpolated there."
                )
            );
        Notes = failure is null ? notes : [.. notes, failure];
    }

    /// <summary>The picks that it was found from.</summary>
    public Horizons Horizons { get; }

    /// <summary>Its layers, from the top down.</summary>
    public IReadOnlyList<FoundLayer> Layers { get; }

    /// <summary>The same as a model for rays.</summary>
    public RayModel Rays { get; }

    /// <summary>Each layer's mid-depth velocity and gradient with their covariance. Its misfit is how far from focus the picks are, in s.</summary>
    public Estimate Estimate { get; }

    /// <summary>Why a horizon gave no layer, and those below it were not tried; null if all gave one.</summary>
    public string? Failure { get; }

    /// <summary>What should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Columns([
                ["layer", "mid-depth m", "vp there m/s", "gradient 1/s", "bottom known from x m"],
                .. Layers.Select(
                    (layer, i) =>
                        (string[])
                            [
                                Invariant($"{i + 1}"),
                                Invariant($"{layer.MidDepth:F0}"),
                                layer.Velocity.ToString(),
                                layer.Gradient.Sd == 0 ? "held at 0" : layer.Gradient.ToString(),
                                Invariant($"{layer.LitFrom:F0} to {layer.LitTo:F0}"),
                            ]
                ),
            ]),
            Notes
        );

    // Beyond its lit part an interface runs on straight, and may meet the one above. There it is made to follow that one instead.
    private static Spline[] Apart(Spline[] interfaces, Horizons horizons, List<string> notes)
    {
        double[] known =
        [
            .. horizons.Picks.SelectMany(picks => picks.Select(pick => pick.X0)),
            .. interfaces.Skip(1).SelectMany(one => one.Knots),
        ];
        double margin = Math.Max(horizons.Line?.LongestOffset ?? 0, 0.1 * (known.Max() - known.Min()));
        int count = 8 * interfaces.Max(one => one.Knots.Count) + 100;
        double[] xs =
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(i => double.Lerp(known.Min() - margin, known.Max() + margin, (double)i / count)),
        ];
        for (int i = 1; i < interfaces.Length; i++)
        {
            var (above, own) = (interfaces[i - 1], interfaces[i]);
            double least = Math.Max(0.02 * xs.Average(x => Math.Abs(own.At(x) - above.At(x))), 0.05 * (xs[1] - xs[0]));
            if (Array.FindAll(xs, x => own.At(x) < above.At(x) + least / 4) is not [_, ..] touching)
                continue;
            interfaces[i] = new(xs, Array.ConvertAll(xs, x => Math.Max(own.At(x), above.At(x) + least)));
            notes.Add(
                Invariant(
                    $"Interface {i} would cross the one above between x = {touching[0]:F0} and {touching[^1]:F0} m, and was kept just under it there."
                )
            );
        }
        return interfaces;
    }
}
