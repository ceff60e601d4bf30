using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>The motion of a geophone at one time and frequency, as a complex vector.</summary>
internal readonly record struct ComplexMotion(Vector3D Real, Vector3D Imaginary)
{
    /// <summary>The square of the three-component envelope.</summary>
    public double Power => Real.Dot(Real) + Imaginary.Dot(Imaginary);

    /// <summary>Its complex amplitude along a unit vector.</summary>
    public Complex Along(Vector3D direction) => new(direction.Dot(Real), direction.Dot(Imaginary));
}

/// <summary>
/// A record demodulated at its dominant frequency ω: the motion at t is Σ u(t + τ) exp(iωτ − τ²/2w²), where w is half a
/// period. The envelope of that ignores a change of phase from level to level. Times are in s.
/// </summary>
internal sealed class DemodulatedRecord
{
    // A parabola through the times of the levels takes three of them.
    private const int FewestLevels = 3;

    // The Gaussian window is cut off at so many w, where it is a few millionths.
    private const double WindowReach = 5;

    // The summit of an envelope is found by so many parabolas, each through points this fraction of w apart.
    private const int SummitIterations = 4;
    private const double SummitSpacing = 0.25;

    private readonly VspRecord _record;
    private readonly double _omega;

    public DemodulatedRecord(VspRecord record)
    {
        if (record.Depths.Distinct().Count() < FewestLevels)
            throw new AvoException(
                $"Slowness is picked across an array of at least {FewestLevels} geophones, "
                    + $"but a record has {record.Depths.Count}."
            );

        _record = record;
        MiddleLevel = record.Depths.Count / 2;
        _omega = DominantOmega(record, MiddleLevel);
        HalfPeriod = Math.PI / _omega;
    }

    public int MiddleLevel { get; }

    /// <summary>w, half the dominant period.</summary>
    public double HalfPeriod { get; }

    /// <summary>False if the middle level is dead, and so has no dominant frequency.</summary>
    public bool HasSignal => _omega > 0;

    public ComplexMotion Motion(int level, double time)
    {
        var axis = _record.Time;
        Span<float> x = _record.Trace(level, 0);
        Span<float> y = _record.Trace(level, 1);
        Span<float> z = _record.Trace(level, 2);
        double w = HalfPeriod;
        int first = Math.Max(0, (int)((time - WindowReach * w - axis.Start) / axis.Dt));
        double end = time + WindowReach * w;

        Vector3D real = default;
        Vector3D imaginary = default;
        for (int i = first; i < axis.Count && axis[i] < end; i++)
        {
            double lag = axis[i] - time;
            var weight = Complex.FromPolarCoordinates(Math.Exp(-lag * lag / (2 * w * w)), _omega * lag);
            var motion = new Vector3D(x[i], y[i], z[i]);
            real += weight.Real * motion;
            imaginary += weight.Imaginary * motion;
        }
        return new(real, imaginary);
    }

    public double Power(int level, double time) => Motion(level, time).Power;

    /// <summary>The time of the envelope's nearest peak. That is nearly a Gaussian, whose log is a parabola.</summary>
    public double Summit(int level, double time)
    {
        double step = SummitSpacing * HalfPeriod;
        for (int iteration = 0; iteration < SummitIterations; iteration++)
        {
            double before = Math.Log(Power(level, time - step));
            double after = Math.Log(Power(level, time + step));
            double bend = before + after - 2 * Math.Log(Power(level, time));
            if (bend < 0)
                time += Math.Clamp(step * (before - after) / (2 * bend), -HalfPeriod, HalfPeriod);
        }
        return time;
    }

    /// <summary>ω in rad/s. The differences of a sinusoid's samples have 4 sin²(ω dt/2) times its energy.</summary>
    private static double DominantOmega(VspRecord record, int level)
    {
        double energy = 0;
        double differenceEnergy = 0;
        for (int component = 0; component < 3; component++)
        {
            var trace = record.Trace(level, component);
            for (int i = 1; i < trace.Length; i++)
            {
                energy += trace[i] * trace[i];
                differenceEnergy += Math.Pow(trace[i] - trace[i - 1], 2);
            }
        }
        if (!double.IsFinite(energy))
            throw new AvoException($"The record of the source at {record.Offset} m has samples that are not numbers.");

        return 2 * Math.Asin(Math.Sqrt(differenceEnergy / energy) / 2) / record.Time.Dt;
    }
}
