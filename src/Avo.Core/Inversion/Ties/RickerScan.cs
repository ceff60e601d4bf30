using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>How well one Ricker wavelet ties.</summary>
/// <param name="Frequency">Its peak frequency in Hz.</param>
/// <param name="Shift">How much later the data are than the synthetic, in s.</param>
/// <param name="Phase">Its rotation in radians.</param>
/// <param name="Scale">The factor that takes the synthetic to the data.</param>
/// <param name="Correlation">The correlation of the two.</param>
public sealed record RickerTie(double Frequency, double Shift, double Phase, double Scale, double Correlation)
{
    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Frequency} Hz Ricker at {double.RadiansToDegrees(Phase):F0}°, shift {1000 * Shift:F0} ms, "
                + $"scale {Scale:G3}: correlation {Correlation:F3}"
        );
}

/// <summary>The best ties of one Ricker at one shift: at zero phase of either polarity, and at any phase.</summary>
internal readonly record struct ShiftTies(RickerTie ZeroPhase, RickerTie Rotated);

/// <summary>
/// Ties the synthetic of one Ricker wavelet to the data at a range of bulk shifts. A rotated synthetic is a p + b q,
/// where p is that of the zero-phase wavelet and q that of its 90° rotation. So the best phase at a shift is a
/// least-squares fit with two unknowns: the phase is atan2(b, a), and the scale √(a² + b²).
/// </summary>
internal sealed class RickerScan
{
    // Keeps the fit finite where the logs make no reflection.
    private const double LeastEnergy = 1e-12;

    // In steps: a sample interval that is a whole number of steps but for rounding gets no further step.
    private const double StepTolerance = 1e-6;

    private readonly TieSample[] _samples;
    private readonly double _dataEnergy;
    private readonly double _frequency;
    private readonly int _mostSteps;
    private readonly int _stepsPerSample;
    private readonly double _step;
    private readonly AngleGather _zeroPhase;
    private readonly AngleGather _quadrature;

    /// <summary>
    /// Models the logs with a Ricker of a peak frequency in Hz, for shifts of so many steps either way. A step is the
    /// longest time up to <see cref="WellTie.Step"/> that divides the data's sample interval.
    /// </summary>
    public RickerScan(TimeLog logs, AngleGather data, TieSample[] samples, double frequency, int mostSteps)
    {
        _samples = samples;
        _dataEnergy = samples.Sum(sample => sample.Value * sample.Value);
        _frequency = frequency;
        _mostSteps = mostSteps;
        _stepsPerSample = (int)Math.Ceiling(data.Time.Dt / WellTie.Step - StepTolerance);
        _step = data.Time.Dt / _stepsPerSample;

        int count = data.Time.Count * _stepsPerSample + 2 * mostSteps;
        var time = new TimeAxis(data.Time.Start - mostSteps * _step, _step, count);
        var ricker = Wavelet.Ricker(frequency, _step);
        _zeroPhase = logs.Gather(Method.Exact, data.Wave, ricker, data.Angles, time);
        _quadrature = logs.Gather(Method.Exact, data.Wave, ricker.Rotate(Math.PI / 2), data.Angles, time);
    }

    /// <summary>The ties at each shift from the first number of steps to the last, both included.</summary>
    public ShiftTies[] Between(int first, int last) => [.. Enumerable.Range(first, last - first + 1).Select(At)];

    private ShiftTies At(int steps)
    {
        // Sums of the products of p, q and the data d.
        double pp = LeastEnergy;
        double qq = LeastEnergy;
        double pq = 0;
        double pd = 0;
        double qd = 0;
        foreach (var (trace, sample, d) in _samples)
        {
            int shifted = sample * _stepsPerSample + _mostSteps - steps;
            double p = _zeroPhase.Traces[trace][shifted];
            double q = _quadrature.Traces[trace][shifted];
            pp += p * p;
            qq += q * q;
            pq += p * q;
            pd += p * d;
            qd += q * d;
        }

        double shift = steps * _step;
        double zeroPhaseCorrelation = Math.Abs(pd) / Math.Sqrt(pp * _dataEnergy);
        var zeroPhase = new RickerTie(_frequency, shift, Phase: 0, Scale: pd / pp, zeroPhaseCorrelation);

        double determinant = pp * qq - pq * pq;
        double a = (pd * qq - qd * pq) / determinant;
        double b = (qd * pp - pd * pq) / determinant;
        double explainedEnergy = Math.Max(a * pd + b * qd, 0);
        double correlation = Math.Sqrt(explainedEnergy / _dataEnergy);
        var rotated = new RickerTie(_frequency, shift, Math.Atan2(b, a), double.Hypot(a, b), correlation);
        return new(zeroPhase, rotated);
    }
}
