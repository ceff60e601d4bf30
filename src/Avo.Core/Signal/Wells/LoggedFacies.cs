using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>Facies from the labelled samples of a well.</summary>
public static class LoggedFacies
{
    /// <summary>
    /// A facies for each name, from a whole-number code at each sample. Codes may share a name. With no names, each
    /// code is a facies, called by the curve and the code. A name with no usable sample is left out, with a note.
    /// </summary>
    public static IReadOnlyList<Facies> OfCodes(
        WellLog well,
        string curve,
        IReadOnlyList<double> codes,
        IReadOnlyList<(int Code, string Name)> names
    )
    {
        Guard.Length(codes.Count, well.Count, $"The curve {Quoted(curve)}");
        double[] logged = [.. codes.Where(double.IsFinite)];
        int[] found = [.. logged.Where(double.IsInteger).Select(code => (int)code).Distinct().Order()];
        int fractions = logged.Count(code => !double.IsInteger(code));
        if (2 * fractions >= logged.Length)
            throw new AvoException(
                $"The curve {Quoted(curve)} of {well.Name} holds no facies codes: "
                    + $"only {logged.Length - fractions} of its {logged.Length} values are whole numbers."
            );

        if (names.Count == 0)
            names = [.. found.Select(code => (code, Invariant($"{curve} {code}")))];
        if (names.GroupBy(named => named.Code).FirstOrDefault(group => group.Count() > 1) is { } repeated)
            throw new AvoException($"The code {repeated.Key} is named twice.");

        List<string> notes = [];
        string[] unnamed = [.. found.Except(names.Select(named => named.Code)).Select(code => Invariant($"{code}"))];
        if (unnamed.Length > 0)
            notes.Add($"{well.Name}: left out the codes of {curve} that were given no name: {Listed(unnamed)}.");
        if (fractions > 0)
            notes.Add($"{well.Name}: left out {Counted(fractions, "sample")} where {curve} is not a whole number.");

        var codesOf = names.ToLookup(named => named.Name, named => (double)named.Code, StringComparer.Ordinal);
        return Labelled(
            well,
            [.. codesOf.Select(group => group.Key)],
            (name, i) => codesOf[name].Contains(codes[i]),
            notes
        );
    }

    /// <summary>
    /// A facies for each name, from zones in m that include their top and not their bottom. Zones may share a name. A
    /// name with no usable sample is left out, with a note.
    /// </summary>
    public static IReadOnlyList<Facies> OfZones(WellLog well, IReadOnlyList<(string Name, DepthRange Depths)> zones)
    {
        foreach (var (name, depths) in zones)
        {
            if (!(depths.Top < depths.Bottom))
                throw new AvoException(
                    $"The zone {Quoted(name)} runs from {depths.Top} m to {depths.Bottom} m; its top must come first."
                );
        }

        var depthsOf = zones.ToLookup(zone => zone.Name, zone => zone.Depths, StringComparer.Ordinal);
        bool Holds(string name, int sample)
        {
            double depth = well.Depth[sample] + WellLog.DepthRounding;
            return depthsOf[name].Any(zone => depth >= zone.Top && depth < zone.Bottom);
        }
        return Labelled(well, [.. depthsOf.Select(group => group.Key)], Holds, []);
    }

    private static Facies[] Labelled(WellLog well, string[] names, Func<string, int, bool> holds, List<string> notes)
    {
        int[] SamplesOf(string name) => [.. Enumerable.Range(0, well.Count).Where(i => holds(name, i))];
        string[] present = [.. names.Where(name => SamplesOf(name).Any(well.IsUsable))];
        if (present.Length == 0)
            throw new AvoException(
                $"{well.Name} has no sample with vp, vs and density in any of the facies ({Listed(names)}). "
                    + $"Check the labels, and estimate any log that is missing."
            );
        if (present.Length < names.Length)
            notes.Add($"{well.Name} has no usable sample of {Listed(names.Except(present, StringComparer.Ordinal))}.");

        Facies FaciesOf(string name)
        {
            int[] samples = SamplesOf(name);
            int unusable = samples.Count(i => !well.IsUsable(i));
            string loss =
                $"{well.Name}: left out {Counted(unusable, "sample")} of {name} with null or impossible logs.";
            return Facies.Of(
                name,
                samples.Where(well.IsUsable).Select(i => well[i]),
                unusable > 0 ? [.. notes, loss] : notes
            );
        }
        return Array.ConvertAll(present, FaciesOf);
    }
}
