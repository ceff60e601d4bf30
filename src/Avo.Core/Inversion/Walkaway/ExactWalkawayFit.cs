using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>
/// The exact fit of a transversely isotropic rock to slowness and polarization, from one line or many.
/// </summary>
/// <remarks>
/// The unknowns are vp, ε, δ, the axis and vs/vp. Each pick is compared with the nearest exact pair of slowness and
/// polarization, as both are in error, and the two noise levels come from the residuals. With one line, the axis is
/// taken to lie under it.
/// </remarks>
public sealed class ExactWalkawayFit : IPrintable
{
    // The distinct polarizations that the unknowns and the noise need. Several lines add a second angle of the axis.
    private const int FewestDirectionsOnOneLine = 8;
    private const int FewestDirectionsOnSeveralLines = 10;

    // Polarizations that agree to so many decimals are one direction.
    private const int DirectionDecimals = 3;

    // Noise alone lowers χ² by more than this, with four more unknowns and a search over axes, about once in a thousand
    // fits. With few degrees of freedom ν the noise is itself uncertain, so the limit grows by 1 + FewPicksMargin/ν.
    private const double SignificantGain = 22;
    private const double FewPicksMargin = 10;

    // On one line, a fast axis is believed only if every slow one has a χ² so many times as large.
    private const double PerfectFitRatio = 1000;

    // The polarizations leave a line's plane if what neighbouring picks share of their part across it has a mean square
    // above this (0.6° rms), and above this share of the whole.
    private const double LeastSquaredStray = 1e-4;
    private const double LeastSharedStray = 0.5;

    // If the sd of vs/vp is still above this share of its prior's, the prior has had a say.
    private const double UninformedShareOfSd = 0.3;

    /// <summary>Fits the picks. Too few of them, or a rock with no axis to find, is an error.</summary>
    public ExactWalkawayFit(WalkawayPicks data, WalkawayOptions? options = null)
    {
        options ??= new();
        bool oneLine = data.Lines.Count == 1;
        CheckDirections(data.Picks, oneLine);

        var search = TiSearch.Run(data, options);
        bool fast = options.FastAxis ?? ShowsFastAxis(search.Minima, oneLine, options);
        var chosen = search.Minima.Find(minimum => minimum.IsFast == fast) ?? search.Minima[0];
        CheckAnisotropy(search, chosen);

        // Only several lines can tell a fast axis from a slow one, so only then can one kind rival the other.
        bool eitherKind = !oneLine && options.FastAxis is null;
        bool IsRival(TiMinimum other) =>
            other != chosen
            && (eitherKind || other.IsFast == chosen.IsFast)
            && other.ChiSquare - chosen.ChiSquare < Appraisal.RivalChiSquare;
        TiSolution SolutionAt(TiMinimum minimum) => TiSolution.At(minimum, search.Picks, data.Lines[0]);
        var best = SolutionAt(chosen);
        Rivals = [.. search.Minima.Where(IsRival).Select(SolutionAt)];
        Noise = search.Noise;

        var lineNotes = oneLine ? NotesOnOneLine(data, chosen.IsFast) : [];
        Notes = [.. lineNotes, .. NotesOnFit(best, Rivals, options)];
        var estimate = best.Estimate with { Alternatives = [.. Rivals.Select(rival => rival.Estimate)], Notes = Notes };
        Best = best with { Estimate = estimate };
    }

    /// <summary>The best rock.</summary>
    public TiSolution Best { get; }

    /// <summary>The axis of the best rock.</summary>
    public SymmetryAxis Axis => Best.Axis;

    /// <summary>The parameters of the best rock, with their covariance.</summary>
    public Estimate Estimate => Best.Estimate;

    /// <summary>Other rocks that fit about as well. The sds of the best do not allow for them.</summary>
    public IReadOnlyList<TiSolution> Rivals { get; }

    /// <summary>
    /// For each kind of wave, what the residuals give as the relative sd of slowness and the sd of polarization in
    /// radians.
    /// </summary>
    public IReadOnlyDictionary<VspWave, (double Slowness, double Angle)> Noise { get; }

    /// <summary>What was assumed, and what should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public override string ToString() => WithNotes(Best.ToString(), Notes);

    private static void CheckDirections(IReadOnlyList<VspPick> picks, bool oneLine)
    {
        static double Round(double part) => Math.Round(part, DirectionDecimals);
        static Vector3D Rounded(Vector3D g) => new(Round(g.X), Round(g.Y), Round(g.Z));
        int directions = picks.Select(pick => Rounded(pick.Polarization)).Distinct().Count();

        int needed = oneLine ? FewestDirectionsOnOneLine : FewestDirectionsOnSeveralLines;
        if (directions < needed)
            throw new AvoException(
                $"There are too few picks: {Counted(directions, "distinct direction")}. "
                    + $"The exact fit needs at least {needed}, and does best with sources on both sides of the well, "
                    + $"as far out as the geophone is deep."
            );
    }

    private static bool ShowsFastAxis(List<TiMinimum> bestFirst, bool oneLine, WalkawayOptions options)
    {
        var best = bestFirst[0];
        if (!best.IsFast)
            return false;
        if (!oneLine)
            return true;

        // On one line a fast axis 90° away fits about as well, and a wrong vs/vp can make it fit better. So a slow
        // minimum is passed over only for a perfect fit with a given vs/vp.
        bool IsRuledOut(TiMinimum slow) =>
            options.VsVp is not null && slow.ChiSquare > PerfectFitRatio * best.ChiSquare;
        return bestFirst.Where(minimum => !minimum.IsFast).All(IsRuledOut);
    }

    /// <summary>Refuses picks that an isotropic rock fits as well.</summary>
    private static void CheckAnisotropy(TiSearch search, TiMinimum chosen)
    {
        double anisotropy = Math.Max(Math.Abs(chosen.Epsilon), Math.Abs(chosen.Delta));
        double gain = search.IsotropicChiSquare() - search.Minima[0].ChiSquare;
        double freedom = search.Picks.Count - chosen.Minimum.X.Length;
        if (anisotropy < SymmetryAxis.LeastAnisotropy || gain < SignificantGain * (1 + FewPicksMargin / freedom))
            throw new AvoException(
                $"The rock is too near isotropy to have an axis: within their scatter, "
                    + $"the picks fit an isotropic rock with vp = {search.Reference:F0} m/s as well as any tilted one. "
                    + $"Longer offsets or less noise may show more."
            );
    }

    private static IEnumerable<string> NotesOnOneLine(WalkawayPicks data, bool isFast)
    {
        string kind = isFast ? "fast" : "slow";
        string otherKind = isFast ? "slow" : "fast";
        yield return $"With one line the axis is taken to lie under it, and to be the {kind} direction; "
            + $"a {otherKind} one 90° away would look much the same.";

        // Noise changes from each pick to the next, but a wave that leaves the plane does so smoothly.
        var normal = TiSearch.NormalOfLine(data.Lines[0]);
        double[] strays = [.. data.Picks.Select(pick => pick.Polarization.Dot(normal))];
        double meanSquare = strays.Average(stray => stray * stray);
        double shared = strays.Zip(strays.Skip(1), (stray, next) => stray * next).Average();
        if (shared > Math.Max(LeastSquaredStray, LeastSharedStray * meanSquare))
            yield return Invariant(
                $"The polarizations leave the line's plane by {double.RadiansToDegrees(Math.Sqrt(shared)):F1}° rms, "
                    + $"so the axis probably does too, and this is only its apparent tilt. "
                    + $"Add a line at another azimuth."
            );
    }

    private static IEnumerable<string> NotesOnFit(
        TiSolution best,
        IReadOnlyList<TiSolution> rivals,
        WalkawayOptions options
    )
    {
        if (options.VsVp is null && best.VsVp.Sd > UninformedShareOfSd * TiPicks.VsVpSd)
            yield return Invariant(
                $"The picks say little of vs/vp, which was taken as {TiPicks.UsualVsVp} ± {TiPicks.VsVpSd}. "
                    + $"Give it, if it is known, for a sharper axis."
            );

        if (best.Estimate.Stop == StopReason.IterationLimit)
            yield return "The fit did not converge, so these values are not a minimum.";

        foreach (var rival in rivals)
            yield return Invariant(
                $"A second solution fits as well "
                    + $"(χ² {rival.Estimate.ChiSquare:F1} beside {best.Estimate.ChiSquare:F1}): {rival}."
            );
    }
}
