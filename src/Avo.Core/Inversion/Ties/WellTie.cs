using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>What to compare in a well tie. Whatever is not given comes from the data.</summary>
public sealed record TieOptions
{
    /// <summary>The window of the data, in s.</summary>
    public (double From, double To)? Times { get; init; }

    /// <summary>The angles, in radians.</summary>
    public (double From, double To)? Angles { get; init; }

    /// <summary>The peak frequency in Hz of a zero-phase Ricker to tie with, in place of an estimated wavelet.</summary>
    public double? Ricker { get; init; }

    /// <summary>The largest bulk shift either way, in s.</summary>
    public double MaxShift { get; init; } = 0.03;

    /// <summary>The length of the estimated wavelet, in s.</summary>
    public double WaveletLength { get; init; } = 0.12;
}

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
            $"{Frequency} Hz Ricker at {double.RadiansToDegrees(Phase):F0}°, shift {1000 * Shift:F0} ms, scale {Scale:G3}: correlation {Correlation:F3}"
        );
}

/// <summary>A well tied to the seismic at it by a bulk shift, with no stretch.</summary>
public sealed class WellTie : IPrintable
{
    /// <summary>The interval of the logs that a tie takes, and the step of its shifts, in s.</summary>
    public const double Step = 0.001;

    private const double FarShift = 0.25;
    private readonly (int Trace, int Sample, double Value)[] _samples;

    /// <summary>Ties logs in time to a gather, or to a stack given as one trace at 0°.</summary>
    public WellTie(TimeLog logs, AngleGather gather, TieOptions options)
    {
        Data = Select(logs, gather, options);
        _samples =
        [
            .. Data.Traces.SelectMany(
                (trace, a) =>
                    AngleProcessing
                        .Live(trace)
                        .Index()
                        .Where(live => live.Item)
                        .Select(live => (a, live.Index, trace[live.Index]))
            ),
        ];
        int near = (int)Math.Round(Guard.Within(options.MaxShift, 0, FarShift / 2, "The largest shift", "s") / Step),
            far = (int)(FarShift / Step);
        double[] frequencies = options.Ricker is { } given
            ? [given]
            : [.. Enumerable.Range(4, 24).Select(i => 2.5 * i).Where(f => f < 0.25 / Data.Time.Dt)];
        var scans = frequencies.Select(f => Scan(logs, f, near)).ToArray();
        (ZeroPhase, Rotated) = (
            scans.SelectMany(scan => scan).Select(tie => tie.ZeroPhase).MaxBy(tie => tie.Correlation)!,
            scans.SelectMany(scan => scan).Select(tie => tie.Rotated).MaxBy(tie => tie.Correlation)!
        );
        if (!(Rotated.Correlation > 0))
            throw new AvoException(
                $"The logs ({logs.Time.Start:G5} to {logs.Time.End:G5} s) make no reflection in the window from {Data.Time.Start:G5} to {Data.Time.End:G5} s."
            );
        WrongShifts =
        [
            .. Scan(logs, Rotated.Frequency, far)
                .Select(tie => tie.Rotated)
                .Where(tie => Math.Abs(tie.Shift - Rotated.Shift) > 1.5 / Rotated.Frequency)
                .Select(tie => tie.Correlation),
        ];

        Shift = options.Ricker is null ? Rotated.Shift : ZeroPhase.Shift;
        Logs = logs.Delayed(Shift);
        var design = Design(options.WaveletLength);
        Wavelet = options.Ricker is { } frequency
            ? Wavelet.Ricker(frequency, Data.Time.Dt).Scale(ZeroPhase.Scale)
            : FitWavelet(design, _ => true);
        Synthetic = Logs.Gather(Method.Exact, Data.Wave, Wavelet, Data.Angles, Data.Time);
        Correlation = Correlate([.. _samples.Select(s => Synthetic.Traces[s.Trace][s.Sample])]);
        if (Data.Angles.Count > 1)
        {
            bool IsNear(int row) => _samples[row].Trace < Data.Angles.Count / 2;
            Vector<double> Predicted(bool fitNear) =>
                design
                * Vector<double>.Build.Dense(FitWavelet(design, row => IsNear(row) == fitNear).Samples.ToArray());
            var (fromNear, fromFar) = (Predicted(fitNear: true), Predicted(fitNear: false));
            HeldOutCorrelation = Correlate([
                .. _samples.Select((_, row) => IsNear(row) ? fromFar[row] : fromNear[row]),
            ]);
        }
    }

    /// <summary>The data within the times and angles that were used.</summary>
    public AngleGather Data { get; }

    /// <summary>The synthetic of the shifted logs, on the data's scale.</summary>
    public AngleGather Synthetic { get; }

    /// <summary>The logs with the shift applied.</summary>
    public TimeLog Logs { get; }

    /// <summary>The wavelet on the data's scale: the Ricker that was asked for, or else the least-squares one.</summary>
    public Wavelet Wavelet { get; }

    /// <summary>The bulk shift in s. It is positive if the data are later than the logs were.</summary>
    public double Shift { get; }

    /// <summary>The correlation of <see cref="Synthetic"/> with the data.</summary>
    public double Correlation { get; }

    /// <summary>The best zero-phase Ricker, of either polarity.</summary>
    public RickerTie ZeroPhase { get; }

    /// <summary>The best Ricker with a constant phase rotation.</summary>
    public RickerTie Rotated { get; }

    /// <summary>The correlation when the near angles are predicted by a least-squares wavelet of the far ones, and the reverse; null for a stack.</summary>
    public double? HeldOutCorrelation { get; }

    /// <summary>What a rotated Ricker reaches at shifts of up to 250 ms that are more than 1.5 periods wrong: the level of chance.</summary>
    public IReadOnlyList<double> WrongShifts { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(
            '\n',
            new[]
            {
                Invariant($"correlation {Correlation:F3} at a shift of {1000 * Shift:F0} ms, with the {Wavelet.Name}"),
                Data.ToString(),
                $"zero phase: {ZeroPhase}",
                $"any phase:  {Rotated}",
                HeldOutCorrelation is { } held
                    ? Invariant($"a least-squares wavelet, on the angles that it was not fitted to: {held:F3}")
                    : null,
                Invariant($"at wrong shifts, any phase: median {WrongShifts.Median():F3}, best {WrongShifts.Max():F3}"),
                Rotated.Correlation <= WrongShifts.Max()
                    ? "Note: a wrong shift ties as well, so this tie is not to be trusted."
                    : null,
            }.OfType<string>()
        );

    private static AngleGather Select(TimeLog logs, AngleGather gather, TieOptions options)
    {
        var (from, to) = options.Times ?? (logs.Time.Start, logs.Time.End);
        int[] samples =
        [
            .. Enumerable
                .Range(0, gather.Time.Count)
                .Where(i => gather.Time[i] >= from - 1e-9 && gather.Time[i] <= to + 1e-9),
        ];
        if (samples.Length < 10)
            throw new AvoException(
                $"The window from {from:G5} to {to:G5} s holds {Counted(samples.Length, "sample")} of the data ({gather.Time}); at least 10 are needed. Times are two-way, in seconds."
            );
        double[][] cut = [.. gather.Traces.Select(trace => trace[samples[0]..(samples[^1] + 1)])];
        double[] sizes = Array.ConvertAll(cut, trace => trace.Where(double.IsFinite).RootMeanSquare());
        // By default, traces that a mute or low fold has weakened are left out.
        int[] chosen =
        [
            .. Enumerable
                .Range(0, cut.Length)
                .Where(a =>
                    sizes[a] > 0
                    && (
                        options.Angles is var (low, high)
                            ? gather.Angles[a] >= low - 1e-9 && gather.Angles[a] <= high + 1e-9
                            : sizes[a] >= 0.7 * sizes.Median()
                    )
                )
                .OrderBy(a => gather.Angles[a]),
        ];
        return chosen.Length > 0
            ? new(
                gather.Wave,
                [.. chosen.Select(a => gather.Angles[a])],
                new(gather.Time[samples[0]], gather.Time.Dt, samples.Length),
                [.. chosen.Select(a => cut[a])]
            )
            : throw new AvoException(
                $"No live trace lies within the chosen times and angles. The data are a {gather}."
            );
    }

    private double Correlate(double[] synthetic) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(synthetic, _samples.Select(s => s.Value));

    // Any rotation is a sum of the wavelet and its quadrature, so the best phase at each shift is a fit with two unknowns.
    private (RickerTie ZeroPhase, RickerTie Rotated)[] Scan(TimeLog logs, double frequency, int steps)
    {
        int finer = (int)Math.Ceiling(Data.Time.Dt / Step - 1e-6);
        double dt = Data.Time.Dt / finer;
        var axis = new TimeAxis(Data.Time.Start - steps * dt, dt, Data.Time.Count * finer + 2 * steps);
        var ricker = Wavelet.Ricker(frequency, dt);
        var (plain, turned) = (
            logs.Gather(Method.Exact, Data.Wave, ricker, Data.Angles, axis),
            logs.Gather(Method.Exact, Data.Wave, ricker.Rotate(Math.PI / 2), Data.Angles, axis)
        );
        double dd = _samples.Sum(s => s.Value * s.Value);
        return
        [
            .. Enumerable
                .Range(-steps, 2 * steps + 1)
                .Select(shift =>
                {
                    double pp = 1e-12,
                        tt = 1e-12,
                        pt = 0,
                        pd = 0,
                        td = 0;
                    foreach (var (trace, sample, d) in _samples)
                    {
                        double p = plain.Traces[trace][sample * finer + steps - shift],
                            t = turned.Traces[trace][sample * finer + steps - shift];
                        (pp, tt, pt, pd, td) = (pp + p * p, tt + t * t, pt + p * t, pd + p * d, td + t * d);
                    }
                    double a = (pd * tt - td * pt) / (pp * tt - pt * pt),
                        b = (td * pp - pd * pt) / (pp * tt - pt * pt);
                    return (
                        new RickerTie(frequency, shift * dt, 0, pd / pp, Math.Abs(pd) / Math.Sqrt(pp * dd)),
                        new RickerTie(
                            frequency,
                            shift * dt,
                            Math.Atan2(b, a),
                            double.Hypot(a, b),
                            Math.Sqrt(Math.Max(a * pd + b * td, 0) / dd)
                        )
                    );
                }),
        ];
    }

    /// <summary>For each live sample, the reflectivity at each lag of the wavelet.</summary>
    private Matrix<double> Design(double length)
    {
        int half = (int)
            Guard.Within(Math.Round(length / Data.Time.Dt / 2), 2, 500, "The number of samples in half the wavelet");
        var spikes = Logs.Gather(
            Method.Exact,
            Data.Wave,
            new("spike", [1], Data.Time.Dt, 0),
            Data.Angles,
            new(Data.Time[-half], Data.Time.Dt, Data.Time.Count + 2 * half)
        );
        return Matrix<double>.Build.Dense(_samples.Length, 2 * half + 1, (row, lag) =>
            spikes.Traces[_samples[row].Trace][_samples[row].Sample + 2 * half - lag]
        );
    }

    // Bayesian least squares: a wavelet is expected to be smooth and to fade towards its ends. The traces of a gather share
    // their reflectivity and much of their noise, so together they count as one.
    private Wavelet FitWavelet(Matrix<double> design, Func<int, bool> uses)
    {
        int[] rows = [.. Enumerable.Range(0, _samples.Length).Where(uses)];
        int half = design.ColumnCount / 2;
        var (matrix, values) = (
            Matrix<double>.Build.DenseOfRowVectors(rows.Select(design.Row)),
            Vector<double>.Build.Dense(Array.ConvertAll(rows, row => _samples[row].Value))
        );
        double variance =
                Math.Max(1 - Rotated.Correlation * Rotated.Correlation, 1e-3)
                * values.DotProduct(values)
                / Data.Time.Count,
            width = 0.12 / Rotated.Frequency / Data.Time.Dt;
        double Envelope(int lag) => Rotated.Scale * Math.Pow(Math.Cos(Math.PI / 2 * (lag - half) / (half + 1)), 2);
        var prior = Matrix<double>.Build.Dense(design.ColumnCount, design.ColumnCount, (i, j) =>
            Envelope(i) * Envelope(j) * Math.Exp(-0.5 * Math.Pow((i - j) / width, 2))
        );
        var system =
            prior * matrix.TransposeThisAndMultiply(matrix)
            + variance * Matrix<double>.Build.DenseIdentity(design.ColumnCount);
        return new(
            "least-squares wavelet",
            system.Solve(prior * matrix.TransposeThisAndMultiply(values)).ToArray(),
            Data.Time.Dt,
            half
        );
    }
}
