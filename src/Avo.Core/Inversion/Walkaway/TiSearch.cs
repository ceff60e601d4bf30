using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>One minimum of the exact fit.</summary>
internal sealed record TiMinimum(TiPicks Problem, Minimum Minimum)
{
    public Vector3D Axis => Problem.Axis(Minimum.X);

    /// <summary>vp along the axis over the reference velocity.</summary>
    public double Speed => Minimum.X[TiPicks.Speed];

    public double Epsilon => Minimum.X[TiPicks.Epsilon];

    public double Delta => Minimum.X[TiPicks.Delta];

    public double VsVp => Problem.VsVp(Minimum.X);

    public double ChiSquare => Minimum.Cost;

    /// <summary>Whether qP is faster along the axis than across it.</summary>
    public bool IsFast => Epsilon < 0;
}

/// <summary>Finds the minima of the exact fit from many axes, and the picks' noise from the best one.</summary>
internal sealed class TiSearch
{
    // The noise until there are residuals to estimate it from: the relative sd of slowness, and the sd of polarization.
    private const double FirstSlownessSd = 0.01;
    private const double FirstAngleSdInDegrees = 0.5;

    // The starts: the best valleys of the linear fit over all axes, or axes 15° apart under a single line.
    private const int StartsInSpace = 10;
    private const int StartsInPlane = 12;

    // The first descents need only find their valleys, as the noise is not yet known.
    private const int RoughIterations = 15;
    private const int FineIterations = 60;
    private const int IsotropicIterations = 20;

    // The noise has settled once a pass leaves more than this share of its variance, or after so many passes.
    private const double SettledShareOfVariance = 0.5;
    private const int MostPasses = 6;

    // A wave with fewer picks than this takes the noise of all picks.
    private const int FewestPicksForOwnNoise = 20;

    // The cosine of 3.6°. Minima whose axes are nearer than that are one.
    private const double SameAxisCosine = 0.998;

    // a13 is real only for δ ≥ −(1 − vs²/vp²)/2. A start keeps its δ and ε a little inside that, by this in place of ½.
    private const double StartLimit = 0.45;

    // Wide bounds, which only keep a descent from running away.
    private static readonly Unknowns s_lowest = new(Speed: 0.3, Epsilon: -0.45, Delta: -0.5, Turn: -3, VsVp: 0.1);
    private static readonly Unknowns s_highest = new(Speed: 3, Epsilon: 2, Delta: 2, Turn: 3, WalkawayOptions.MostVsVp);

    private readonly double _reference;
    private readonly double? _givenVsVp;

    // The normal of the vertical plane of a single line; null with several lines.
    private readonly Vector3D? _planeNormal;
    private PickVariance[] _variances;

    private TiSearch(WalkawayPicks data, WalkawayOptions options)
    {
        _givenVsVp = options.CheckedVsVp();
        _planeNormal = data.Lines.Count == 1 ? NormalOfLine(data.Lines[0]) : null;
        Picks = _planeNormal is { } normal ? ProjectedOnPlane(data.Picks, normal) : data.Picks;
        _reference = VspEquation.ReferenceVelocity(Picks);
        _variances = [.. Picks.Select(FirstVariance)];
    }

    /// <summary>The picks that were fitted. With one line, their polarizations are projected on its plane.</summary>
    public IReadOnlyList<VspPick> Picks { get; }

    /// <summary>The velocity in m/s of the isotropic rock that fits the linear equation best.</summary>
    public double Reference => _reference;

    /// <summary>The distinct minima, best first.</summary>
    public List<TiMinimum> Minima { get; private set; } = [];

    /// <summary>The relative sd of slowness, and the sd of polarization in radians, of each kind of wave.</summary>
    public Dictionary<VspWave, (double Slowness, double Angle)> Noise { get; } = [];

    public static TiSearch Run(WalkawayPicks data, WalkawayOptions options)
    {
        var search = new TiSearch(data, options);
        search.DescendFromLinearFits(data.Lines[0]);
        search.SettleNoise();
        return search;
    }

    /// <summary>The unit normal of the vertical plane of a line, whose azimuth is in radians.</summary>
    public static Vector3D NormalOfLine(double azimuth) => Vector3D.Toward(Math.PI / 2, azimuth + Math.PI / 2);

    /// <summary>The χ² of the best isotropic rock: ε and δ are zero, and only the speed is free.</summary>
    public double IsotropicChiSquare()
    {
        double[] start = [.. Minima[0].Minimum.X];
        start[TiPicks.Speed] = 1;
        start[TiPicks.Epsilon] = 0;
        start[TiPicks.Delta] = 0;

        double[] lower = [.. start];
        double[] upper = [.. start];
        lower[TiPicks.Speed] = s_lowest.Speed;
        upper[TiPicks.Speed] = s_highest.Speed;
        return Marquardt.Minimize(Minima[0].Problem, start, lower, upper, IsotropicIterations).Cost;
    }

    private static IReadOnlyList<VspPick> ProjectedOnPlane(IReadOnlyList<VspPick> picks, Vector3D normal)
    {
        Vector3D Projected(Vector3D g) => g + -g.Dot(normal) * normal;

        // WalkawayPicks scales each polarization to unit length again.
        return new WalkawayPicks(picks.Select(pick => pick with { Polarization = Projected(pick.Polarization) })).Picks;
    }

    /// <summary>Best first, without those that repeat a better one or that have no finite χ².</summary>
    private static List<TiMinimum> Distinct(IEnumerable<TiMinimum> found)
    {
        List<TiMinimum> kept = [];
        foreach (var minimum in found.OrderBy(minimum => minimum.ChiSquare))
        {
            bool isRepeat = kept.Exists(better => Math.Abs(better.Axis.Dot(minimum.Axis)) > SameAxisCosine);
            if (kept.Count == 0 || (!isRepeat && double.IsFinite(minimum.ChiSquare)))
                kept.Add(minimum);
        }
        return kept;
    }

    private PickVariance FirstVariance(VspPick pick)
    {
        double slownessSd = FirstSlownessSd * pick.Polarization.Z / _reference;
        return new(Math.Pow(slownessSd, 2), Math.Pow(double.DegreesToRadians(FirstAngleSdInDegrees), 2));
    }

    private void DescendFromLinearFits(double firstLine)
    {
        double vsVp = _givenVsVp ?? TiPicks.UsualVsVp;
        var scan = new AxisScan(Picks, _reference, vsVp);
        TrialAxis UnderLine(int i) => scan.At(Vector3D.Toward((i + 0.5) * Math.PI / StartsInPlane, firstLine));
        var starts = _planeNormal is null
            ? scan.OverHemisphere().Take(StartsInSpace)
            : Enumerable.Range(0, StartsInPlane).Select(UnderLine);

        TiMinimum DescendFrom(TrialAxis fit) =>
            Descend(fit.Axis, new(fit.Speed, fit.Epsilon, fit.Delta, Turn: 0, vsVp), RoughIterations);
        Minima = Distinct(starts.Select(DescendFrom));
    }

    /// <summary>
    /// The noise and the rock each need the other, so they are found in turn. With clean picks the prior of vs/vp fades
    /// as the noise does.
    /// </summary>
    private void SettleNoise()
    {
        TiMinimum DescendFrom(TiMinimum last) =>
            Descend(last.Axis, new(last.Speed, last.Epsilon, last.Delta, Turn: 0, last.VsVp), FineIterations);

        for (int pass = 0; pass < MostPasses; pass++)
        {
            double varianceBefore = TotalVariance();
            EstimateNoise(Minima[0]);
            Minima = Distinct(Minima.Select(DescendFrom));

            // The first pass replaces a guess, so its change says nothing.
            if (pass > 0 && TotalVariance() > SettledShareOfVariance * varianceBefore)
                break;
        }
    }

    /// <summary>The sum of all variances, with slowness made dimensionless by the reference velocity.</summary>
    private double TotalVariance() =>
        _variances.Sum(variance => variance.Angle + variance.Slowness * _reference * _reference);

    private TiMinimum Descend(Vector3D axis, Unknowns start, int iterations)
    {
        Vector3D[] turns = _planeNormal is { } normal ? [normal.Cross(axis)] : [axis.Turns().Down, axis.Turns().Round];
        var problem = new TiPicks(Picks, _reference, axis, turns, _givenVsVp) { Variances = _variances };

        double least = -StartLimit * (1 - start.VsVp * start.VsVp);
        start = start with { Epsilon = Math.Max(start.Epsilon, least), Delta = Math.Max(start.Delta, least) };

        double[] Pack(Unknowns unknowns) => unknowns.ToArray(turns.Length, withVsVp: _givenVsVp is null);
        return new(problem, Marquardt.Minimize(problem, Pack(start), Pack(s_lowest), Pack(s_highest), iterations));
    }

    private void EstimateNoise(TiMinimum best)
    {
        var rock = best.Problem.Rock(best.Minimum.X);
        NearestPair[] pairs = [.. Enumerable.Range(0, Picks.Count).Select(i => best.Problem.Nearest(rock, i))];
        double inflation = (double)Picks.Count / (Picks.Count - best.Minimum.X.Length);
        foreach (var wave in Picks.Select(pick => pick.Wave).Distinct())
        {
            NearestPair[] own = [.. pairs.Where((_, i) => Picks[i].Wave == wave)];
            Noise[wave] = TiNoise.Estimate(own.Length < FewestPicksForOwnNoise ? pairs : own, inflation);
        }

        // The sd of slowness is relative to the fitted p3, since weights from the noisy one would bias the fit.
        _variances = new PickVariance[Picks.Count];
        for (int i = 0; i < Picks.Count; i++)
        {
            var noise = Noise[Picks[i].Wave];
            _variances[i] = new(Math.Pow(noise.Slowness * pairs[i].P3, 2), Math.Pow(noise.Angle, 2));
        }
    }

    /// <summary>A start or a bound for the unknowns of <see cref="TiPicks"/>, with one value for all turns.</summary>
    private readonly record struct Unknowns(double Speed, double Epsilon, double Delta, double Turn, double VsVp)
    {
        public double[] ToArray(int turns, bool withVsVp)
        {
            double[] x = [Speed, Epsilon, Delta, .. Enumerable.Repeat(Turn, turns)];
            return withVsVp ? [.. x, VsVp] : x;
        }
    }
}
