using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>What makes a horizon.</summary>
public sealed record PickingOptions
{
    /// <summary>The least share of the line's midpoints at which it is picked.</summary>
    public double Coverage { get; init; } = 0.3;

    /// <summary>The most horizons; those of the most coherent energy are kept.</summary>
    public int Most { get; init; } = 12;

    /// <summary>Whether the picks are smoothed along each branch.</summary>
    public bool Smooth { get; init; } = true;
}

/// <summary>Follows events along their own slopes, keeps the main lobe of each, and joins the branches of a reflector where they meet once migrated.</summary>
public static class HorizonPicker
{
    /// <summary>The horizons of a CRS stack.</summary>
    public static Horizons Pick(CrsSections sections, PickingOptions? options = null)
    {
        var (plan, line) = (sections.Plan, sections.Line);
        options ??= new();
        Guard.Within(options.Coverage, 0, 1, "The coverage of a horizon");
        var branches = MainLobes(plan, Chains(plan, sections.Events))
            .Select(chain => Branch.Of(plan, sections.Events, chain))
            .Where(branch => branch.Nodes.Count >= 5);
        var joined = Join(plan, [.. branches]);
        var kept = joined
            .Where(horizon => horizon.Sum(branch => branch.Nodes.Count) >= options.Coverage * line.Count)
            .OrderByDescending(horizon => horizon.Sum(branch => branch.Nodes.Sum(node => node.At.Coherence)))
            .Take((int)Guard.Positive(options.Most, "The most horizons"))
            .ToList();
        int passed = joined.Count(horizon =>
            horizon.Sum(branch => branch.Nodes.Count) >= 0.1 * line.Count && !kept.Contains(horizon)
        );
        var picks = TopDown(kept)
            .Select(horizon =>
                horizon.SelectMany(branch =>
                    branch.Nodes.ConvertAll(node => node.At.ToPick(node.X0, line.V0, plan.HalfOffset(node.At)))
                        is var raw
                    && options.Smooth
                        ? Horizons.Smooth(raw)
                        : [.. raw]
                )
            );
        return new(picks, line.V0)
        {
            Line = line,
            Notes =
                passed == 0
                    ? []
                    :
                    [
                        $"{Counted(passed, "shorter or weaker event")} had to be left out. A lower coverage takes in more.",
                    ],
        };
    }

    private static List<List<Node>> Chains(CrsPlan plan, CrsEvent[][] events)
    {
        var (line, taken, chains) = (
            plan.Line,
            Array.ConvertAll(events, some => new bool[some.Length]),
            new List<List<Node>>()
        );
        IEnumerable<Node> Follow(Node from, int way)
        {
            for (
                int bin = from.Bin + way;
                bin >= 0 && bin < line.Count && Math.Abs(line.X[bin] - from.X0) <= plan.Aperture(from.At.T0);
                bin += way
            )
            {
                if (
                    CrsSmoothing.Continuation(plan, from.At, line.X[bin] - from.X0, events[bin])
                    is not (>= 0 and var next)
                )
                    continue;
                if (taken[bin][next])
                    yield break;
                taken[bin][next] = true;
                yield return from = new(bin, line.X[bin], events[bin][next]);
            }
        }
        foreach (
            var (bin, index) in events
                .SelectMany((some, bin) => some.Select((_, index) => (bin, index)))
                .OrderByDescending(seed => events[seed.bin][seed.index].Coherence)
                .Where(seed => !taken[seed.bin][seed.index])
        )
        {
            var seed = new Node(bin, line.X[bin], events[bin][index]);
            taken[bin][index] = true;
            chains.Add([.. Follow(seed, -1).Reverse(), seed, .. Follow(seed, 1)]);
        }
        // Where two events cross, a tight curve can follow one in and the other out. It is short, and sharply concave or less coherent than they are.
        bool IsCorner(List<Node> chain) =>
            chain[^1].X0 - chain[0].X0 < 2 * plan.Aperture(chain[0].At.T0)
            && (
                chain.Average(node => node.At.B / node.At.C) < -2
                || chain.Sum(node => node.At.Coherence)
                    < 0.7
                        * chain.Sum(node =>
                            events[node.Bin]
                                .Where(other => Math.Abs(other.T0 - node.At.T0) < plan.Period / 2)
                                .Max(other => other.Coherence)
                        )
            );
        return chains.FindAll(chain => chain.Count >= 5 && !IsCorner(chain));
    }

    // A chain is a side lobe wherever it runs close beside a stronger one; a ringing wavelet has faint ones further out.
    private static IEnumerable<List<Node>> MainLobes(CrsPlan plan, List<List<Node>> chains)
    {
        var byBin = chains
            .SelectMany((chain, index) => chain.Select(node => (Chain: index, Node: node)))
            .ToLookup(one => one.Node.Bin);
        foreach (var (index, chain) in chains.Index())
        {
            var beside =
                from node in chain
                from other in byBin[node.Bin]
                where
                    other.Chain != index
                    && Math.Abs(other.Node.At.T0 - node.At.T0) < 5 * plan.Period
                    && plan.SameDip(other.Node.At.A, node.At.A, node.At.T0)
                group (Own: node, Other: other.Node) by other.Chain;
            var shaded = beside
                .Where(pairs =>
                    pairs.Sum(pair => Math.Abs(pair.Other.At.Amplitude))
                        / pairs.Sum(pair => Math.Abs(pair.Own.At.Amplitude))
                        is var ratio
                    && ratio
                        > (
                            pairs.Average(pair => Math.Abs(pair.Other.At.T0 - pair.Own.At.T0)) < 1.7 * plan.Period
                                ? 1
                                : 5
                        )
                )
                .SelectMany(pairs => pairs.Select(pair => pair.Own.Bin))
                .ToHashSet();
            if (shaded.Count < chain.Count / 2)
                yield return chain.FindAll(node => !shaded.Contains(node.Bin));
        }
    }

    private static List<List<Branch>> Join(CrsPlan plan, List<Branch> branches)
    {
        // How badly the right end of one branch misses the left end of another, over what their gap allows.
        double Miss(Branch left, Branch right)
        {
            var (a, b) = (left.End(1), right.End(-1));
            double gap = b.X - a.X,
                overlap = 0.5 * Math.Min(left.End(1).X - left.End(-1).X, right.End(1).X - right.End(-1).X);
            return gap < -Math.Min(overlap, 2 * plan.Aperture(a.T)) || gap > 12 * plan.Aperture(a.T)
                ? double.PositiveInfinity
                : Math.Abs(b.T - a.T - gap * (a.Slope + b.Slope) / 2)
                    / (0.6 * plan.Period + Math.Abs(gap) * (0.1 * Math.Abs(a.Slope - b.Slope) + 0.04 / plan.Line.V0));
        }
        var horizons = branches.ConvertAll(branch => new List<Branch> { branch });
        var links =
            from left in branches
            from right in branches
            where left != right
            let miss = Miss(left, right)
            where miss < 1
            orderby Math.Abs(right.End(-1).X - left.End(1).X) * (1 + miss)
            select (left, right);
        foreach (var (left, right) in links)
        {
            if (
                horizons.Find(horizon => horizon[^1] == left) is { } first
                && horizons.Find(horizon => horizon[0] == right) is { } second
                && first != second
            )
            {
                first.AddRange(second);
                horizons.Remove(second);
            }
        }
        return horizons;
    }

    // By how many others lie above each where they overlap, since a mean time misleads for horizons that cover different parts of the line.
    private static IEnumerable<List<Branch>> TopDown(List<List<Branch>> horizons)
    {
        var points = horizons.ConvertAll(horizon =>
            horizon.SelectMany(branch => branch.Nodes).Select(node => node.Migrated).OrderBy(point => point.X).ToArray()
        );
        bool IsAbove(int a, int b)
        {
            double[] x = Array.ConvertAll(points[a], point => point.X),
                t = Array.ConvertAll(points[a], point => point.T);
            var shared = Array.FindAll(points[b], point => point.X >= x[0] && point.X <= x[^1]);
            return (shared.Length > 0 ? shared : points[b])
                    .Select(point => point.T - Interpolation.Linear(x, t, point.X))
                    .Median() > 0;
        }
        return Enumerable
            .Range(0, horizons.Count)
            .OrderBy(b => Enumerable.Range(0, horizons.Count).Count(a => a != b && IsAbove(a, b)))
            .Select(i => horizons[i]);
    }

    private readonly record struct Node(int Bin, double X0, CrsEvent At)
    {
        /// <summary>The apex of the diffraction that touches the event, and the reflector's slope there: time migration with no model.</summary>
        public (double X, double T, double Slope) Migrated =>
            At.C / (At.A * At.A + At.C) is var cos2
                ? (X0 - At.T0 * At.A * cos2 / At.C, At.T0 * Math.Sqrt(cos2), At.A / Math.Sqrt(cos2))
                : default;
    }

    /// <summary>Picks that follow on one another, in order along the reflector.</summary>
    private sealed class Branch(List<Node> nodes)
    {
        public List<Node> Nodes => nodes;

        public static Branch Of(CrsPlan plan, CrsEvent[][] events, List<Node> chain)
        {
            // Past a caustic the reflection point runs backwards, and the pulse is turned by 90°: its time lies between its two large lobes.
            bool backwards = chain.Count(node => node.At.B > node.At.C) > chain.Count / 2;
            var line = plan.Line;
            var sound = chain.FindAll(node =>
                node.At.TimeSd < plan.Period / 30
                && node.At.CurvatureSd < 0.025 * node.At.C
                && (node.At.B > node.At.C) == backwards
                && Math.Min(node.X0 - line.X[0], line.X[^1] - node.X0)
                    >= Math.Min(plan.Aperture(node.At.T0) / 2, line.Count * line.Spacing / 10)
            );
            if (!backwards)
                return new(sound);
            IEnumerable<Node> Centred(Node node) =>
                events[node.Bin]
                    .Where(other =>
                        other.Amplitude * node.At.Amplitude < 0
                        && Math.Abs(other.T0 - node.At.T0) < 0.75 * plan.Period
                        && plan.SameDip(other.A, node.At.A, other.T0)
                    )
                    .OrderByDescending(other => Math.Abs(other.Amplitude))
                    .Take(1)
                    .Select(other =>
                        node with
                        {
                            At = node.At with
                            {
                                T0 = (node.At.T0 + other.T0) / 2,
                                A = (node.At.A + other.A) / 2,
                                B = (node.At.B + other.B) / 2,
                                C = (node.At.C + other.C) / 2,
                                E = (node.At.E + other.E) / 2,
                            },
                        }
                    );
            return new([.. sound.SelectMany(Centred).Reverse()]);
        }

        /// <summary>Where its left (−1) or right (1) end migrates to. The last few picks are the least sure, so it is taken a little inside.</summary>
        public (double X, double T, double Slope) End(int side) =>
            Math.Min(nodes.Count / 5, 4) is var inside ? nodes[side < 0 ? inside : ^(inside + 1)].Migrated : default;
    }
}
