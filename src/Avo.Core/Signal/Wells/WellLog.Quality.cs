using Avo.Core.Elasticity;

namespace Avo.Core.Signal;

// Which samples can be used, and what is said of the others.
public sealed partial class WellLog
{
    // Beyond these, in m/s and kg/m³, a value is a tool's failure or a null, and no rock.
    private const double LeastVp = 300;
    private const double MostVp = 9000;
    private const double LeastDensity = 800;
    private const double MostDensity = 6000;

    // Just above √(4/3), where the bulk modulus is zero; and softer than any mud.
    private const double LeastVpVs = 1.16;
    private const double MostVpVs = 100;

    // A log is evenly spaced if under one step in five is over a tenth off the usual one.
    private const double StepTolerance = 0.1;
    private const int StepsPerOddStep = 5;

    // In such a log, three or more absent rows make a gap.
    private const double LeastStepsInGap = 3.5;

    /// <summary>Whether a sample has all three logs, with values that a rock can have.</summary>
    public bool IsUsable(int index) => !double.IsNaN(_vp[index] + _vs[index] + _rho[index]) && !IsImpossible(index);

    /// <summary>Where a log has a value that no rock could give.</summary>
    public IReadOnlyList<DepthRange> SetAside()
    {
        List<DepthRange> ranges = [];
        foreach (int i in Enumerable.Range(0, Count).Where(IsImpossible))
        {
            if (i > 0 && IsImpossible(i - 1))
                ranges[^1] = ranges[^1] with { Bottom = _depth[i] };
            else
                ranges.Add(new(_depth[i], _depth[i]));
        }
        return ranges;
    }

    /// <summary>Each gap in the usable samples, from the last one above it to the first one below.</summary>
    public IReadOnlyList<DepthRange> Gaps()
    {
        int[] usable = UsableSamples();
        double step = Step;
        // Rows that are absent make a gap too, unless the whole table is unevenly spaced, as a blocked log is.
        bool isEven = IsEvenlySpaced();

        List<DepthRange> gaps = [];
        foreach (var (above, below) in usable.Zip(usable.Skip(1)))
        {
            bool hasNulls = below > above + 1;
            bool lacksRows = isEven && _depth[below] - _depth[above] > LeastStepsInGap * step;
            if (hasNulls || lacksRows)
                gaps.Add(new(_depth[above], _depth[below]));
        }
        return gaps;
    }

    /// <summary>
    /// The indices of the usable samples; or, if there are not two, an error that says which log is missing.
    /// </summary>
    public int[] Usable()
    {
        int[] usable = UsableSamples();
        return usable.Length > 1 ? usable : throw new AvoException(Printable($"{Name} {WhatIsMissing()}"));
    }

    /// <summary>The well's notes, then the samples set aside and the gaps.</summary>
    public IReadOnlyList<string> Remarks()
    {
        List<string> remarks = [.. Notes];
        if (SetAside() is { Count: > 0 } ranges)
        {
            int samples = Enumerable.Range(0, Count).Count(IsImpossible);
            string places = Listed(ranges.Select(range => range.ToString()));
            remarks.Add($"Set aside as impossible: {Counted(samples, "sample")}, at {places}.");
        }
        if (Gaps() is { Count: > 0 } gaps)
        {
            var longestFirst = gaps.OrderByDescending(gap => gap.Bottom - gap.Top).Select(gap => gap.ToString());
            remarks.Add($"{Counted(gaps.Count, "gap")}, longest first: {Listed(longestFirst, most: 5)}.");
        }
        return remarks;
    }

    internal static bool IsPossibleDensity(double rho) => rho is >= LeastDensity and <= MostDensity;

    private int[] UsableSamples() => [.. Enumerable.Range(0, Count).Where(IsUsable)];

    private IEnumerable<double> Steps() => _depth.Zip(_depth.Skip(1), (above, below) => below - above);

    private bool IsEvenlySpaced()
    {
        double step = Step;
        int oddSteps = Steps().Count(distance => Math.Abs(distance - step) > StepTolerance * step);
        return StepsPerOddStep * oddSteps < Count;
    }

    private string WhatIsMissing()
    {
        string found = CurvesFound.Count > 0 ? $" Curves found: {Listed(CurvesFound, most: 60)}." : "";
        string Advice(string option, string property) =>
            $"{found} If one of them is it, name it with {option}, or {property} in the well options.";

        if (_vp.All(double.IsNaN))
            return $"has no P sonic log (Vp or DT).{Advice("--vp", "Vp")}";
        if (_vs.All(double.IsNaN))
            return $"has no shear log (Vs or DTS).{Advice("--vs", "Vs")} "
                + "Otherwise estimate Vs from Vp with --vp-vs RATIO, or with Well.withVpVs or Well.estimateVs.";
        if (_rho.All(double.IsNaN))
            return $"has no density log.{Advice("--rho", "Rho")} Otherwise estimate it with Well.estimateDensity.";
        return "has fewer than two depths at which vp, vs and density are all present and possible. "
            + "Check the curves and their units.";
    }

    // Null values fail every comparison, so only what is present is judged.
    private bool IsImpossible(int i) =>
        _vp[i] is < LeastVp or > MostVp
        || _vs[i] < 0
        || _vs[i] >= IsotropicRock.LargestVsVp * _vp[i]
        || _rho[i] is < LeastDensity or > MostDensity;
}
