using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>
/// Rpp over a rock with a horizontal axis, in the shape of Rüger's form. With θ the angle of incidence and c the cosine
/// of the azimuth from the axis, Rpp = A + (Biso + Bani c²) sin²θ + (C0 + C2 c² + C4 c⁴) sin²θ tan²θ + D sin²θ tan⁴θ.
/// D takes up what a strong contrast adds.
/// </summary>
/// <remarks>The parameters are the axis, A, Biso, C0, D, Bani, C2 and, with four or more azimuths, C4.</remarks>
public sealed class AzimuthalForward : ForwardModel
{
    // After the axis come the terms that are linear: first those that do not depend on azimuth, and then Bani.
    private const int IsotropicTerms = 4;
    private const int BaniTerm = IsotropicTerms;

    // Biso, Bani and the axis take three azimuths. C4 takes one more.
    private const int FewestAzimuths = 3;

    // In degrees. An axis 90° away fits as well with Bani negated, so the scan covers only 90°.
    private const double ScanStep = 5;
    private const int ScannedAxes = 18;

    private readonly Pick[] _picks;
    private readonly Lazy<double[]> _start;

    /// <summary>The model for PP picks at three or more azimuths.</summary>
    public AzimuthalForward(Amplitudes data)
    {
        _picks = [.. data.Picks];
        if (data.Waves.Any(wave => wave != Wave.PP))
            throw new AvoException("The azimuthal model describes Rpp only. Leave the other waves out.");
        int azimuths = CheckedAzimuthCount(_picks);

        Parameter[] isotropic = [Parameter.Intercept, Parameter.Gradient, Parameter.Named("C0"), Parameter.Named("D")];
        Parameter[] quartic = azimuths > FewestAzimuths ? [Parameter.Named("C4")] : [];
        Parameters = [Axis, .. isotropic, AnisotropicGradient, Parameter.Named("C2"), .. quartic];
        _start = new(ScanAxes);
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
        double axis = parameters[0];
        var terms = parameters[1..];
        for (int i = 0; i < data.Length; i++)
            data[i] = TensorPrimitives.Dot(Row(_picks[i], axis).AsSpan(0, terms.Length), terms);
    }

    /// <summary>An azimuth in degrees as one from 0 to 180: opposite directions are the same axis.</summary>
    internal static double WithinHalfTurn(double degrees) => (degrees % 180 + 180) % 180;

    /// <summary>The linear model of the terms that do not depend on azimuth.</summary>
    internal ForwardModel Isotropic() => AtAxis(0, IsotropicTerms);

    /// <summary>The number of different azimuths, to the nearest degree, of the picks that are not vertical.</summary>
    private static int CheckedAzimuthCount(Pick[] picks)
    {
        // Radians that were read as degrees never exceed 2π.
        double widestDegrees = double.RadiansToDegrees(picks.Max(pick => Math.Abs(pick.Azimuth)));
        if (widestDegrees is > 0 and <= 2 * Math.PI)
            throw new AvoException(
                $"The largest azimuth is {widestDegrees:G4}°, so the azimuths look like radians. Give them in degrees."
            );

        int count = picks
            .Where(pick => pick.Angle > 0)
            .Select(pick => WithinHalfTurn(Math.Round(double.RadiansToDegrees(pick.Azimuth))))
            .Distinct()
            .Count();
        if (count < FewestAzimuths)
            throw new AvoException(
                $"The picks have {Counted(count, "azimuth")}, counting opposite ones as one. "
                    + $"At least {FewestAzimuths} are needed to find a direction."
            );
        return count;
    }

    /// <summary>What multiplies each linear term, for an axis at an azimuth in degrees.</summary>
    private static double[] Row(Pick pick, double axis)
    {
        double sin2 = Math.Pow(Math.Sin(pick.Angle), 2);
        double tan2 = sin2 / (1 - sin2);
        double c2 = Math.Pow(Math.Cos(pick.Azimuth - double.DegreesToRadians(axis)), 2);
        return
        [
            1, // A
            sin2, // Biso
            sin2 * tan2, // C0
            sin2 * tan2 * tan2, // D
            sin2 * c2, // Bani
            sin2 * tan2 * c2, // C2
            sin2 * tan2 * c2 * c2, // C4
        ];
    }

    /// <summary>The linear model of the first so many terms, for an axis at an azimuth in degrees.</summary>
    private LinearForward AtAxis(double axis, int terms) =>
        new([.. Parameters.Skip(1).Take(terms)], [.. _picks.Select(pick => Row(pick, axis)[..terms])]);

    private double[] ScanAxes()
    {
        double[] values = [.. _picks.Select(pick => pick.Value)];
        double[] weights = [.. _picks.Select(pick => 1 / (pick.Sd ?? 1))];
        Minimum FitAt(double axis) => Solvers.LeastSquares(AtAxis(axis, Parameters.Count - 1), values, weights);

        double best = Enumerable.Range(0, ScannedAxes).Select(i => ScanStep * i).MinBy(axis => FitAt(axis).Cost);
        if (FitAt(best).X[BaniTerm] < 0)
            best += 90;
        return [best, .. FitAt(best).X];
    }
}
