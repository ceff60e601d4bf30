using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// The wavelet w of a tie, by Bayesian least squares on d = R w + noise: w = (C RᵀR + σ² I)⁻¹ C Rᵀ d. A row of R holds
/// the reflectivity at each lag from one live sample of the data d. The prior covariance C expects a smooth wavelet
/// that fades towards its ends, and σ² is the variance of the noise.
/// </summary>
internal sealed class WaveletFit
{
    // Limits on the samples in half the wavelet: enough to have a shape, and few enough for a dense solve.
    private const int ShortestHalf = 2;
    private const int LongestHalf = 500;

    // The least share of the data's power that is taken as noise, so that a perfect tie leaves the system regular.
    private const double LeastNoiseShare = 1e-3;

    // How smooth the wavelet is expected to be: the sd of its Gaussian correlation, in periods of the best Ricker.
    private const double SmoothnessInPeriods = 0.12;

    private readonly TimeAxis _time;
    private readonly TieSample[] _samples;
    private readonly RickerTie _bestRicker;
    private readonly int _half;
    private readonly Matrix<double> _reflectivity;

    /// <summary>Prepares to fit a wavelet of a length in s. The best Ricker tie sets its prior and the noise.</summary>
    public WaveletFit(TimeLog logs, AngleGather data, TieSample[] samples, RickerTie bestRicker, double length)
    {
        _time = data.Time;
        _samples = samples;
        _bestRicker = bestRicker;
        double half = Math.Round(length / _time.Dt / 2);
        _half = (int)Guard.Within(half, ShortestHalf, LongestHalf, "The number of samples in half the wavelet");
        _reflectivity = LaggedReflectivity(logs, data);
    }

    private int Length => 2 * _half + 1;

    /// <summary>The wavelet that fits the chosen samples.</summary>
    public Wavelet FitTo(Func<TieSample, bool> isChosen)
    {
        int[] rows = [.. Enumerable.Range(0, _samples.Length).Where(row => isChosen(_samples[row]))];
        var r = Matrix<double>.Build.DenseOfRowVectors(rows.Select(_reflectivity.Row));
        var d = Vector<double>.Build.Dense(Array.ConvertAll(rows, row => _samples[row].Value));

        // The noise is what the best Ricker leaves unexplained. The traces of a gather share their reflectivity and
        // much of their noise, so together they count as one: the energy of all is divided by the length of one.
        double noiseShare = Math.Max(1 - _bestRicker.Correlation * _bestRicker.Correlation, LeastNoiseShare);
        double variance = noiseShare * d.DotProduct(d) / _time.Count;

        var c = PriorCovariance();
        var system = c * r.TransposeThisAndMultiply(r) + variance * Matrix<double>.Build.DenseIdentity(Length);
        var w = system.Solve(c * r.TransposeThisAndMultiply(d));
        return new("least-squares wavelet", w.ToArray(), _time.Dt, _half);
    }

    /// <summary>What a wavelet from <see cref="FitTo"/> predicts at every live sample.</summary>
    public Vector<double> Predict(Wavelet wavelet) =>
        _reflectivity * Vector<double>.Build.Dense(wavelet.Samples.ToArray());

    private Matrix<double> LaggedReflectivity(TimeLog logs, AngleGather data)
    {
        var spike = new Wavelet("spike", [1], _time.Dt, 0);
        var padded = new TimeAxis(_time[-_half], _time.Dt, _time.Count + 2 * _half);
        var reflections = logs.Gather(Method.Exact, data.Wave, spike, data.Angles, padded).Traces;

        double Entry(int row, int lag) => reflections[_samples[row].Trace][_samples[row].Sample + 2 * _half - lag];
        return Matrix<double>.Build.Dense(_samples.Length, Length, Entry);
    }

    /// <summary>A Gaussian correlation between lags, under a cos² envelope as high as the best Ricker.</summary>
    private Matrix<double> PriorCovariance()
    {
        double width = SmoothnessInPeriods / _bestRicker.Frequency / _time.Dt;
        double Sd(int lag) => _bestRicker.Scale * Math.Pow(Math.Cos(Math.PI / 2 * (lag - _half) / (_half + 1)), 2);
        double Covariance(int i, int j) => Sd(i) * Sd(j) * Math.Exp(-0.5 * Math.Pow((i - j) / width, 2));
        return Matrix<double>.Build.Dense(Length, Length, Covariance);
    }
}
