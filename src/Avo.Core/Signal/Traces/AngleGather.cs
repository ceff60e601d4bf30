using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>Evenly spaced times.</summary>
/// <param name="Start">The time of the first sample in s.</param>
/// <param name="Dt">The sample interval in s.</param>
/// <param name="Count">The number of samples.</param>
public readonly record struct TimeAxis(double Start, double Dt, int Count)
{
    /// <summary>The most samples that a trace may have.</summary>
    public const int MaxSamples = 4_000_000;

    // In samples: a time that is a whole multiple of dt but for rounding does not add a sample.
    private const double SampleTolerance = 1e-9;

    /// <summary>The time of the last sample in s.</summary>
    public double End => this[Count - 1];

    /// <summary>The time of a sample in s.</summary>
    public double this[int index] => Start + index * Dt;

    /// <summary>The samples at whole multiples of dt that cover two times, all in s.</summary>
    public static TimeAxis Covering(double first, double last, double dt)
    {
        Guard.Positive(dt, "The sample interval", "s");
        double firstSample = Math.Floor(first / dt + SampleTolerance);
        double lastSample = Math.Ceiling(last / dt - SampleTolerance);
        double count = lastSample - firstSample + 1;
        Guard.Within(count, 1, MaxSamples, "The number of samples in a trace");
        return new(firstSample * dt, dt, (int)count);
    }

    /// <summary>Every time in s.</summary>
    public double[] ToArray()
    {
        var axis = this;
        return [.. Enumerable.Range(0, Count).Select(i => axis[i])];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Counted(Count, "sample")} at {Dt * 1000} ms ({Start:G5} to {End:G5} s)");
}

/// <summary>Traces at one place, one for each angle of incidence, against two-way PP time.</summary>
public sealed class AngleGather : IPrintable
{
    // In radians: an angle that is at the end of a range but for rounding belongs to it.
    private const double AngleTolerance = 1e-9;

    /// <summary>A gather from its angles in radians and a trace for each. The arrays are not copied.</summary>
    public AngleGather(Wave wave, IReadOnlyList<double> angles, TimeAxis time, IReadOnlyList<double[]> traces)
    {
        Guard.Positive(angles.Count, "The number of angles");
        Guard.IncidenceAngles([.. angles]);
        Guard.Length(traces.Count, angles.Count, "The list of traces");
        foreach (double[] trace in traces)
            Guard.Length(trace.Length, time.Count, "A trace");

        Wave = wave;
        Angles = angles;
        Time = time;
        Traces = traces;
    }

    /// <summary>PP or PS.</summary>
    public Wave Wave { get; }

    /// <summary>The angle of each trace in radians.</summary>
    public IReadOnlyList<double> Angles { get; }

    /// <summary>The times of the samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>The amplitudes, as [angle][sample].</summary>
    public IReadOnlyList<double[]> Traces { get; }

    /// <summary>The traces between two angles in radians, both included.</summary>
    public AngleGather Between(double from, double to)
    {
        int[] kept = [.. IndicesBetween(from, to)];
        if (kept.Length == 0)
            throw new AvoException(
                $"No trace lies between {double.RadiansToDegrees(from):G4}° and {double.RadiansToDegrees(to):G4}° "
                    + $"in the {this}."
            );
        return new(Wave, Array.ConvertAll(kept, i => Angles[i]), Time, Array.ConvertAll(kept, i => Traces[i]));
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        double least = double.RadiansToDegrees(Angles.Min());
        double most = double.RadiansToDegrees(Angles.Max());
        return Invariant($"{Wave} gather: {Counted(Angles.Count, "angle")} ({least:G4}° to {most:G4}°) × {Time}");
    }

    /// <summary>The indices of the traces between two angles in radians, both included. There may be none.</summary>
    internal IEnumerable<int> IndicesBetween(double from, double to) =>
        Enumerable
            .Range(0, Angles.Count)
            .Where(i => Angles[i] >= from - AngleTolerance && Angles[i] <= to + AngleTolerance);
}
