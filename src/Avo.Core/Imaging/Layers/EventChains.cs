namespace Avo.Core.Imaging;

/// <summary>Chains of CRS events: each follows one lobe from bin to bin, from left to right.</summary>
internal sealed class EventChains(CrsPlan plan, CrsEvent[][] events)
{
    /// <summary>A chain or a branch with fewer nodes is dropped.</summary>
    public const int LeastNodes = 5;

    // Where two events cross, a tight curve can follow one in and the other out. Such a corner is under so many
    // apertures long, and either its K_N / K_NIP is under this, or it has under this share of their coherence.
    private const double CornerApertures = 2;
    private const double CornerConcavity = -2;
    private const double CornerShareOfCoherence = 0.7;

    // A chain is a side lobe wherever it runs within so many periods of a stronger one. A ringing wavelet has faint
    // lobes further out, where the other chain must be so many times stronger.
    private const double NearLobePeriods = 1.7;
    private const double FarLobePeriods = 5;
    private const double FarLobeRatio = 5;

    private readonly bool[][] _taken = Array.ConvertAll(events, some => new bool[some.Length]);

    /// <summary>The chains that are mostly main lobes, less the nodes at which they are not. Call it once.</summary>
    public List<List<EventNode>> MainLobes()
    {
        var chains = FollowAll().FindAll(chain => chain.Count >= LeastNodes && !IsCorner(chain));
        var byBin = chains
            .SelectMany((chain, index) => chain.Select(node => new Member(index, node)))
            .ToLookup(member => member.Node.Bin);

        List<List<EventNode>> mainLobes = [];
        foreach (var (index, chain) in chains.Index())
        {
            var shaded = ShadedBins(chain, index, byBin);
            if (shaded.Count < chain.Count / 2)
                mainLobes.Add(chain.FindAll(node => !shaded.Contains(node.Bin)));
        }
        return mainLobes;
    }

    // The most coherent events are followed first, and each event joins one chain only.
    private List<List<EventNode>> FollowAll()
    {
        var seeds = events
            .SelectMany((some, bin) => some.Select((_, index) => (Bin: bin, Index: index)))
            .OrderByDescending(seed => events[seed.Bin][seed.Index].Coherence);

        List<List<EventNode>> chains = [];
        foreach (var (bin, index) in seeds)
        {
            if (_taken[bin][index])
                continue;

            var seed = Take(bin, index);
            var leftwards = Follow(seed, way: -1);
            var rightwards = Follow(seed, way: 1);
            chains.Add([.. Enumerable.Reverse(leftwards), seed, .. rightwards]);
        }
        return chains;
    }

    private EventNode Take(int bin, int index)
    {
        _taken[bin][index] = true;
        return new(bin, plan.Line.X[bin], events[bin][index]);
    }

    // It steps over gaps of up to an aperture, and stops at an event of another chain.
    private List<EventNode> Follow(EventNode seed, int way)
    {
        var line = plan.Line;
        List<EventNode> nodes = [];
        var last = seed;
        for (int bin = seed.Bin + way; bin >= 0 && bin < line.Count; bin += way)
        {
            double distance = line.X[bin] - last.X0;
            if (!(Math.Abs(distance) <= plan.Aperture(last.At.T0)))
                break;

            int next = CrsSmoothing.Continuation(plan, last.At, distance, events[bin]);
            if (next < 0)
                continue;
            if (_taken[bin][next])
                break;

            last = Take(bin, next);
            nodes.Add(last);
        }
        return nodes;
    }

    private bool IsCorner(List<EventNode> chain)
    {
        bool isShort = chain[^1].X0 - chain[0].X0 < CornerApertures * plan.Aperture(chain[0].At.T0);
        if (!isShort)
            return false;

        float BestCoherenceNear(EventNode node) =>
            events[node.Bin]
                .Where(other => Math.Abs(other.T0 - node.At.T0) < plan.Period / 2)
                .Max(other => other.Coherence);

        bool isConcave = chain.Average(node => node.At.B / node.At.C) < CornerConcavity;
        bool isWeak = chain.Sum(node => node.At.Coherence) < CornerShareOfCoherence * chain.Sum(BestCoherenceNear);
        return isConcave || isWeak;
    }

    // The bins at which a chain is the side lobe of another.
    private HashSet<int> ShadedBins(List<EventNode> chain, int index, ILookup<int, Member> byBin)
    {
        var pairsByOtherChain =
            from node in chain
            from other in byBin[node.Bin]
            where other.Chain != index && IsBeside(node.At, other.Node.At)
            group new Pair(node.Bin, node.At, other.Node.At) by other.Chain;

        return [.. pairsByOtherChain.Where(IsSideLobe).SelectMany(pairs => pairs).Select(pair => pair.Bin)];
    }

    private bool IsBeside(CrsEvent own, CrsEvent other) =>
        Math.Abs(other.T0 - own.T0) < FarLobePeriods * plan.Period && plan.SameDip(other.A, own.A, own.T0);

    private bool IsSideLobe(IEnumerable<Pair> pairs)
    {
        float ownSize = pairs.Sum(pair => Math.Abs(pair.Own.Amplitude));
        float otherSize = pairs.Sum(pair => Math.Abs(pair.Other.Amplitude));
        double apart = pairs.Average(pair => Math.Abs(pair.Other.T0 - pair.Own.T0));
        double neededRatio = apart < NearLobePeriods * plan.Period ? 1 : FarLobeRatio;
        return otherSize / ownSize > neededRatio;
    }

    private readonly record struct Member(int Chain, EventNode Node);

    /// <summary>The events of two chains at one bin.</summary>
    private readonly record struct Pair(int Bin, CrsEvent Own, CrsEvent Other);
}
