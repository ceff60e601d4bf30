using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// The noise of a gather: what does not change smoothly with angle. At each time the smooth curve is a least-squares
/// series in 1, sin²θ, sin⁴θ, … for PP, and in sin θ, sin³θ, … for PS.
/// </summary>
internal static class GatherNoise
{
    // The curve has a term for every two angles, within these limits. With few angles some signal then counts as noise,
    // which errs on the safe side.
    private const int FewestTerms = 2;
    private const int MostTerms = 4;

    // A residual is left only if there are more angles than terms.
    private const int FewestAngles = FewestTerms + 1;

    /// <summary>
    /// The sd of the noise, and that of the independent white noise that would do as much harm in the wavelet's band.
    /// Both are in the data's unit, and NaN with too few angles.
    /// </summary>
    public static (double Sd, double AsWhite) Of(AngleGather gather, Wavelet wavelet)
    {
        var (residuals, freedom) = Residuals(gather, padding: wavelet.Samples.Length);
        double sd = Math.Sqrt(Energy(residuals) / freedom);

        double[][] inBand = new double[residuals.Length][];
        int[] byAngle = [.. Enumerable.Range(0, residuals.Length).OrderBy(a => gather.Angles[a])];
        for (int k = 0; k < byAngle.Length; k++)
        {
            inBand[k] = new double[gather.Time.Count];
            Filtering.Correlate(wavelet.Samples, residuals[byAngle[k]], inBand[k]);
        }

        // The wavelet multiplies the variance of white noise by its own energy.
        double waveletEnergy = Filtering.Dot(wavelet.Samples, wavelet.Samples);
        double energyInBand = Energy(inBand);
        double asWhite = Math.Sqrt(TracesAsOne(inBand, energyInBand) * energyInBand / waveletEnergy / freedom);
        return (sd, asWhite);
    }

    /// <summary>The traces less the smooth curve, half the padding at each end, and their freedom.</summary>
    private static (double[][] Traces, int Freedom) Residuals(AngleGather gather, int padding)
    {
        bool[][] live = [.. gather.Traces.Select(AngleProcessing.Live)];
        double[][] residuals = [.. gather.Traces.Select(_ => new double[gather.Time.Count + padding])];
        int freedom = 0;
        int[] tracesOfBasis = [];
        Matrix<double>? basis = null;

        // PS is zero at normal incidence whatever the rocks.
        bool HasSignal(int trace) => gather.Wave == Wave.PP || gather.Angles[trace] > 0;
        for (int i = 0; i < gather.Time.Count; i++)
        {
            int[] traces = [.. Enumerable.Range(0, live.Length).Where(a => live[a][i] && HasSignal(a))];
            if (traces.Length < FewestAngles)
                continue;

            int terms = Math.Clamp(traces.Length / 2, FewestTerms, MostTerms);
            if (basis is null || !traces.SequenceEqual(tracesOfBasis))
            {
                basis = OrthonormalBasis(gather, traces, terms);
                tracesOfBasis = traces;
            }

            var values = Vector<double>.Build.Dense(traces.Length, k => gather.Traces[traces[k]][i]);
            var smooth = basis * basis.TransposeThisAndMultiply(values);
            for (int k = 0; k < traces.Length; k++)
                residuals[traces[k]][i + padding / 2] = values[k] - smooth[k];
            freedom += traces.Length - terms;
        }
        return (residuals, freedom);
    }

    private static Matrix<double> OrthonormalBasis(AngleGather gather, int[] traces, int terms)
    {
        int lowestPower = gather.Wave == Wave.PP ? 0 : 1;
        double Term(int k, int term) => Math.Pow(Math.Sin(gather.Angles[traces[k]]), 2 * term + lowestPower);
        return Matrix<double>.Build.Dense(traces.Length, terms, Term).QR().Q;
    }

    /// <summary>
    /// Noise that neighbouring angles share does not average out. With a correlation r between them, (1 + r)/(1 − r)
    /// traces count as one.
    /// </summary>
    private static double TracesAsOne(double[][] byAngle, double energy)
    {
        double shared = 0;
        for (int k = 1; k < byAngle.Length; k++)
            shared += Filtering.Dot(byAngle[k - 1], byAngle[k]);

        double r = energy > 0 ? Math.Max(shared / energy, 0) : 0;
        return Math.Min((1 + r) / (1 - r), byAngle.Length);
    }

    private static double Energy(double[][] traces) => traces.Sum(trace => Filtering.Dot(trace, trace));
}
