using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>
/// Rpp over a rock with a horizontal axis, in the shape of Rüger's form: with c the cosine of the azimuth from the axis,
/// A + (Biso + Bani c²) sin²θ + (C0 + C2 c² + C4 c⁴) sin²θ tan²θ + D sin²θ tan⁴θ. D takes up what a strong contrast adds.
/// </summary>
public sealed class AzimuthalForward : ForwardModel
{
    private readonly Pick[] _picks;
    private readonly Lazy<double[]> _start;

    /// <summary>The model for PP picks at three or more azimuths.</summary>
    public AzimuthalForward(Amplitudes data)
    {
        _picks = [.. data.Picks];
        if (data.Waves.Any(wave => wave != Wave.PP))
            throw new AvoException("The azimuthal model describes Rpp only. Leave the other waves out.");
        if (
            _picks.Max(pick => Math.Abs(pick.Azimuth)) is var widest and > 0
            && double.RadiansToDegrees(widest) <= 2 * Math.PI
        )
            throw new AvoException(
                $"The largest azimuth is {double.RadiansToDegrees(widest):G4}°, so the azimuths look like radians. Give them in degrees."
            );
        int directions = _picks
            .Where(pick => pick.Angle > 0)
            .Select(pick => (Math.Round(double.RadiansToDegrees(pick.Azimuth)) % 180 + 180) % 180)
            .Distinct()
            .Count();
        if (directions < 3)
            throw new AvoException(
                $"The picks have {Counted(directions, "azimuth")}, counting opposite ones as one. At least 3 are needed to find a direction."
            );
        Parameters =
        [
            Axis,
            Parameter.Intercept,
            Parameter.Gradient,
            Parameter.Named("C0"),
            Parameter.Named("D"),
            AnisotropicGradient,
            Parameter.Named("C2"),
            .. directions > 3 ? [Parameter.Named("C4")] : Array.Empty<Parameter>(),
        ];
        _start = new(Scan);
    }

    /// <summary>The azimuth of the axis, in degrees.</summary>
    public static Parameter Axis { get; } = new("axis_azimuth_deg", "axis azimuth (°)");

    /// <summary>Bani: the gradient along the axis less that across it.</summary>
    public static Parameter AnisotropicGradient { get; } = new("anisotropic_gradient", "anisotropic gradient");

    /// <inheritdoc/>
    public override IReadOnlyList<Parameter> Parameters { get; }

    /// <inheritdoc/>
    public override int Count => _picks.Length;

    /// <summary>The best of the linear fits at axes 5° apart, on the branch where Bani is positive.</summary>
    public override double[] Start() => [.. _start.Value];

    /// <inheritdoc/>
    public override void Predict(ReadOnlySpan<double> parameters, Span<double> data)
    {
        for (int i = 0; i < data.Length; i++)
            data[i] = System.Numerics.Tensors.TensorPrimitives.Dot(
                Row(_picks[i], parameters[0]).AsSpan(0, parameters.Length - 1),
                parameters[1..]
            );
    }

    /// <summary>The linear model of the terms that do not depend on azimuth.</summary>
    internal ForwardModel Isotropic() => AtAxis(0, 4);

    private static double[] Row(Pick pick, double axis)
    {
        double sin2 = Math.Pow(Math.Sin(pick.Angle), 2),
            tan2 = sin2 / (1 - sin2),
            along = Math.Pow(Math.Cos(pick.Azimuth - double.DegreesToRadians(axis)), 2);
        return
        [
            1,
            sin2,
            sin2 * tan2,
            sin2 * tan2 * tan2,
            sin2 * along,
            sin2 * tan2 * along,
            sin2 * tan2 * along * along,
        ];
    }

    private LinearForward AtAxis(double axis, int terms) =>
        new([.. Parameters.Skip(1).Take(terms)], [.. _picks.Select(pick => Row(pick, axis)[..terms])]);

    private double[] Scan()
    {
        double[] values = [.. _picks.Select(pick => pick.Value)],
            weights = [.. _picks.Select(pick => 1 / (pick.Sd ?? 1))];
        Minimum At(double axis) =>
            Solvers
                .From(
                    new(AtAxis(axis, Parameters.Count - 1), values, weights, new() { Solver = Solver.LeastSquares }),
                    []
                )
                .Minimum;
        double best = Enumerable.Range(0, 18).Select(i => 5.0 * i).MinBy(axis => At(axis).Cost);
        best += At(best).X[4] < 0 ? 90 : 0;
        return [best, .. At(best).X];
    }
}

/// <summary>The direction of a horizontal symmetry axis, which is the normal of vertical fractures, from azimuthal PP picks.</summary>
public sealed class FractureDirection : IPrintable
{
    /// <summary>Isotropic data pass for anisotropic once in this many cases.</summary>
    private const double FalseAlarms = 1000;

    /// <summary>Fits <see cref="AzimuthalForward"/> with the inversion's weights and solver, and tests it against isotropy.</summary>
    public FractureDirection(AmplitudeInversion inversion, Amplitudes data)
    {
        var (forward, observations) = (inversion with { Forward = picks => new AzimuthalForward(picks) }).Problem(data);
        var (solutions, variance, notes) = Fit.Solve(forward, observations, inversion.Options);
        Estimate = Appraisal.Of(solutions, variance, notes);
        var (misfit, full) = (solutions[0].Misfit, solutions[0].Minimum.Cost);
        double plain = Solvers
            .From(
                new(
                    ((AzimuthalForward)forward).Isotropic(),
                    misfit.Data,
                    misfit.Weights,
                    new() { Solver = Solver.LeastSquares }
                ),
                []
            )
            .Minimum.Cost;
        int extra = forward.Parameters.Count - 4,
            freedom = Math.Max(misfit.Data.Length - forward.Parameters.Count, 1);
        // Residuals at rounding error are no evidence of anything.
        double noise = Math.Max(Math.Max(variance, full / freedom), Math.Pow(1e-12 * misfit.Weights.Max(), 2));
        ChanceIfIsotropic =
            1
            - MathNet.Numerics.Distributions.FisherSnedecor.CDF(
                extra,
                freedom,
                Math.Max(plain - full, 0) / extra / noise
            );

        var (axis, gradient) = (Estimate[AzimuthalForward.Axis], Estimate[AzimuthalForward.AnisotropicGradient]);
        Gradient = gradient with { Value = Math.Abs(gradient.Value) };
        if (ChanceIfIsotropic < 1 / FalseAlarms && axis.Sd < 30)
            Axis = axis with { Value = ((axis.Value + (gradient.Value < 0 ? 90 : 0)) % 180 + 180) % 180 };
    }

    /// <summary>The fit, with all its parameters.</summary>
    public Estimate Estimate { get; }

    /// <summary>The azimuth in degrees, from 0 to 180, along which the gradient is greatest; null if no direction is resolved.</summary>
    public Uncertain? Axis { get; }

    /// <summary>The other axis, 90° away, which fits as well with the anisotropic gradient negated.</summary>
    public double? OtherAxis => (Axis?.Value + 90) % 180;

    /// <summary>The anisotropic gradient for <see cref="Axis"/>: never negative.</summary>
    public Uncertain Gradient { get; }

    /// <summary>How often noise on isotropic data would show this much change with azimuth (an F test).</summary>
    public double ChanceIfIsotropic { get; }

    /// <summary>The tangential weakness ΔT = Bani/k² of liquid-filled fractures under an isotropic rock, for k = vs/vp.</summary>
    public Uncertain TangentialWeakness(double k) =>
        new(
            Gradient.Value / Math.Pow(Guard.Within(k, 0.01, Parameter.K.Highest, "k, which is vs/vp,"), 2),
            Gradient.Sd / (k * k)
        );

    /// <inheritdoc/>
    public override string ToString() =>
        Axis is { } axis
            ? WithNotes(
                Invariant(
                    $"axis at azimuth {axis}°, with an anisotropic gradient of {Gradient}\nAmplitudes cannot tell this from an axis at {OtherAxis:F1}° with the gradient negated. Fractures strike across their axis."
                ),
                Estimate.Notes
            )
            : Invariant(
                $"No direction is resolved. The anisotropic gradient is {Gradient}, and isotropic data would change this much with azimuth {100 * ChanceIfIsotropic:G2} % of the time."
            );
}
