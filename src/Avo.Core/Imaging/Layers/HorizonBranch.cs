namespace Avo.Core.Imaging;

/// <summary>A point of a reflector after time migration: its x in m, its time in s and its slope in s/m.</summary>
internal readonly record struct MigratedPoint(double X, double T, double Slope);

/// <summary>A CRS event with its bin, and the x of that in m.</summary>
internal readonly record struct EventNode(int Bin, double X0, CrsEvent At)
{
    /// <summary>
    /// Time migration with no model: the apex of the diffraction T² = (T0 + A m)² + C m² that touches the event, and
    /// the reflector's slope there.
    /// </summary>
    public MigratedPoint Migrated
    {
        get
        {
            double cos2 = At.C / (At.A * At.A + At.C);
            double cos = Math.Sqrt(cos2);
            return new(X0 - At.T0 * At.A * cos2 / At.C, At.T0 * cos, At.A / cos);
        }
    }

    /// <summary>Whether K_N is above K_NIP: past a caustic, where the reflection point runs backwards.</summary>
    public bool IsPastCaustic => At.B > At.C;
}

/// <summary>Picks that follow on one another, in order along the reflector.</summary>
internal sealed class HorizonBranch(List<EventNode> nodes)
{
    // A sound pick has an sd of T0 under a period over this, and an sd of C under this share of C.
    private const int TimeSdsInPeriod = 30;
    private const double LargestCurvatureSd = 0.025;

    // Picks within half an aperture of an end of the line are dropped, but over no more than its length over this.
    private const int MarginsInLine = 10;

    // The two large lobes of a pulse that is turned by 90° are within this many periods of each other.
    private const double LobePairPeriods = 0.75;

    // The last few picks are the least sure, so an end is taken a fifth of the way in, or at most this many picks.
    private const int MostEndPicks = 4;

    public List<EventNode> Nodes => nodes;

    /// <summary>The sum over its picks.</summary>
    public float Coherence => nodes.Sum(node => node.At.Coherence);

    public MigratedPoint LeftEnd => nodes[EndPicks].Migrated;

    public MigratedPoint RightEnd => nodes[^(EndPicks + 1)].Migrated;

    /// <summary>The distance in m between its ends.</summary>
    public double Width => RightEnd.X - LeftEnd.X;

    private int EndPicks => Math.Min(nodes.Count / 5, MostEndPicks);

    /// <summary>The sound picks of a chain that runs from left to right.</summary>
    public static HorizonBranch Of(CrsPlan plan, CrsEvent[][] events, List<EventNode> chain)
    {
        bool isPastCaustic = chain.Count(node => node.IsPastCaustic) > chain.Count / 2;
        var sound = chain.FindAll(node => node.IsPastCaustic == isPastCaustic && IsSound(plan, node));
        if (!isPastCaustic)
            return new(sound);

        var centred = sound.Select(node => BetweenLobes(plan, events[node.Bin], node)).OfType<EventNode>();
        return new([.. centred.Reverse()]);
    }

    private static bool IsSound(CrsPlan plan, EventNode node)
    {
        var line = plan.Line;
        double fromEnd = Math.Min(node.X0 - line.X[0], line.X[^1] - node.X0);
        double margin = Math.Min(plan.Aperture(node.At.T0) / 2, line.Count * line.Spacing / MarginsInLine);
        return fromEnd >= margin
            && node.At.TimeSd < plan.Period / TimeSdsInPeriod
            && node.At.CurvatureSd < LargestCurvatureSd * node.At.C;
    }

    // Past a caustic the pulse is turned by 90°, and its time lies between its two large lobes. Null if the other lobe
    // was not found.
    private static EventNode? BetweenLobes(CrsPlan plan, CrsEvent[] atBin, EventNode node)
    {
        var own = node.At;
        var opposite = Array.FindAll(atBin, lobe =>
            lobe.Amplitude * own.Amplitude < 0
            && Math.Abs(lobe.T0 - own.T0) < LobePairPeriods * plan.Period
            && plan.SameDip(lobe.A, own.A, lobe.T0)
        );
        if (opposite.Length == 0)
            return null;

        var other = opposite.MaxBy(lobe => Math.Abs(lobe.Amplitude));
        var middle = own with
        {
            T0 = (own.T0 + other.T0) / 2,
            A = (own.A + other.A) / 2,
            B = (own.B + other.B) / 2,
            C = (own.C + other.C) / 2,
            E = (own.E + other.E) / 2,
        };
        return node with { At = middle };
    }
}
