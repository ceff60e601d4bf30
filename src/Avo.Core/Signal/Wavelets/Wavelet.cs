using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A sampled source pulse that knows which of its samples is time zero.</summary>
public sealed class Wavelet : IPrintable
{
    /// <summary>The most samples that a wavelet may have.</summary>
    public const int MaxSamples = 100_001;

    private readonly double[] _samples;

    /// <summary>A wavelet from its samples, their interval in s, and the index of time zero.</summary>
    public Wavelet(string name, ReadOnlySpan<double> samples, double dt, int zeroIndex)
    {
        Guard.Within(samples.Length, 1, MaxSamples, "The number of samples in the wavelet");
        foreach (double sample in samples)
            Guard.Finite(sample, "A sample of the wavelet");
        (Name, _samples, Dt, ZeroIndex) = (
            name,
            samples.ToArray(),
            Guard.Positive(dt, "The sample interval", "s"),
            zeroIndex
        );
    }

    /// <summary>What it is, for legends and printing.</summary>
    public string Name { get; }

    /// <summary>The amplitudes.</summary>
    public ReadOnlySpan<double> Samples => _samples;

    /// <summary>The sample interval in s.</summary>
    public double Dt { get; }

    /// <summary>The index of the sample at time zero.</summary>
    public int ZeroIndex { get; }

    /// <summary>The time of each sample in s.</summary>
    public double[] Times() => [.. Enumerable.Range(-ZeroIndex, _samples.Length).Select(i => i * Dt)];

    /// <summary>A zero-phase Ricker wavelet of peak 1: (1 − 2π²f²t²) exp(−π²f²t²).</summary>
    /// <param name="frequency">Peak frequency in Hz.</param>
    /// <param name="dt">Sample interval in s; by default 2 ms, halved until the spectrum fits.</param>
    /// <param name="length">Length in s; by default four periods.</param>
    public static Wavelet Ricker(double frequency, double? dt = null, double? length = null)
    {
        Guard.Positive(frequency, "The frequency", "Hz");
        double Pulse(double t)
        {
            double x = Math.Pow(Math.PI * frequency * t, 2);
            return (1 - 2 * x) * Math.Exp(-x);
        }
        return Centred(Invariant($"{frequency} Hz Ricker"), Pulse, 2 * frequency, dt, length ?? 4 / frequency);
    }

    /// <summary>A zero-phase wavelet of peak 1 whose spectrum is a trapezoid with four corners in Hz.</summary>
    public static Wavelet Ormsby(double f1, double f2, double f3, double f4, double? dt = null, double? length = null)
    {
        if (!(f1 >= 0 && f1 < f2 && f2 <= f3 && f3 < f4))
            throw new AvoException(
                $"The corners of an Ormsby wavelet must rise, but they are {f1}, {f2}, {f3} and {f4} Hz."
            );
        static double Triangle(double f, double t) => t == 0 ? f * f : Math.Pow(double.SinPi(f * t) / (Math.PI * t), 2);
        double Pulse(double t) =>
            ((Triangle(f4, t) - Triangle(f3, t)) / (f4 - f3) - (Triangle(f2, t) - Triangle(f1, t)) / (f2 - f1))
            / (f4 + f3 - f2 - f1);
        return Centred(
            Invariant($"{f1}-{f2}-{f3}-{f4} Hz Ormsby"),
            Pulse,
            f4,
            dt,
            length ?? 2 / Math.Min(f2 - f1, f4 - f3)
        );
    }

    /// <summary>cos(2πft) exp(−(2πft/γ)²), with f in Hz.</summary>
    public static Wavelet Gabor(double frequency, double gamma, double? dt = null, double? length = null)
    {
        double omega = 2 * Math.PI * Guard.Positive(frequency, "The frequency", "Hz"),
            width = Guard.Positive(gamma, "γ") / omega;
        return Centred(
            Invariant($"{frequency} Hz Gabor"),
            t => Math.Cos(omega * t) * Math.Exp(-t * t / (width * width)),
            frequency * (1 + 3 / gamma),
            dt,
            length ?? 8 * width
        );
    }

    /// <summary>The autocorrelation, of peak 1, of a linear sweep between two frequencies in Hz that lasts so many s.</summary>
    public static Wavelet Klauder(double low, double high, double sweep, double? dt = null, double? length = null)
    {
        double rate =
            Guard.Positive(high - Guard.Positive(low, "The lowest frequency", "Hz"), "The band of the sweep", "Hz")
            / Guard.Positive(sweep, "The length of the sweep", "s");
        double Pulse(double t) =>
            t == 0
                ? 1
                : double.SinPi(rate * t * Math.Max(sweep - Math.Abs(t), 0))
                    / (Math.PI * rate * t * sweep)
                    * double.CosPi((low + high) * t);
        return Centred(Invariant($"{low}–{high} Hz Klauder"), Pulse, high, dt, length ?? 4 / low);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Printable(Name)}: {Counted(_samples.Length, "sample")} at {Dt * 1000} ms");

    // The count is always odd, so that time zero is a sample whatever the length.
    private static Wavelet Centred(
        string name,
        Func<double, double> pulse,
        double highestFrequency,
        double? dt,
        double length
    )
    {
        double step = Guard.Positive(
            dt ?? 0.002 / Math.Max(1, Math.Pow(2, Math.Ceiling(Math.Log2(highestFrequency / 125)))),
            "The sample interval",
            "s"
        );
        if (highestFrequency > 0.5 / step)
            throw new AvoException(
                $"The {name} reaches {highestFrequency} Hz, but samples {step} s apart hold only {0.5 / step} Hz. Use a smaller interval or a lower frequency."
            );
        int half = (int)
            Guard.Within(
                Math.Floor(Guard.Positive(length, "The wavelet's length", "s") / step / 2 + 1e-9),
                1,
                MaxSamples / 2,
                "The number of samples in half the wavelet"
            );
        return new(name, [.. Enumerable.Range(-half, 2 * half + 1).Select(i => pulse(i * step))], step, half);
    }
}
