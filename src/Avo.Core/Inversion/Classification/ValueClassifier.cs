using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>Facies from a few values with correlated noise: an intercept and gradient, or vp, vs and density.</summary>
public sealed class ValueClassifier : FaciesClassifier
{
    // A combination that an estimate does not resolve is given this many times the spread of the facies as its sd.
    private const double UnresolvedSpreads = 1e3;

    private static readonly Parameter[] s_attributes = [Parameter.Intercept, Parameter.Gradient];
    private static readonly Parameter[] s_rock = [Parameter.Vp, Parameter.Vs, Parameter.Rho];

    private readonly Parameter[] _parameters;
    private readonly Func<IsotropicRock, IsotropicRock, double[]> _respond;
    private readonly Matrix<double> _noiseRoot;
    private readonly double[] _scaledNoise;

    private ValueClassifier(
        string description,
        Parameter[] parameters,
        Responses responses,
        Func<IsotropicRock, IsotropicRock, double[]> respond,
        Matrix<double> noise
    )
        : base(description, responses)
    {
        _parameters = parameters;
        _respond = respond;
        _noiseRoot = Covariances.Root(noise, parameters.Length);
        _scaledNoise = Scaled(noise);
    }

    /// <summary>For vp and vs in m/s and density in kg/m³, with errors of a covariance.</summary>
    public static ValueClassifier OfRocks(Matrix<double> noise, IEnumerable<Facies> facies) =>
        new("vp, vs and density", s_rock, Responses.OfRocks(facies), (_, rock) => Responses.Values(rock), noise);

    /// <summary>For Shuey's intercept and gradient at the base of a cap rock, with noise of a covariance.</summary>
    public static ValueClassifier OfAttributes(Matrix<double> noise, Facies cap, IEnumerable<Facies> facies)
    {
        static double[] Respond(IsotropicRock upper, IsotropicRock lower)
        {
            var contrasts = Contrasts.Of(upper, lower);
            return [contrasts.Intercept, contrasts.Gradient];
        }
        var responses = Responses.Under(cap, facies, Respond, ResponseAxes.Scaled);
        return new("Shuey's intercept and gradient", s_attributes, responses, Respond, noise);
    }

    /// <summary>
    /// For the intercept and gradient of a line fitted to exact Rpp at angles in radians, where each pick has noise of
    /// an sd. Both the bias of the fit and the correlation of its errors follow from the angles.
    /// </summary>
    public static ValueClassifier OfFittedAttributes(double[] angles, double sd, Facies cap, IEnumerable<Facies> facies)
    {
        Guard.NotNegative(sd, "The noise sd");
        if (angles.Distinct().Count() < 2)
            throw new AvoException("An intercept and a gradient need at least two different angles.");

        var layout = new Amplitudes(angles.Select(angle => new Pick(Wave.PP, angle, 0)));
        var fit = Conversions.InterceptAndGradient(layout).Jacobian([0, 0]).PseudoInverse();
        double[] Respond(IsotropicRock upper, IsotropicRock lower)
        {
            var curve = Coefficients.Curve(Method.Exact, Wave.PP, upper, lower, angles);
            return (fit * Vector<double>.Build.Dense(curve.Length, i => curve[i].Real)).ToArray();
        }

        var responses = Responses.Under(cap, facies, Respond, ResponseAxes.Scaled);
        string description = Invariant($"the intercept and gradient of {layout} with noise of sd {sd}");
        return new(description, s_attributes, responses, Respond, sd * sd * fit.TransposeAndMultiply(fit));
    }

    /// <summary>The odds given values in SI, with the classifier's noise.</summary>
    public FaciesOdds Odds(IReadOnlyList<double> values) => OddsAt(Scaled(values), _scaledNoise, null);

    /// <summary>The odds given values in SI whose errors have a covariance of their own.</summary>
    public FaciesOdds Odds(IReadOnlyList<double> values, Matrix<double> covariance)
    {
        _ = Covariances.Root(covariance, _parameters.Length);
        return OddsAt(Scaled(values), Scaled(covariance), null);
    }

    /// <inheritdoc/>
    public override FaciesOdds Odds(Estimate estimate)
    {
        int[] at = Array.ConvertAll(_parameters, parameter => estimate.Parameters.IndexOf(parameter));
        var covariance = Matrix<double>.Build.Dense(at.Length, at.Length, (i, j) => estimate.Covariance[at[i], at[j]]);
        foreach (var direction in estimate.Unresolved)
        {
            var free = Vector<double>.Build.Dense(at.Length, i => direction[at[i]]);
            double spreads = free.PointwiseDivide(Axes.Basis.Diagonal()).L2Norm();
            if (at.Any(index => double.IsInfinity(estimate.Sd[index])) && spreads > 0)
                covariance += Math.Pow(UnresolvedSpreads / spreads, 2) * free.OuterProduct(free);
        }
        return OddsAt(Scaled([.. at.Select(index => estimate.Values[index])]), Scaled(covariance), null);
    }

    private protected override FaciesOdds Trial(Facies facies, RandomSource random)
    {
        double[] clean = _respond(Cap?.Draw(random) ?? default, facies.Draw(random));
        return Odds([.. clean.Zip(Covariances.Draw(_noiseRoot, random), (value, noise) => value + noise)]);
    }

    private double[] Scaled(IReadOnlyList<double> values)
    {
        Guard.Length(values.Count, _parameters.Length, "The list of values to classify");
        double[] point = new double[values.Count];
        for (int i = 0; i < point.Length; i++)
            point[i] = (Guard.Finite(values[i], _parameters[i].Name) - Axes.Centre[i]) / Axes.Basis[i, i];
        return point;
    }

    private double[] Scaled(Matrix<double> covariance)
    {
        int size = _parameters.Length;
        double[] scaled = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                scaled[i * size + j] = covariance[i, j] / (Axes.Basis[i, i] * Axes.Basis[j, j]);
        }
        return scaled;
    }
}
