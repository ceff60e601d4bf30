using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>What makes a horizon.</summary>
public sealed record PickingOptions
{
    /// <summary>The least share of the line's midpoints at which a horizon is picked.</summary>
    public double Coverage { get; init; } = 0.3;

    /// <summary>The most horizons; those of the most coherent energy are kept.</summary>
    public int Most { get; init; } = 12;

    /// <summary>Whether the picks are smoothed along each branch.</summary>
    public bool Smooth { get; init; } = true;

    /// <summary>Refuses values that picking cannot work with.</summary>
    public void Check()
    {
        Guard.Within(Coverage, 0, 1, "The coverage of a horizon");
        Guard.Positive(Most, "The most horizons");
    }
}

/// <summary>
/// Follows events along their own slopes, keeps the main lobe of each, and joins the branches of a reflector where they
/// meet once migrated.
/// </summary>
public static class HorizonPicker
{
    // An event that is left out is worth a note if it covers this share of the line.
    private const double NotedCoverage = 0.1;

    // In apertures: how far two branches of a reflector may overlap, and how wide a gap they may leave.
    private const double MostOverlap = 2;
    private const double WidestGap = 12;

    // Empirical: their times may miss by some periods, and for each m of gap by a share of the difference of their
    // slopes and a share of the slowness at the surface.
    private const double MissPeriods = 0.6;
    private const double MissShareOfBend = 0.1;
    private const double MissShareOfSlowness = 0.04;

    /// <summary>The horizons of a CRS stack.</summary>
    public static Horizons Pick(CrsSections sections, PickingOptions? options = null)
    {
        var plan = sections.Plan;
        var line = sections.Line;
        options ??= new();
        options.Check();

        var branches = new EventChains(plan, sections.Events)
            .MainLobes()
            .Select(chain => HorizonBranch.Of(plan, sections.Events, chain))
            .Where(branch => branch.Nodes.Count >= EventChains.LeastNodes);
        var horizons = Join(plan, [.. branches]);

        bool Covers(List<HorizonBranch> horizon, double share) =>
            horizon.Sum(branch => branch.Nodes.Count) >= share * line.Count;
        var kept = horizons
            .Where(horizon => Covers(horizon, options.Coverage))
            .OrderByDescending(horizon => horizon.Sum(branch => branch.Coherence))
            .Take(options.Most)
            .ToList();

        int leftOut = horizons.Count(horizon => Covers(horizon, NotedCoverage) && !kept.Contains(horizon));
        string note =
            $"{Counted(leftOut, "shorter or weaker event")} had to be left out. A lower coverage takes in more.";
        var picks = TopDown(kept).Select(horizon => horizon.SelectMany(branch => Picks(plan, branch, options.Smooth)));
        return new(picks, line.V0) { Line = line, Notes = leftOut == 0 ? [] : [note] };
    }

    private static CrsPick[] Picks(CrsPlan plan, HorizonBranch branch, bool smooth)
    {
        CrsPick[] picks =
        [
            .. branch.Nodes.Select(node => node.At.ToPick(node.X0, plan.Line.V0, plan.HalfOffset(node.At))),
        ];
        return smooth ? Horizons.Smooth(picks) : picks;
    }

    // Each horizon is a list of branches from left to right. The shortest and best links are made first.
    private static List<List<HorizonBranch>> Join(CrsPlan plan, List<HorizonBranch> branches)
    {
        var links =
            from left in branches
            from right in branches
            where left != right
            let miss = Miss(plan, left, right)
            where miss < 1
            orderby Math.Abs(right.LeftEnd.X - left.RightEnd.X) * (1 + miss)
            select (left, right);

        var horizons = branches.ConvertAll(branch => new List<HorizonBranch> { branch });
        foreach (var (left, right) in links)
        {
            var first = horizons.Find(horizon => horizon[^1] == left);
            var second = horizons.Find(horizon => horizon[0] == right);
            if (first is null || second is null || first == second)
                continue;

            first.AddRange(second);
            horizons.Remove(second);
        }
        return horizons;
    }

    // How badly the right end of one branch misses the left end of another, over what their gap allows.
    private static double Miss(CrsPlan plan, HorizonBranch left, HorizonBranch right)
    {
        var from = left.RightEnd;
        var to = right.LeftEnd;
        double gap = to.X - from.X;
        double aperture = plan.Aperture(from.T);
        double halfOfShorter = 0.5 * Math.Min(left.Width, right.Width);
        if (gap < -Math.Min(halfOfShorter, MostOverlap * aperture) || gap > WidestGap * aperture)
            return double.PositiveInfinity;

        double miss = Math.Abs(to.T - from.T - gap * (from.Slope + to.Slope) / 2);
        double allowedPerMetre = MissShareOfBend * Math.Abs(from.Slope - to.Slope) + MissShareOfSlowness / plan.Line.V0;
        return miss / (MissPeriods * plan.Period + Math.Abs(gap) * allowedPerMetre);
    }

    // By how many others lie above each where they overlap, since a mean time misleads for horizons that cover
    // different parts of the line.
    private static IEnumerable<List<HorizonBranch>> TopDown(List<List<HorizonBranch>> horizons)
    {
        static MigratedPoint[] Points(List<HorizonBranch> horizon) =>
            [.. horizon.SelectMany(branch => branch.Nodes).Select(node => node.Migrated).OrderBy(point => point.X)];

        var points = horizons.ConvertAll(Points);
        var indices = Enumerable.Range(0, horizons.Count);
        int CountAbove(int own) => indices.Count(other => other != own && IsAbove(points[other], points[own]));
        return indices.OrderBy(CountAbove).Select(i => horizons[i]);
    }

    private static bool IsAbove(MigratedPoint[] upper, MigratedPoint[] lower)
    {
        double[] x = Array.ConvertAll(upper, point => point.X);
        double[] t = Array.ConvertAll(upper, point => point.T);
        var overlap = Array.FindAll(lower, point => point.X >= x[0] && point.X <= x[^1]);
        var compared = overlap.Length > 0 ? overlap : lower;
        return compared.Select(point => point.T - Interpolation.Linear(x, t, point.X)).Median() > 0;
    }
}
