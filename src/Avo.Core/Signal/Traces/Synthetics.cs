using System.Numerics;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using MathNet.Numerics.IntegralTransforms;

namespace Avo.Core.Signal;

/// <summary>Convolutional seismograms: primaries only, with one angle of incidence at every interface of a trace.</summary>
public static class Synthetics
{
    private const int Taps = 2 * Interpolation.SincRadius;

    /// <summary>The two-way vertical time in s at the bottom of each layer, from its thickness in m, the velocities at its top and bottom in m/s, and the law between them.</summary>
    public static double[] TwoWayTimes(
        IEnumerable<(double Thickness, double AtTop, double AtBottom, Trend Trend)> layers
    )
    {
        double time = 0;
        return
        [
            .. layers.Select(layer =>
                time += 2 * layer.Thickness / layer.Trend.MeanVelocity(layer.AtTop, layer.AtBottom)
            ),
        ];
    }

    /// <summary>The gather of a column of rocks whose interfaces lie at the given two-way times in s. Angles are in radians.</summary>
    public static AngleGather AngleGather(
        Method method,
        Wave wave,
        RockColumn rocks,
        IReadOnlyList<double> times,
        Wavelet wavelet,
        IReadOnlyList<double> angles,
        TimeAxis? axis = null,
        Work? work = null
    )
    {
        Guard.Length(times.Count, rocks.Interfaces, "The list of interface times");
        return AngleGather(
            wave,
            angle => Coefficients.OfLog(method, wave, rocks, new[] { angle }, Work.OneCore),
            times,
            wavelet,
            angles,
            axis,
            work
        );
    }

    /// <summary>
    /// The gather of any reflectors: a function gives their coefficients at an angle. Each is placed at its exact time,
    /// between samples if need be, and a complex one rotates the wavelet's phase. By default the gather runs from time zero
    /// until the last wavelet has ended.
    /// </summary>
    public static AngleGather AngleGather(
        Wave wave,
        Func<double, Complex[]> coefficientsAt,
        IReadOnlyList<double> times,
        Wavelet wavelet,
        IReadOnlyList<double> angles,
        TimeAxis? axis = null,
        Work? work = null
    )
    {
        if (wave is not (Wave.PP or Wave.PS))
            throw new AvoException($"A gather records reflections, so its wave is PP or PS, not {wave}.");
        Guard.IncidenceAngles([.. angles]);
        var time = axis ?? TimeAxis.Covering(0, times.DefaultIfEmpty().Max() + wavelet.Times()[^1], wavelet.Dt);
        if (Math.Abs(time.Dt / wavelet.Dt - 1) > 1e-9)
            throw new AvoException(
                $"The wavelet is sampled at {wavelet.Dt} s but the gather at {time.Dt} s; they must agree."
            );

        // The margin takes in reflectors just outside the gather, and keeps the FFT's wrap-around away from it.
        int margin = wavelet.Samples.Length + Math.Abs(wavelet.ZeroIndex) + Taps;
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(time.Count + 4 * margin));
        var spectrum = new Complex[size];
        for (int i = 0; i < wavelet.Samples.Length; i++)
            spectrum[(i - wavelet.ZeroIndex + size) % size] = wavelet.Samples[i];
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        var spikes = times
            .Select((t, index) => (Index: index, At: (t - time.Start) / time.Dt))
            .Where(spike => spike.At > -margin && spike.At < time.Count + margin)
            .Select(spike => (spike.Index, First: (int)Math.Floor(spike.At) - Taps / 2 + 1, spike.At))
            .Select(spike =>
                (
                    spike.Index,
                    spike.First,
                    Weights: Enumerable.Range(spike.First, Taps).Select(i => Interpolation.Sinc(i - spike.At)).ToArray()
                )
            )
            .ToArray();

        double[] Trace(int angle)
        {
            Complex[] coefficients = coefficientsAt(angles[angle]),
                series = new Complex[size];
            // Coefficients go with exp(−iωt) and the FFT's positive frequencies with exp(+iωt), hence the conjugate.
            foreach (var (index, first, weights) in spikes)
            {
                for (int tap = 0; tap < Taps; tap++)
                    series[(first + tap + size) % size] += weights[tap] * Complex.Conjugate(coefficients[index]);
            }
            Fourier.Forward(series, FourierOptions.Matlab);
            for (int f = 0; f < size; f++)
                series[f] *=
                    spectrum[f]
                    * (
                        f == 0 || f == size / 2 ? 1
                        : f < size / 2 ? 2
                        : 0
                    );
            Fourier.Inverse(series, FourierOptions.Matlab);
            return [.. series.Take(time.Count).Select(z => z.Real)];
        }
        return new(wave, angles, time, (work ?? Work.AllCores).Map("gather", angles.Count, Trace));
    }
}
