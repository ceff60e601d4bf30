using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>One curve of a well.</summary>
/// <param name="Name">Its mnemonic.</param>
/// <param name="Unit">Its unit, as its file spells it; empty if it has none.</param>
/// <param name="Values">A value in that unit for each sample of the well, with NaN for nulls.</param>
public sealed record LogCurve(string Name, string Unit, IReadOnlyList<double> Values) : IPrintable
{
    // A computed saturation may stray above 1, but not so far as this in half its samples, or in a tenth of them.
    private const double MostMedianOfFraction = 1.5;
    private const double MostDecileOfFraction = 5;

    private const double Whole = 100;

    private static readonly string[] s_percent = ["%", "pu", "p.u", "perc", "pct", "prc"];

    // How the units of the logs that might be named by mistake begin.
    private static readonly string[] s_noFraction = ["api", "gapi", "ohm", "us", "g/", "k", "m/s", "ft/s", "in", "mv"];

    /// <summary>What its file says that it is.</summary>
    public string Description { get; init; } = "";

    /// <summary>The texts that the codes 0, 1, … stand for, if its file held text.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>
    /// Its values as fractions, whether it holds those or percentages. The size of the values decides where the unit
    /// is missing or cannot be right, and a note says what was taken.
    /// </summary>
    public double[] AsFraction(ICollection<string> notes)
    {
        double[] positive = [.. Values.Where(value => value > 0)];
        if (UnitStartsWithAny(s_noFraction) || positive.Median() > MostMedianOfFraction * Whole)
            throw new AvoException(
                $"{this} is not a fraction or a percentage: its values are near {positive.Median():G3}. "
                    + $"Name another curve, or compute one from it."
            );

        bool saysPercent = UnitStartsWithAny(s_percent);
        bool isLarge = positive.Median() > MostMedianOfFraction || positive.Quantile(0.9) > MostDecileOfFraction;
        bool isPercent = isLarge || (saysPercent && positive.Any(value => value > MostMedianOfFraction));
        string form = isPercent ? "in percent" : "a fraction";
        if (isPercent && saysPercent)
            notes.Add($"{Name} is in percent, and was divided by 100.");
        else if (positive.Length > 0 && (isPercent || saysPercent || Unit.Length == 0))
            notes.Add(Invariant($"{this} was taken to be {form}, as its values are near {positive.Median():G3}."));
        return [.. Values.Select(value => isPercent ? value / Whole : value)];
    }

    /// <inheritdoc/>
    public override string ToString() => Printable(Unit.Length > 0 ? $"{Name} ({Unit})" : Name);

    /// <summary>
    /// The curve at other depths in m: the mean of the samples nearest to each, or a line between its neighbours where
    /// there are under two. A curve of whole numbers may hold codes, so it takes the nearest value. Nothing is
    /// interpolated across a null, or across more than the widest step.
    /// </summary>
    internal LogCurve Resampled(double[] from, double[] to, double widestStep)
    {
        bool isCodes = Values.All(value => double.IsNaN(value) || double.IsInteger(value));

        double At(double depth)
        {
            int below = Interpolation.FirstAtOrAbove(from, depth - WellLog.DepthRounding);
            if (below < from.Length && from[below] <= depth + WellLog.DepthRounding)
                return Values[below];
            if (below == 0 || below == from.Length || from[below] - from[below - 1] > widestStep)
                return double.NaN;

            double share = (depth - from[below - 1]) / (from[below] - from[below - 1]);
            double nearest = Values[share < 0.5 ? below - 1 : below];
            return isCodes ? nearest : Values[below - 1] + share * (Values[below] - Values[below - 1]);
        }

        double Around(int i)
        {
            double above = to[i] - to[Math.Max(i - 1, 0)];
            double below = to[Math.Min(i + 1, to.Length - 1)] - to[i];
            double reach = (above > 0 && below > 0 ? Math.Min(above, below) : Math.Max(above, below)) / 2;
            int first = Interpolation.FirstAtOrAbove(from, to[i] - reach - WellLog.DepthRounding);
            int end = Interpolation.FirstAtOrAbove(from, to[i] + reach + WellLog.DepthRounding);
            if (isCodes || end - first < 2)
                return At(to[i]);

            // A sample on the edge is shared with the next depth.
            double sum = 0;
            double weights = 0;
            for (int j = first; j < end; j++)
            {
                if (double.IsNaN(Values[j]))
                    continue;
                double weight = Math.Abs(from[j] - to[i]) > reach - WellLog.DepthRounding ? 0.5 : 1;
                sum += weight * Values[j];
                weights += weight;
            }
            return sum / weights;
        }

        return this with
        {
            Values = [.. Enumerable.Range(0, to.Length).Select(Around)],
        };
    }

    private bool UnitStartsWithAny(string[] starts) =>
        starts.Any(start => Unit.StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
