using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>Facies from the picks of the interface between a cap rock and the facies.</summary>
public sealed class PickClassifier : FaciesClassifier
{
    // In radians: angles that were written to a file with two decimals of a degree are still the same angles.
    private const double SameAngle = 1e-4;

    private readonly Method _method;
    private readonly Amplitudes _layout;
    private readonly NoiseModel _noise;

    /// <summary>
    /// For picks of the waves and angles that the given ones have, whose values are not used. The noise is that of any
    /// pick that does not know its own sd.
    /// </summary>
    public PickClassifier(Method method, Amplitudes layout, NoiseModel noise, Facies cap, IEnumerable<Facies> facies)
        : base(
            $"{new Amplitudes(layout.Picks)} with {noise}",
            Responses.Under(cap, facies, Responder(method, layout), ResponseAxes.Principal)
        )
    {
        _method = method;
        _layout = layout;
        _noise = noise;
    }

    /// <summary>The odds given picks with independent noise: their own sd, or else the classifier's.</summary>
    public FaciesOdds Odds(Amplitudes data)
    {
        var offsets = OffsetsOf(data);
        var sdOfWave = data.Waves.ToDictionary(wave => wave, wave => _noise.SdOf(data, wave));
        double SdOf(int i) =>
            Math.Sqrt(Math.Pow(data.Picks[i].Sd ?? sdOfWave[data.Picks[i].Wave], 2) + Axes.LeftOver[i]);

        var sds = Vector<double>.Build.Dense(offsets.Count, SdOf);
        var basis = Axes.Basis.MapIndexed((row, _, value) => value / sds[row]);
        return OddsOfWhitened(basis, offsets.PointwiseDivide(sds), sds.PointwisePower(2));
    }

    /// <summary>The odds given picks whose noise has a covariance, which takes the place of any sd.</summary>
    public FaciesOdds Odds(Amplitudes data, Matrix<double> covariance)
    {
        var offsets = OffsetsOf(data);
        _ = Covariances.Root(covariance, offsets.Count);
        var whole = covariance + Matrix<double>.Build.DenseOfDiagonalVector(Axes.LeftOver);
        var whitening = whole.Cholesky().Factor.Inverse();
        return OddsOfWhitened(whitening * Axes.Basis, whitening * offsets, whole.Diagonal());
    }

    /// <inheritdoc/>
    public override FaciesOdds Odds(Estimate estimate) =>
        throw new AvoException(
            "This classifier takes picks. An estimate needs one of an intercept and gradient, or one of rocks."
        );

    private protected override FaciesOdds Trial(Facies facies, RandomSource random)
    {
        double[] clean = Responder(_method, _layout)(Cap!.Draw(random), facies.Draw(random));
        var picks = _layout.Picks.Zip(clean, (pick, value) => new Pick(pick.Wave, pick.Angle, value));
        return Odds(_noise.AddTo(new Amplitudes(picks), random));
    }

    /// <summary>The function from an upper and a lower rock to their picks, in the order of the layout.</summary>
    private static Func<IsotropicRock, IsotropicRock, double[]> Responder(Method method, Amplitudes layout)
    {
        if (layout.Picks.Count == 0)
            throw new AvoException("There are no picks to classify by. Give at least one wave and one angle.");

        var waves = layout
            .Picks.Index()
            .GroupBy(pick => pick.Item.Wave)
            .Select(wave =>
                (
                    Wave: wave.Key,
                    Places: wave.Select(pick => pick.Index).ToArray(),
                    Angles: wave.Select(pick => pick.Item.Angle).ToArray()
                )
            )
            .ToArray();

        return (upper, lower) =>
        {
            double[] values = new double[layout.Picks.Count];
            foreach (var (wave, places, angles) in waves)
            {
                var curve = Coefficients.Curve(method, wave, upper, lower, angles);
                for (int i = 0; i < places.Length; i++)
                    values[places[i]] = curve[i].Real;
            }
            if (!double.IsFinite(values.Sum()))
                throw new AvoException(
                    $"{method} has no value at some of these angles for {upper} over {lower}. "
                        + $"Use Exact, or smaller angles."
                );
            return values;
        };
    }

    private Vector<double> OffsetsOf(Amplitudes data)
    {
        static bool Match(Pick a, Pick b) => a.Wave == b.Wave && Math.Abs(a.Angle - b.Angle) <= SameAngle;
        if (data.Picks.Count != _layout.Picks.Count || !data.Picks.Zip(_layout.Picks, Match).All(same => same))
            throw new AvoException(
                $"The classifier was made for {new Amplitudes(_layout.Picks)}, but was given "
                    + $"{new Amplitudes(data.Picks)}. The waves and angles must be the same, and in the same order."
            );
        return Vector<double>.Build.Dense(data.Picks.Count, i => data.Picks[i].Value - Axes.Centre[i]);
    }

    /// <summary>
    /// The least-squares coordinates hold all that the picks say of the facies. What they leave over should be noise.
    /// </summary>
    private FaciesOdds OddsOfWhitened(Matrix<double> basis, Vector<double> offsets, Vector<double> variances)
    {
        var covariance = basis.TransposeThisAndMultiply(basis).Inverse();
        var point = covariance * basis.TransposeThisAndMultiply(offsets);
        var residuals = offsets - basis * point;

        // Past a critical angle a few true curves lie far off the axes, and those must not count as misfits.
        double allowance = Axes.WorstLeftOver * Axes.LeftOver.PointwiseDivide(variances).Sum();
        double chiSquare = Math.Max(residuals * residuals - allowance, 0);

        int freedom = basis.RowCount - basis.ColumnCount;
        double? fitOffAxes = freedom > 0 ? Tail(chiSquare, freedom) : null;
        return OddsAt(point.ToArray(), covariance.ToRowMajorArray(), fitOffAxes);
    }
}
