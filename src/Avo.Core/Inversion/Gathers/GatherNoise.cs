using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>The noise of a gather: what does not change smoothly with angle.</summary>
internal static class GatherNoise
{
    /// <summary>
    /// The sd of the noise, and that of the independent white noise that would do as much harm in the wavelet's band; NaN with too few angles.
    /// With few angles the smooth curve has fewer terms, so some signal counts as noise, which errs on the safe side.
    /// </summary>
    public static (double Sd, double AsWhite) Of(AngleGather gather, Wavelet wavelet)
    {
        bool[][] live = [.. gather.Traces.Select(AngleProcessing.Live)];
        double[][] residuals = [.. gather.Traces.Select(_ => new double[gather.Time.Count + wavelet.Samples.Length])];
        var (members, projector, freedom) = (Array.Empty<int>(), Matrix<double>.Build.Dense(1, 1), 0);
        for (int i = 0; i < gather.Time.Count; i++)
        {
            int[] now =
            [
                .. Enumerable
                    .Range(0, live.Length)
                    .Where(a => live[a][i] && (gather.Wave == Wave.PP || gather.Angles[a] > 0)),
            ];
            if (now.Length < 3)
                continue;
            int terms = Math.Clamp(now.Length / 2, 2, 4);
            if (!now.SequenceEqual(members))
            {
                double Basis(double angle, int term) =>
                    Math.Pow(Math.Sin(angle), 2 * term + (gather.Wave == Wave.PP ? 0 : 1));
                (members, projector) = (
                    now,
                    Matrix<double>
                        .Build.Dense(now.Length, terms, (a, term) => Basis(gather.Angles[now[a]], term))
                        .QR()
                        .Q
                );
            }
            var values = Vector<double>.Build.Dense(now.Length, a => gather.Traces[now[a]][i]);
            foreach (var (a, residual) in now.Zip(values - projector * projector.TransposeThisAndMultiply(values)))
                residuals[a][i + wavelet.Samples.Length / 2] = residual;
            freedom += now.Length - terms;
        }
        double[][] filtered =
        [
            .. residuals
                .Zip(gather.Angles)
                .OrderBy(pair => pair.Second)
                .Select(pair =>
                {
                    double[] trace = new double[gather.Time.Count];
                    Filtering.Correlate(wavelet.Samples, pair.First, trace);
                    return trace;
                }),
        ];
        double power = filtered.Sum(trace => Filtering.Dot(trace, trace));
        // Noise that neighbouring angles share does not average out: so many traces count as one.
        double shared =
            power > 0 ? Math.Max(filtered.Zip(filtered.Skip(1), (a, b) => Filtering.Dot(a, b)).Sum() / power, 0) : 0;
        double tracesAsOne = Math.Min((1 + shared) / (1 - shared), filtered.Length);
        return (
            Math.Sqrt(residuals.Sum(trace => Filtering.Dot(trace, trace)) / freedom),
            Math.Sqrt(tracesAsOne * power / Filtering.Dot(wavelet.Samples, wavelet.Samples) / freedom)
        );
    }
}
