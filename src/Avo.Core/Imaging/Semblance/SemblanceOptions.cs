using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>How velocities are scanned. What is left null comes from the data.</summary>
public sealed record SemblanceOptions
{
    // A step δs in slowness moves a sample by offset × sine × δs. At a stretch of 1.5 that sine, offset × s / T, is
    // 0.75, so a step of a period over three times the offset moves it by a quarter of a period.
    private const double SineAtMute = 0.75;
    private const double StepsInPeriod = 3;

    // The bounds of a step, as shares of the slowness.
    private const double FinestStep = 0.001;
    private const double CoarsestStep = 0.04;

    /// <summary>
    /// The trial velocities in m/s, increasing. By default they are evenly spaced in slowness between the two bounds.
    /// </summary>
    public IReadOnlyList<double>? Velocities { get; init; }

    /// <summary>The lowest trial velocity in m/s.</summary>
    public double Slowest { get; init; } = 1200;

    /// <summary>The highest trial velocity in m/s.</summary>
    public double Fastest { get; init; } = 12_000;

    /// <summary>The length of the window in s; by default the dominant period.</summary>
    public double? Window { get; init; }

    /// <summary>Samples whose time is more than this times t0 are muted.</summary>
    public double Stretch { get; init; } = 1.5;

    /// <summary>With fewer live traces than this the semblance is 0.</summary>
    public int LeastFold { get; init; } = 4;

    /// <summary>
    /// AB semblance: amplitudes may follow a trend with the square of offset, and so reverse their polarity.
    /// </summary>
    public bool Ab { get; init; }

    /// <summary>The least semblance of a pick. A pick must also stand above what noise gives at its fold.</summary>
    public double Threshold { get; init; } = 0.25;

    /// <summary>Refuses settings that no data could be picked with.</summary>
    public void Check()
    {
        CheckVelocities();
        Guard.Within(Threshold, 0, 1, "The threshold of semblance");
        if (!(Stretch > 1))
            throw new AvoException($"The stretch is {Stretch}, but must be above 1, or every sample is muted.");
    }

    /// <summary>
    /// Velocities so close that from one to the next no used sample moves by more than a quarter of a period.
    /// </summary>
    internal double[] Trials(double period, double longestOffset, double lastTime)
    {
        CheckVelocities();

        List<double> velocities = [];
        double slowness = 1 / Fastest;
        while (slowness < 1 / Slowest)
        {
            velocities.Add(1 / slowness);
            double usedOffset = Math.Min(longestOffset, SineAtMute * lastTime / slowness);
            double step = period / (StepsInPeriod * usedOffset);
            slowness += Math.Clamp(step, FinestStep * slowness, CoarsestStep * slowness);
        }
        return [Slowest, .. Enumerable.Reverse(velocities)];
    }

    private void CheckVelocities()
    {
        Guard.Within(Slowest, 50, 1e6, "The lowest velocity", "m/s");
        Guard.Within(Fastest, Slowest * 1.01, 1e7, "The highest velocity", "m/s");
    }
}
