using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>How picks become layers.</summary>
public sealed record LayerOptions
{
    /// <summary>
    /// Whether velocity may be linear in depth. A gradient that the picks do not resolve is still held at zero.
    /// </summary>
    public bool Gradients { get; init; } = true;

    /// <summary>The number of knots of each interface; by default, as many as the picks can bear.</summary>
    public int? Knots { get; init; }

    /// <summary>Whether all layers are refined together at the end.</summary>
    public bool Refine { get; init; } = true;

    /// <summary>Refuses values that stripping cannot work with.</summary>
    public void Check() => Guard.Within(Knots ?? 2, 2, 200, "The number of knots");
}

/// <summary>
/// The method of Hubral and Krey: from the top down, each layer gets the velocity at which the NIP waves of its horizon
/// focus.
/// </summary>
/// <remarks>
/// Each pick is sent back down from (x0, 0) for the time t0 / 2, as a wave of curvature −K_NIP. In the true model it
/// then shrinks to the normal-incidence point (NIP), which lies on the reflector. The layers are isotropic, with
/// vp = b + a z in m/s and no change along the line. Biloti (2001), chapter 4.
/// </remarks>
public static class LayerStripping
{
    /// <summary>The fewest picks that a horizon may have.</summary>
    public const int LeastPicks = 8;

    // How often K_NIP is corrected with the last model, and the layers are found again.
    private const int CorrectionPasses = 2;

    // A correction over this share of K_NIP is not believed: its ray may belong to another branch.
    private const double LargestCorrection = 0.1;

    /// <summary>
    /// The layers of some horizons. If one cannot be found, those above it are returned with the reason; if none can,
    /// that is an error.
    /// </summary>
    public static VelocityModel Run(Horizons horizons, LayerOptions? options = null, Work? work = null)
    {
        options ??= new();
        work ??= Work.AllCores;
        options.Check();
        if (horizons.Picks.Count == 0)
        {
            throw new AvoException(
                "There are no horizons, so no layer can be found. No event is coherent over enough of the line: "
                    + "check v0, lower the coverage or the threshold, or give picks of your own."
            );
        }

        var model = Strip(horizons, horizons.Picks, options, work, refineJointly: false);
        if (!options.Refine)
            return model;

        for (int pass = 1; pass <= CorrectionPasses; pass++)
        {
            var corrected = Corrected(horizons, model.Rays, work);
            model = Strip(horizons, corrected, options, work, refineJointly: pass == CorrectionPasses);
        }
        return model;
    }

    private static VelocityModel Strip(
        Horizons horizons,
        IReadOnlyList<IReadOnlyList<CrsPick>> picks,
        LayerOptions options,
        Work work,
        bool refineJointly
    )
    {
        List<TrialLayer> layers = [];
        List<CrsPick[]> used = [];
        string? failure = null;
        void AddLayer(int index)
        {
            if (failure is not null)
                return;
            try
            {
                var fit = new LayerFit([.. layers], horizons.V0, options);
                var (layer, itsPicks) = fit.Run(picks[index]);
                layers.Add(layer);
                used.Add(itsPicks);
            }
            catch (AvoException error) when (index > 0)
            {
                string above = index == 1 ? "layer above it is" : Invariant($"{index} layers above it are");
                failure = $"{error.Message} The {above} kept.";
            }
        }

        // Each layer needs those above it, so Work serves only for progress and cancellation.
        (work with { Threads = 1 }).For("layers", picks.Count, AddLayer);

        var refined = new JointRefinement(layers, used, horizons.V0, work).Run(refineJointly);
        return new(horizons, refined, options.Gradients, failure);
    }

    private static CrsPick[][] Corrected(Horizons horizons, RayModel model, Work work)
    {
        var quiet = work with { Progress = null };
        var corrected = new CrsPick[horizons.Picks.Count][];
        foreach (var (index, picks) in horizons.Picks.Index())
        {
            int reflector = index + 1;
            corrected[index] = quiet.Map("far offsets", picks.Count, k =>
                reflector <= model.Reflectors ? AtFarOffset(picks[k], model, reflector, horizons.V0) : picks[k]
            );
        }
        return corrected;
    }

    // The data fix the time at a far offset much better than the curvature at zero offset. A model says how the two
    // differ: its own ray at that offset lies on the hyperbola of its own K_NIP plus a shift.
    private static CrsPick AtFarOffset(CrsPick pick, RayModel model, int reflector, double v0)
    {
        if (!(pick.FarOffset > 0))
            return pick;
        if (NormalRay.Of(pick, v0, model.Above(reflector)) is not { } end)
            return pick;
        if (LineRays.AttributesAt(model, reflector, end.X) is not { } modelled)
            return pick;

        double half = pick.FarOffset / 2;
        double toCurvature = v0 / (2 * modelled.T0 * Math.Pow(Math.Cos(modelled.Beta0), 2));
        double Shift(Arrival ray) =>
            toCurvature * (ray.Time * ray.Time - modelled.T0 * modelled.T0) / (half * half) - modelled.Knip;

        var fan = new RayFan(model, reflector, modelled.X0 - half, 2 * half);
        var rays = LineRays.Find([fan], modelled.X0 + half);
        double shift = rays.Select(Shift).DefaultIfEmpty(double.NaN).MinBy(Math.Abs);
        bool isBelieved = Math.Abs(shift) < LargestCorrection * Math.Abs(pick.Knip);
        return isBelieved ? pick with { Knip = pick.Knip + pick.FarShift - shift } : pick;
    }
}
