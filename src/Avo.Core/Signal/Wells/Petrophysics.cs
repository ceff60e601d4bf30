using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>The constants of Archie's (1942) law, Sw^n = a Rw/(φ^m Rt), for rock without conductive clay.</summary>
/// <param name="A">The tortuosity factor, usually 1.</param>
/// <param name="M">The cementation exponent, usually 2.</param>
/// <param name="N">The saturation exponent, usually 2.</param>
public sealed record ArchieLaw(double A, double M, double N);

/// <summary>
/// Clay, porosity and saturation from other logs. Each sets a curve of fractions, kept between 0 and 1, with a note of
/// how it was made.
/// </summary>
public static class Petrophysics
{
    // The share of a log that is taken to be cleaner than clean sand, and that taken to be hotter than shale.
    private const double OutlyingShare = 0.05;

    /// <summary>The readings of sand and shale that a gamma ray suggests: its 5th and 95th percentiles.</summary>
    public static (double Sand, double Shale) GammaRayLines(WellLog log, string gammaRay)
    {
        double[] values = [.. log.Curve(gammaRay).Values.Where(double.IsFinite)];
        if (values.Length == 0)
            throw new AvoException($"The curve {Quoted(gammaRay)} has no values.");
        return (values.Quantile(OutlyingShare), values.Quantile(1 - OutlyingShare));
    }

    /// <summary>Clay as the gamma-ray index (GR − sand)/(shale − sand), with both lines in the curve's unit.</summary>
    public static WellLog WithClayFromGammaRay(WellLog log, string name, string gammaRay, double sand, double shale)
    {
        Guard.Positive(shale - sand, "The gamma ray of shale less that of sand");
        var clay = log.Curve(gammaRay).Values.Select(value => (value - sand) / (shale - sand));
        return WithFraction(
            log,
            name,
            clay,
            Invariant($"clay from {gammaRay}, 0 at {sand:G4} and 1 at {shale:G4}"),
            []
        );
    }

    /// <summary>Porosity as (ρ_mineral − ρ)/(ρ_mineral − ρ_fluid); null where density is null or impossible.</summary>
    public static WellLog WithDensityPorosity(WellLog log, string name, Mineral mineral, PoreFluid fluid)
    {
        Guard.Positive(mineral.Rho - fluid.Rho, "The density of the mineral less that of the fluid", "kg/m³");
        if (log.Rho.All(double.IsNaN))
            throw new AvoException(Printable($"{log.Name} has no density log to take porosity from."));

        var filled = new FluidSubstitution(mineral, From: fluid, To: fluid);
        var porosity = log.Rho.Select(
            (rho, i) => WellLog.IsPossibleDensity(rho) ? filled.PorosityOf(log[i]) : double.NaN
        );
        string how = Invariant($"porosity from density, with {mineral.Rho:0} and {fluid.Rho:0} kg/m³");
        return WithFraction(log, name, porosity, how, []);
    }

    /// <summary>Water saturation by Archie's law. Rock with no pores is given 1.</summary>
    /// <param name="log">The well.</param>
    /// <param name="name">The curve to set.</param>
    /// <param name="law">The constants.</param>
    /// <param name="water">The resistivity of the water at each sample, in the unit of the rock's.</param>
    /// <param name="resistivity">The curve of the rock's true resistivity.</param>
    /// <param name="porosity">The curve of porosity, as a fraction or in percent.</param>
    public static WellLog WithArchieSaturation(
        WellLog log,
        string name,
        ArchieLaw law,
        IReadOnlyList<double> water,
        string resistivity,
        string porosity
    )
    {
        Guard.Positive(law.A, "Archie's a");
        Guard.Positive(law.M, "Archie's m");
        Guard.Positive(law.N, "Archie's n");
        Guard.Length(water.Count, log.Count, "The resistivity of the water");
        if (!water.Any(value => value > 0))
            throw new AvoException("The resistivity of the water must be above zero.");

        List<string> notes = [];
        double[] phi = log.Curve(porosity).AsFraction(notes);
        var rock = log.Curve(resistivity).Values;

        double At(int i)
        {
            if (!(rock[i] > 0 && water[i] > 0))
                return double.NaN;
            double formationFactor = law.A / Math.Pow(Math.Max(phi[i], 0), law.M);
            return Math.Pow(formationFactor * water[i] / rock[i], 1 / law.N);
        }

        string how = Invariant(
            $"Archie's saturation from {resistivity} and {porosity}, with a = {law.A}, m = {law.M} and n = {law.N}"
        );
        return WithFraction(log, name, Enumerable.Range(0, log.Count).Select(At), how, notes);
    }

    private static WellLog WithFraction(
        WellLog log,
        string name,
        IEnumerable<double> computed,
        string how,
        List<string> notes
    )
    {
        double[] values = [.. computed];
        int outside = values.Count(value => value is < 0 or > 1);
        string limited = outside > 0 ? $"; {Counted(outside, "value")} beyond 0 or 1 took that limit" : "";
        notes.Add($"{name} {(log.FindCurve(name) is null ? "is" : "was replaced by")} {how}{limited}.");

        var curve = new LogCurve(name, "v/v", [.. values.Select(value => Math.Clamp(value, 0, 1))])
        {
            Description = how,
        };
        return notes.Aggregate(log.WithCurve(curve), (well, note) => well.With(note));
    }
}
