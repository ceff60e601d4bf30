using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>
/// Convolutional seismograms: primaries only, with one angle of incidence at every interface of a trace.
/// </summary>
public static class Synthetics
{
    /// <summary>
    /// The two-way vertical time in s at the bottom of each layer, from its thickness in m, the velocities at its top
    /// and bottom in m/s, and the law between them.
    /// </summary>
    public static double[] TwoWayTimes(
        IEnumerable<(double Thickness, double AtTop, double AtBottom, Trend Trend)> layers
    )
    {
        List<double> times = [];
        double time = 0;
        foreach (var layer in layers)
        {
            time += 2 * layer.Thickness / layer.Trend.MeanVelocity(layer.AtTop, layer.AtBottom);
            times.Add(time);
        }
        return [.. times];
    }

    /// <summary>
    /// The gather of a column of rocks whose interfaces lie at the given two-way times in s. Angles are in radians.
    /// </summary>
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
        Complex[] CoefficientsAt(double angle) =>
            Coefficients.OfLog(method, wave, rocks, new[] { angle }, Work.OneCore);
        return AngleGather(wave, CoefficientsAt, times, wavelet, angles, axis, work);
    }

    /// <summary>
    /// The gather of any reflectors, at two-way times in s: a function gives their coefficients at an angle in radians.
    /// Each is placed at its exact time, between samples if need be, and a complex one rotates the wavelet's phase. By
    /// default the gather runs from time zero until the last wavelet has ended.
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
        if (!wavelet.IsSampledAt(time.Dt))
            throw new AvoException(
                $"The wavelet is sampled at {wavelet.Dt} s but the gather at {time.Dt} s; they must agree."
            );

        var convolution = new Convolution(wavelet, times, time);
        double[] Trace(int angle) => convolution.Trace(coefficientsAt(angles[angle]));
        return new(wave, angles, time, (work ?? Work.AllCores).Map("gather", angles.Count, Trace));
    }
}
