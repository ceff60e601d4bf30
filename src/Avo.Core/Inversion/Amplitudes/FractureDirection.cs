using Avo.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Avo.Core.Inversion;

/// <summary>
/// The direction of a horizontal symmetry axis, which is the normal of vertical fractures, from azimuthal PP picks.
/// </summary>
public sealed class FractureDirection : IPrintable
{
    // Isotropic data pass for anisotropic in this share of cases.
    private const double FalseAlarmRate = 0.001;

    // In degrees. With a larger sd the axis could lie almost anywhere in its 180°.
    private const double LargestAxisSd = 30;

    // Residuals of this size are rounding error, and no evidence of anything.
    private const double RoundingError = 1e-12;

    /// <summary>
    /// Fits <see cref="AzimuthalForward"/> with the inversion's weights and solver, and tests it against isotropy.
    /// </summary>
    public FractureDirection(AmplitudeInversion inversion, Amplitudes data)
    {
        var azimuthal = inversion with { Forward = picks => new AzimuthalForward(picks) };
        var (forward, observations) = azimuthal.Problem(data);
        var fit = Fit.Solve(forward, observations, inversion.Options);
        Estimate = Appraisal.Of(fit);
        ChanceIfIsotropic = TestAgainstIsotropy((AzimuthalForward)forward, fit);

        // Of the two axes that fit alike, the one with a positive Bani is reported.
        var axis = Estimate[AzimuthalForward.Axis];
        var gradient = Estimate[AzimuthalForward.AnisotropicGradient];
        double turn = gradient.Value < 0 ? 90 : 0;
        Gradient = gradient with { Value = Math.Abs(gradient.Value) };
        if (ChanceIfIsotropic < FalseAlarmRate && axis.Sd < LargestAxisSd)
            Axis = axis with { Value = AzimuthalForward.WithinHalfTurn(axis.Value + turn) };
    }

    /// <summary>The fit, with all its parameters.</summary>
    public Estimate Estimate { get; }

    /// <summary>
    /// The azimuth in degrees, from 0 to 180, along which the gradient is greatest; null if no direction is resolved.
    /// </summary>
    public Uncertain? Axis { get; }

    /// <summary>The azimuth in degrees of the axis 90° away, which fits as well with Bani negated.</summary>
    public double? OtherAxis => (Axis?.Value + 90) % 180;

    /// <summary>The anisotropic gradient Bani for <see cref="Axis"/>: never negative.</summary>
    public Uncertain Gradient { get; }

    /// <summary>How often noise on isotropic data would show this much change with azimuth (an F test).</summary>
    public double ChanceIfIsotropic { get; }

    /// <summary>
    /// The tangential weakness ΔT = Bani/k² of liquid-filled fractures under an isotropic rock, for k = vs/vp.
    /// </summary>
    public Uncertain TangentialWeakness(double k)
    {
        StiffnessForward.CheckK(k);
        return new(Gradient.Value / Math.Pow(k, 2), Gradient.Sd / (k * k));
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        if (Axis is not { } axis)
            return Invariant(
                $"No direction is resolved. The anisotropic gradient is {Gradient}, and isotropic data would change "
                    + $"this much with azimuth {100 * ChanceIfIsotropic:G2} % of the time."
            );

        string text = Invariant(
            $"axis at azimuth {axis}°, with an anisotropic gradient of {Gradient}\n"
                + $"Amplitudes cannot tell this from an axis at {OtherAxis:F1}° with the gradient negated. "
                + $"Fractures strike across their axis."
        );
        return WithNotes(text, Estimate.Notes);
    }

    /// <summary>
    /// The chance of so large an F: the fall in the sum of squares for each azimuthal parameter, over the variance.
    /// </summary>
    private static double TestAgainstIsotropy(AzimuthalForward forward, FitMinima fit)
    {
        var misfit = fit.Best.Misfit;
        var isotropic = forward.Isotropic();
        double isotropicCost = Solvers.LeastSquares(isotropic, misfit.Data, misfit.Weights).Cost;
        double cost = fit.Best.Minimum.Cost;

        int freedom = Math.Max(misfit.Data.Length - forward.Parameters.Count, 1);
        double variance = Math.Max(fit.Variance, cost / freedom);
        variance = Math.Max(variance, Math.Pow(RoundingError * misfit.Weights.Max(), 2));

        int azimuthalParameters = forward.Parameters.Count - isotropic.Parameters.Count;
        double f = Math.Max(isotropicCost - cost, 0) / azimuthalParameters / variance;
        return 1 - FisherSnedecor.CDF(azimuthalParameters, freedom, f);
    }
}
