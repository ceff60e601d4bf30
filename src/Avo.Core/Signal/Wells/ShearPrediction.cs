using Avo.Core.Elasticity;
using MathNet.Numerics.RootFinding;

namespace Avo.Core.Signal;

/// <summary>Fills the nulls of a well's vs from its vp and other logs. A note counts what was left, and why.</summary>
public static class ShearPrediction
{
    // Past this porosity a rock is a suspension, whose vp no longer falls as the porosity rises.
    private const double MostPorosity = 0.6;

    // Far finer than any log can tell.
    private const double PorosityAccuracy = 1e-6;
    private const int MostSteps = 100;

    private const string BelowTrend = "vp is below the range of the trend";

    /// <summary>By Greenberg and Castagna's brine trend, with a log of the clay's share of the solid.</summary>
    public static WellLog ByTrend(WellLog well, Lithology grains, IReadOnlyList<double> clay)
    {
        ModelledLogs.CheckLog(new(RockSetting.Clay, clay), well);
        double Predict(int i, SampleTally tally) =>
            RockSetting.Clay.Allows(clay[i])
                ? OnTrend(well.Vp[i], Mixture(grains, clay[i]), tally)
                : Null(ModelledLogs.NoInput, tally);
        return Filled(well, "Greenberg and Castagna's relation for brine, with a log of clay", Predict);
    }

    /// <summary>By Greenberg and Castagna's trend, through Gassmann's relation where there are hydrocarbons.</summary>
    /// <remarks>The model gives the minerals, the porosity and the fluids. Its frame is not used.</remarks>
    public static WellLog ByTrendInSitu(ModelledLogs logs, Lithology grains)
    {
        double Predict(int i, SampleTally tally)
        {
            if (logs.At(i) is not { } model)
                return Null(ModelledLogs.NoInput, tally);

            var (vp, _, rho) = logs.Well[i];
            var mixture = Mixture(grains, model.ClayFraction);
            if (model.Fill.Water.Saturation == 1 || model.Porosity == 0)
                return OnTrend(vp, mixture, tally);
            if (double.IsNaN(rho))
                return Null("hydrocarbons cannot be allowed for without density", tally);

            FluidSubstitution toBrine = new(Mixing.Hill(model.Minerals), model.Fill.Effective, model.Fill.Water.Fluid);
            double vs = RockPhysics.GreenbergCastagnaInSitu(vp, rho, model.Porosity, toBrine, mixture);
            if (!double.IsNaN(vs))
                return vs;

            tally.Add("The brine trend was used where no dry frame fits.");
            return OnTrend(vp, mixture, tally);
        }

        var fill = logs.Model.Fill;
        if (fill.Fluids.Count == 1)
            throw new AvoException("To allow for hydrocarbons, the model needs both the water and the hydrocarbon.");
        if (fill.Mix.IsPatchy)
            throw new AvoException("Greenberg and Castagna's method needs fluids mixed uniformly or by Brie's law.");
        return Filled(logs.Well, "Greenberg and Castagna's relation, allowing for hydrocarbons", Predict);
    }

    /// <summary>
    /// As the logged vp over the model's vp/vs. With no porosity log, the porosity is that which gives the logged vp.
    /// </summary>
    public static WellLog ByModel(ModelledLogs logs)
    {
        bool hasPorosity = logs.Reads(RockSetting.Porosity);
        double Predict(int i, SampleTally tally)
        {
            if (logs.At(i) is not { } given)
                return Null(ModelledLogs.NoInput, tally);

            double vp = logs.Well.Vp[i];
            var model = hasPorosity ? given : WithVp(given, vp, tally);
            if (model.TryRock() is not { } rock)
                return Null(ModelledLogs.OutOfRange, tally);

            tally.Doubts(model);
            return rock.WithVp(vp).Vs;
        }
        return Filled(logs.Well, logs.Description + (hasPorosity ? "" : ", at the porosity that gives vp"), Predict);
    }

    /// <summary>The model at the porosity that gives a vp in m/s, or else at the nearest end of its range.</summary>
    private static RockModel WithVp(RockModel model, double vp, SampleTally tally)
    {
        // A frame that has fallen apart counts as too slow.
        double Excess(double porosity) => ((model with { Porosity = porosity }).TryRock()?.Vp ?? 0) - vp;

        double least = model.Frame.PorosityRange.Least;
        double most = Math.Min(model.Frame.PorosityRange.Most, MostPorosity);
        bool isTooFast = Excess(least) < 0;
        if (!isTooFast && Brent.TryFindRoot(Excess, least, most, PorosityAccuracy, MostSteps, out double root))
            return model with { Porosity = root };

        tally.Add($"Where vp is too {(isTooFast ? "high" : "low")} for any porosity, the nearest vp/vs was taken.");
        return model with { Porosity = isTooFast ? least : most };
    }

    private static (double, Lithology)[] Mixture(Lithology grains, double clay) =>
        [(1 - clay, grains), (clay, Lithology.Shale)];

    private static double OnTrend(double vp, (double, Lithology)[] mixture, SampleTally tally)
    {
        double vs = RockPhysics.GreenbergCastagna(vp, mixture);
        return double.IsNaN(vs) ? Null(BelowTrend, tally) : vs;
    }

    private static double Null(string reason, SampleTally tally)
    {
        tally.LeftNull(reason);
        return double.NaN;
    }

    private static WellLog Filled(WellLog well, string method, Func<int, SampleTally, double> predict)
    {
        var tally = new SampleTally();
        double[] soundVp = well.SoundVp();
        double[] vs = [.. well.Vs];
        int[] wanted = [.. Enumerable.Range(0, vs.Length).Where(i => double.IsNaN(vs[i]) && !double.IsNaN(soundVp[i]))];
        foreach (int i in wanted)
            vs[i] = predict(i, tally);

        string count = Counted(wanted.Count(i => !double.IsNaN(vs[i])), "sample");
        return well.With($"Where vs was not logged, it was estimated at {count} by {method}.{tally}", vs: vs);
    }

    /// <summary>The vp log, with nulls at the samples that are set aside.</summary>
    internal static double[] SoundVp(this WellLog well) =>
        well.FilledFromVp([.. well.Vp.Select(_ => double.NaN)], vp => vp);
}
