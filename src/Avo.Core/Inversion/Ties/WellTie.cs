using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>A well tied to the seismic at it by a bulk shift, with no stretch.</summary>
/// <remarks>
/// Ricker wavelets give the shift, and a wavelet is then fitted by least squares. A fitted wavelet always correlates
/// well with its own data, so two checks come with it: <see cref="HeldOutCorrelation"/> and <see cref="WrongShifts"/>.
/// </remarks>
public sealed class WellTie : IPrintable
{
    /// <summary>The interval of the logs that a tie takes, and the step of its shifts, in s.</summary>
    public const double Step = 0.001;

    // In s: how far either way the wrong shifts reach. The tie may use half of that, so that some are always left.
    private const double FarShift = 0.25;

    // A shift within so many periods of the best still matches the same reflections, and does not count as wrong.
    private const double PeriodsOfSameTie = 1.5;

    // The peak frequencies that are tried, in Hz.
    private const double LowestFrequency = 10;
    private const double HighestFrequency = 67.5;
    private const double FrequencyStep = 2.5;

    // A Ricker's spectrum reaches well above its peak, which is therefore kept below half the Nyquist frequency.
    private const double MostCyclesPerSample = 0.25;

    private readonly TieSample[] _samples;

    /// <summary>Ties logs in time to a gather, or to a stack given as one trace at 0°.</summary>
    public WellTie(TimeLog logs, AngleGather gather, TieOptions options)
    {
        Data = TieData.Select(logs, gather, options);
        _samples = TieData.LiveSamples(Data);

        Guard.Within(options.MaxShift, 0, FarShift / 2, "The largest shift", "s");
        int nearSteps = (int)Math.Round(options.MaxShift / Step);
        var nearTies = ScanNearShifts(logs, options, nearSteps);
        ZeroPhase = nearTies.Select(ties => ties.ZeroPhase).MaxBy(tie => tie.Correlation)!;
        Rotated = nearTies.Select(ties => ties.Rotated).MaxBy(tie => tie.Correlation)!;
        if (!(Rotated.Correlation > 0))
            throw new AvoException(
                $"The logs ({logs.Time.Start:G5} to {logs.Time.End:G5} s) make no reflection "
                    + $"in the window from {Data.Time.Start:G5} to {Data.Time.End:G5} s."
            );
        WrongShifts = [.. CorrelationsAtWrongShifts(logs, nearTies, nearSteps)];

        Shift = options.Ricker is null ? Rotated.Shift : ZeroPhase.Shift;
        Logs = logs.Delayed(Shift);
        var waveletFit = new WaveletFit(Logs, Data, _samples, Rotated, options.WaveletLength);
        Wavelet = options.Ricker is { } frequency
            ? Wavelet.Ricker(frequency, Data.Time.Dt).Scale(ZeroPhase.Scale)
            : waveletFit.FitTo(_ => true);

        Synthetic = Logs.Gather(Method.Exact, Data.Wave, Wavelet, Data.Angles, Data.Time);
        Correlation = CorrelationWithData(_samples.Select(at => Synthetic.Traces[at.Trace][at.Sample]));
        if (Data.Angles.Count > 1)
            HeldOutCorrelation = CorrelationWithData(PredictHeldOut(waveletFit));
        Notes = [.. Warnings(options)];
    }

    /// <summary>The data within the times and angles that were used.</summary>
    public AngleGather Data { get; }

    /// <summary>The synthetic of the shifted logs, on the data's scale.</summary>
    public AngleGather Synthetic { get; }

    /// <summary>The logs with the shift applied.</summary>
    public TimeLog Logs { get; }

    /// <summary>The wavelet on the data's scale: the Ricker that was asked for, or the least-squares one.</summary>
    public Wavelet Wavelet { get; }

    /// <summary>The bulk shift in s. It is positive if the data are later than the logs were.</summary>
    public double Shift { get; }

    /// <summary>The correlation of <see cref="Synthetic"/> with the data.</summary>
    public double Correlation { get; }

    /// <summary>The best zero-phase Ricker, of either polarity.</summary>
    public RickerTie ZeroPhase { get; }

    /// <summary>The best Ricker with a constant phase rotation.</summary>
    public RickerTie Rotated { get; }

    /// <summary>
    /// The correlation when the near angles are predicted by a least-squares wavelet of the far ones, and the reverse;
    /// null for a stack.
    /// </summary>
    public double? HeldOutCorrelation { get; }

    /// <summary>
    /// The correlations of a rotated Ricker at shifts of up to 250 ms that are more than 1.5 periods wrong: the level
    /// of chance.
    /// </summary>
    public IReadOnlyList<double> WrongShifts { get; }

    /// <summary>What should be known before the tie is trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        List<string> lines =
        [
            Invariant($"correlation {Correlation:F3} at a shift of {1000 * Shift:F0} ms, with the {Wavelet.Name}"),
            Data.ToString(),
            $"zero phase: {ZeroPhase}",
            $"any phase:  {Rotated}",
        ];
        if (HeldOutCorrelation is { } held)
            lines.Add(Invariant($"a least-squares wavelet, on the angles that it was not fitted to: {held:F3}"));

        double bestWrong = WrongShifts.Max();
        lines.Add(Invariant($"at wrong shifts, any phase: median {WrongShifts.Median():F3}, best {bestWrong:F3}"));
        return WithNotes(string.Join('\n', lines), Notes);
    }

    private IEnumerable<string> Warnings(TieOptions options)
    {
        if (Rotated.Correlation <= WrongShifts.Max())
            yield return "a wrong shift ties as well, so this tie is not to be trusted.";
        if (options.Ricker is not null && ZeroPhase.Scale < 0)
        {
            yield return "The data have reversed polarity: a rise in impedance is a trough. The tie's wavelet is the "
                + "Ricker turned over, so invert with that wavelet, and not with a plain Ricker.";
        }
    }

    /// <summary>The ties of each frequency in turn, at every shift that the options allow.</summary>
    private List<ShiftTies> ScanNearShifts(TimeLog logs, TieOptions options, int nearSteps)
    {
        IEnumerable<double> frequencies = options.Ricker is { } given ? [given] : TrialFrequencies();
        List<ShiftTies> ties = [];
        foreach (double frequency in frequencies)
        {
            var scan = new RickerScan(logs, Data, _samples, frequency, nearSteps);
            ties.AddRange(scan.Between(-nearSteps, nearSteps));
        }
        return ties;
    }

    private IEnumerable<double> TrialFrequencies()
    {
        for (double frequency = LowestFrequency; frequency <= HighestFrequency; frequency += FrequencyStep)
        {
            if (frequency < MostCyclesPerSample / Data.Time.Dt)
                yield return frequency;
        }
    }

    /// <summary>Extends the scan of the best frequency to the far shifts, and keeps those that are wrong.</summary>
    private IEnumerable<double> CorrelationsAtWrongShifts(TimeLog logs, List<ShiftTies> nearTies, int nearSteps)
    {
        int farSteps = (int)(FarShift / Step);
        var scan = new RickerScan(logs, Data, _samples, Rotated.Frequency, farSteps);
        ShiftTies[] allShifts =
        [
            .. scan.Between(-farSteps, -nearSteps - 1),
            .. nearTies.Where(ties => ties.Rotated.Frequency == Rotated.Frequency),
            .. scan.Between(nearSteps + 1, farSteps),
        ];

        bool IsWrong(RickerTie tie) => Math.Abs(tie.Shift - Rotated.Shift) > PeriodsOfSameTie / Rotated.Frequency;
        return allShifts.Select(ties => ties.Rotated).Where(IsWrong).Select(tie => tie.Correlation);
    }

    /// <summary>Each live sample, as predicted by the wavelet of the half of the angles that it is not in.</summary>
    private IEnumerable<double> PredictHeldOut(WaveletFit fit)
    {
        bool IsNear(TieSample sample) => sample.Trace < Data.Angles.Count / 2;
        var fromNear = fit.Predict(fit.FitTo(IsNear));
        var fromFar = fit.Predict(fit.FitTo(sample => !IsNear(sample)));
        return _samples.Select((sample, row) => IsNear(sample) ? fromFar[row] : fromNear[row]);
    }

    private double CorrelationWithData(IEnumerable<double> predicted) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(predicted, _samples.Select(sample => sample.Value));
}
