using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>The stacking velocities picked at one place.</summary>
public sealed class VelocityFunction
{
    /// <summary>Picks at increasing two-way times in s, with velocities in m/s.</summary>
    /// <param name="inline">The inline number; 0 on a 2-D line.</param>
    /// <param name="crossline">The crossline number; on a 2-D line, the CDP number.</param>
    /// <param name="times">The times of the picks.</param>
    /// <param name="velocities">The stacking velocity at each.</param>
    public VelocityFunction(int inline, int crossline, double[] times, double[] velocities)
    {
        Guard.Positive(times.Length, "The number of velocity picks");
        Guard.Length(velocities.Length, times.Length, "The list of velocities");
        for (int i = 0; i < times.Length; i++)
        {
            Guard.Positive(velocities[i], "A stacking velocity", "m/s");
            Guard.NotNegative(times[i], "The time of a velocity pick", "s");
            if (i > 0 && times[i] <= times[i - 1])
                throw new AvoException($"Times must increase, but picks go from {times[i - 1]} to {times[i]} s.");
        }
        Inline = inline;
        Crossline = crossline;
        Times = times;
        Velocities = velocities;
    }

    /// <summary>The inline number; 0 on a 2-D line.</summary>
    public int Inline { get; }

    /// <summary>The crossline number; on a 2-D line, the CDP number.</summary>
    public int Crossline { get; }

    /// <summary>The two-way times of the picks in s.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The stacking velocities in m/s.</summary>
    public IReadOnlyList<double> Velocities { get; }

    /// <summary>
    /// The velocity in m/s of the interval above each pick; NaN where the picks fall too fast for any layer.
    /// </summary>
    /// <remarks>
    /// Dix's v² = (V₂² t₂ − V₁² t₁)/(t₂ − t₁). It takes stacking velocities as rms ones, which holds for level layers
    /// and short offsets.
    /// </remarks>
    public double[] IntervalVelocities()
    {
        double Moment(int pick) => Velocities[pick] * Velocities[pick] * Times[pick];
        double[] intervals = [.. Velocities];
        for (int i = 1; i < intervals.Length; i++)
            intervals[i] = Math.Sqrt((Moment(i) - Moment(i - 1)) / (Times[i] - Times[i - 1]));
        return intervals;
    }
}

/// <summary>Stacking velocities at some places of a survey.</summary>
public sealed class StackingVelocities : IPrintable
{
    /// <summary>The velocities of at least one place.</summary>
    public StackingVelocities(IEnumerable<VelocityFunction> functions)
    {
        Functions = [.. functions];
        Guard.Positive(Functions.Count, "The number of velocity functions");
    }

    /// <summary>The picks of each place.</summary>
    public IReadOnlyList<VelocityFunction> Functions { get; }

    /// <summary>What was assumed in reading the velocities, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The picks nearest to a bin, counting in line numbers. On a 2-D line the inline is 0.</summary>
    public VelocityFunction Nearest(int inline, int crossline) =>
        Functions.MinBy(function =>
            double.Hypot((double)function.Inline - inline, (double)function.Crossline - crossline)
        )!;

    /// <inheritdoc/>
    public override string ToString()
    {
        double[] times = [.. Functions.SelectMany(function => function.Times)];
        double[] velocities = [.. Functions.SelectMany(function => function.Velocities)];
        string summary = Invariant(
            $"stacking velocities: {Counted(times.Length, "pick")} at {Counted(Functions.Count, "place")}; "
                + $"{times.Min():G4} to {times.Max():G4} s, {velocities.Min():F0} to {velocities.Max():F0} m/s"
        );
        return WithNotes(summary, Notes);
    }
}
