using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A sampled source pulse that knows which of its samples is time zero.</summary>
public sealed class Wavelet : IPrintable
{
    /// <summary>The most samples that a wavelet may have.</summary>
    public const int MaxSamples = 100_001;

    // By default samples are this many s apart, or half that as often as it takes to stay under half of Nyquist.
    private const double UsualDt = 0.002;
    private const double HalfOfUsualNyquist = 125;

    // Keeps the last sample of a length that is a whole number of steps but for rounding.
    private const double RoundingInSamples = 1e-9;

    private readonly double[] _samples;

    /// <summary>A wavelet from its samples, their interval in s, and the index of time zero.</summary>
    public Wavelet(string name, ReadOnlySpan<double> samples, double dt, int zeroIndex)
    {
        Guard.Within(samples.Length, 1, MaxSamples, "The number of samples in the wavelet");
        foreach (double sample in samples)
            Guard.Finite(sample, "A sample of the wavelet");
        Name = name;
        _samples = samples.ToArray();
        Dt = Guard.Positive(dt, "The sample interval", "s");
        ZeroIndex = zeroIndex;
    }

    /// <summary>What the wavelet is called, for legends and printing.</summary>
    public string Name { get; }

    /// <summary>What was assumed in reading the wavelet.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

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
        string name = Invariant($"{frequency} Hz Ricker");
        return Centred(name, Pulse, highestFrequency: 2 * frequency, dt, length ?? 4 / frequency);
    }

    /// <summary>
    /// Ormsby's zero-phase wavelet of peak 1, whose spectrum is a trapezoid with four rising corners in Hz. The
    /// interval and the length are in s.
    /// </summary>
    /// <remarks>
    /// With T(f) = (sin πft / πt)², the pulse of a triangular spectrum that ends at f, it is in proportion to
    /// (T(f₄) − T(f₃))/(f₄ − f₃) − (T(f₂) − T(f₁))/(f₂ − f₁).
    /// </remarks>
    public static Wavelet Ormsby(double f1, double f2, double f3, double f4, double? dt = null, double? length = null)
    {
        if (!(f1 >= 0 && f1 < f2 && f2 <= f3 && f3 < f4))
            throw new AvoException(
                $"The corners of an Ormsby wavelet must rise, but they are {f1}, {f2}, {f3} and {f4} Hz."
            );

        static double Triangle(double f, double t) => t == 0 ? f * f : Math.Pow(double.SinPi(f * t) / (Math.PI * t), 2);
        double Pulse(double t)
        {
            double belowHighCut = (Triangle(f4, t) - Triangle(f3, t)) / (f4 - f3);
            double belowLowCut = (Triangle(f2, t) - Triangle(f1, t)) / (f2 - f1);
            return (belowHighCut - belowLowCut) / (f4 + f3 - f2 - f1);
        }

        // The steeper flank of the spectrum rings longer.
        double steeperFlank = Math.Min(f2 - f1, f4 - f3);
        string name = Invariant($"{f1}-{f2}-{f3}-{f4} Hz Ormsby");
        return Centred(name, Pulse, highestFrequency: f4, dt, length ?? 2 / steeperFlank);
    }

    /// <summary>
    /// Gabor's wavelet, cos(2πft) exp(−(2πft/γ)²), with f in Hz. The interval and the length are in s.
    /// </summary>
    public static Wavelet Gabor(double frequency, double gamma, double? dt = null, double? length = null)
    {
        double omega = 2 * Math.PI * Guard.Positive(frequency, "The frequency", "Hz");
        double width = Guard.Positive(gamma, "γ") / omega;
        double Pulse(double t) => Math.Cos(omega * t) * Math.Exp(-t * t / (width * width));
        string name = Invariant($"{frequency} Hz Gabor");
        return Centred(name, Pulse, highestFrequency: frequency * (1 + 3 / gamma), dt, length ?? 8 * width);
    }

    /// <summary>
    /// Klauder's wavelet: the autocorrelation, of peak 1, of a linear sweep between two frequencies in Hz that lasts so
    /// many s. The interval and the length are in s.
    /// </summary>
    /// <remarks>
    /// sin(πkt(T − |t|))/(πktT) · cos(π(f₁ + f₂)t), for a sweep of length T and rate k = (f₂ − f₁)/T.
    /// </remarks>
    public static Wavelet Klauder(double low, double high, double sweep, double? dt = null, double? length = null)
    {
        Guard.Positive(low, "The lowest frequency", "Hz");
        double band = Guard.Positive(high - low, "The band of the sweep", "Hz");
        double rate = band / Guard.Positive(sweep, "The length of the sweep", "s");

        double Pulse(double t)
        {
            if (t == 0)
                return 1;
            double overlap = Math.Max(sweep - Math.Abs(t), 0);
            double envelope = double.SinPi(rate * t * overlap) / (Math.PI * rate * t * sweep);
            return envelope * double.CosPi((low + high) * t);
        }

        string name = Invariant($"{low}–{high} Hz Klauder");
        return Centred(name, Pulse, highestFrequency: high, dt, length ?? 4 / low);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(Invariant($"{Name}: {Counted(_samples.Length, "sample")} at {Dt * 1000} ms"), Notes);

    // The count is always odd, so that time zero is a sample whatever the length.
    private static Wavelet Centred(
        string name,
        Func<double, double> pulse,
        double highestFrequency,
        double? dt,
        double length
    )
    {
        double step = Guard.Positive(dt ?? DefaultDt(highestFrequency), "The sample interval", "s");
        double nyquist = 0.5 / step;
        if (highestFrequency > nyquist)
            throw new AvoException(
                $"The {name} reaches {highestFrequency} Hz, but samples {step} s apart hold only {nyquist} Hz. "
                    + $"Use a smaller interval or a lower frequency."
            );

        Guard.Positive(length, "The wavelet's length", "s");
        double stepsInHalf = Math.Floor(length / step / 2 + RoundingInSamples);
        int half = (int)Guard.Within(stepsInHalf, 1, MaxSamples / 2, "The number of samples in half the wavelet");
        double[] samples = [.. Enumerable.Range(-half, 2 * half + 1).Select(i => pulse(i * step))];
        return new(name, samples, step, half);
    }

    private static double DefaultDt(double highestFrequency)
    {
        double halvings = Math.Ceiling(Math.Log2(highestFrequency / HalfOfUsualNyquist));
        return UsualDt / Math.Max(1, Math.Pow(2, halvings));
    }
}
