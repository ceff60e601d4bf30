using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A range of depths.</summary>
/// <param name="Top">The upper end in m.</param>
/// <param name="Bottom">The lower end in m.</param>
public readonly record struct DepthRange(double Top, double Bottom)
{
    /// <inheritdoc/>
    public override string ToString() =>
        Top == Bottom ? Invariant($"{Top:0.##} m") : Invariant($"{Top:0.##}–{Bottom:0.##} m");
}

/// <summary>
/// Elastic logs against increasing depth, in SI, with NaN for nulls. Samples that no rock could give are kept as read,
/// but reported and left out of every computation.
/// </summary>
public sealed class WellLog : IPrintable
{
    private readonly double[] _depth,
        _vp,
        _vs,
        _rho;

    /// <summary>Logs from depths in m, velocities in m/s and density in kg/m³. The arrays are not copied.</summary>
    public WellLog(string name, double[] depth, double[] vp, double[] vs, double[] rho)
    {
        Guard.Length(vp.Length, depth.Length, "The vp log");
        Guard.Length(vs.Length, depth.Length, "The vs log");
        Guard.Length(rho.Length, depth.Length, "The density log");
        for (int i = 0; i < depth.Length; i++)
        {
            if (!double.IsFinite(depth[i]) || (i > 0 && depth[i] < depth[i - 1]))
                throw new AvoException(
                    $"{name}: sample {i + 1} is at {depth[i]} m. Depths must be numbers, and must not decrease."
                );
        }
        (Name, _depth, _vp, _vs, _rho) = (name, depth, vp, vs, rho);
    }

    /// <summary>The name of the well.</summary>
    public string Name { get; }

    /// <summary>Depths in m.</summary>
    public IReadOnlyList<double> Depth => _depth;

    /// <summary>P velocities in m/s.</summary>
    public IReadOnlyList<double> Vp => _vp;

    /// <summary>S velocities in m/s.</summary>
    public IReadOnlyList<double> Vs => _vs;

    /// <summary>Densities in kg/m³.</summary>
    public IReadOnlyList<double> Rho => _rho;

    /// <summary>The names of all curves in the file that the logs came from.</summary>
    public IReadOnlyList<string> CurvesFound { get; init; } = [];

    /// <summary>What was assumed or changed on the way here.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The number of samples.</summary>
    public int Count => _depth.Length;

    /// <summary>The median distance between samples in m.</summary>
    public double Step =>
        Count < 2 ? 0 : MathNet.Numerics.Statistics.Statistics.Median(_depth.Zip(_depth.Skip(1), (a, b) => b - a));

    /// <summary>The rock at a sample, as read.</summary>
    public IsotropicRock this[int index] => new(_vp[index], _vs[index], _rho[index]);

    /// <summary>Whether a sample has all three logs, with values that a rock can have.</summary>
    public bool IsUsable(int index) => !double.IsNaN(_vp[index] + _vs[index] + _rho[index]) && !IsImpossible(index);

    /// <summary>Where a log has a value that no rock could give.</summary>
    public IReadOnlyList<DepthRange> SetAside()
    {
        List<DepthRange> ranges = [];
        foreach (int i in Enumerable.Range(0, Count).Where(IsImpossible))
        {
            if (i > 0 && IsImpossible(i - 1))
                ranges[^1] = ranges[^1] with { Bottom = _depth[i] };
            else
                ranges.Add(new(_depth[i], _depth[i]));
        }
        return ranges;
    }

    /// <summary>Each gap in the usable samples, from the last one above it to the first one below.</summary>
    public IReadOnlyList<DepthRange> Gaps()
    {
        int[] usable = [.. Enumerable.Range(0, Count).Where(IsUsable)];
        double step = Step;
        // Rows that are absent make a gap too, unless the whole table is unevenly spaced, as a blocked log is.
        bool even =
            5
                * Enumerable
                    .Range(1, Math.Max(Count - 1, 0))
                    .Count(i => Math.Abs(_depth[i] - _depth[i - 1] - step) > 0.1 * step)
            < Count;
        return
        [
            .. usable
                .Zip(usable.Skip(1))
                .Where(pair =>
                    pair.Second > pair.First + 1 || (even && _depth[pair.Second] - _depth[pair.First] > 3.5 * step)
                )
                .Select(pair => new DepthRange(_depth[pair.First], _depth[pair.Second])),
        ];
    }

    /// <summary>The indices of the usable samples; or, if there are not two, an error that says which log is missing.</summary>
    public int[] Usable()
    {
        int[] usable = [.. Enumerable.Range(0, Count).Where(IsUsable)];
        if (usable.Length > 1)
            return usable;
        string found = CurvesFound.Count > 0 ? $" Curves found: {Listed(CurvesFound, 60)}." : "";
        throw new AvoException(
            Printable(
                Name
                    + (
                        _vp.All(double.IsNaN)
                            ? $" has no P sonic log (Vp or DT).{found} If one of them is it, name it with --vp, or Vp in the well options."
                        : _vs.All(double.IsNaN)
                            ? $" has no shear log (Vs or DTS).{found} If one of them is it, name it with --vs, or Vs in the well options. Otherwise estimate Vs from Vp with --vp-vs RATIO, or with Well.withVpVs or Well.estimateVs."
                        : _rho.All(double.IsNaN)
                            ? $" has no density log.{found} If one of them is it, name it with --rho, or Rho in the well options. Otherwise estimate it with Well.estimateDensity."
                        : " has fewer than two depths at which vp, vs and density are all present and possible. Check the curves and their units."
                    )
            )
        );
    }

    /// <summary>The same well with some arrays replaced, and a note of why.</summary>
    public WellLog With(
        string? note,
        double[]? depth = null,
        double[]? vp = null,
        double[]? vs = null,
        double[]? rho = null
    ) =>
        new(Name, depth ?? _depth, vp ?? _vp, vs ?? _vs, rho ?? _rho)
        {
            CurvesFound = CurvesFound,
            Notes = note is null ? Notes : [.. Notes, note],
        };

    /// <summary>The same well with vs estimated from a constant vp/vs wherever it was not logged.</summary>
    public WellLog WithVpVs(double ratio)
    {
        Guard.Within(ratio, 1.16, 100, "vp/vs");
        return With(
            Invariant($"Where vs was not logged, it was estimated as vp/{ratio}."),
            vs: [.. _vs.Zip(_vp, (vs, vp) => double.IsNaN(vs) ? vp / ratio : vs)]
        );
    }

    /// <summary>The part between two depths in m.</summary>
    public WellLog Between(double top, double bottom)
    {
        var kept = Interpolation.FirstAtOrAbove(_depth, top)..Interpolation.FirstAtOrAbove(
            _depth,
            Math.BitIncrement(bottom)
        );
        return kept.Start.Value < kept.End.Value
            ? With(null, _depth[kept], _vp[kept], _vs[kept], _rho[kept])
            : throw new AvoException($"{Name} has no sample from {top} m to {bottom} m.");
    }

    /// <summary>The notes, then the samples set aside and the gaps.</summary>
    public IReadOnlyList<string> Remarks()
    {
        List<string> remarks = [.. Notes];
        if (SetAside() is { Count: > 0 } bad)
            remarks.Add(
                $"Set aside as impossible: {Counted(Enumerable.Range(0, Count).Count(IsImpossible), "sample")}, at {Listed(bad.Select(r => r.ToString()))}."
            );
        if (Gaps() is { Count: > 0 } gaps)
            remarks.Add(
                $"{Counted(gaps.Count, "gap")}, longest first: {Listed(gaps.OrderByDescending(g => g.Bottom - g.Top).Select(g => g.ToString()), 5)}."
            );
        return remarks;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        int[] usable = [.. Enumerable.Range(0, Count).Where(IsUsable)];
        string all = Count > 0 ? $" over {new DepthRange(_depth[0], _depth[^1])}" : "";
        string part = usable.Length > 0 ? $", over {new DepthRange(_depth[usable[0]], _depth[usable[^1]])}" : "";
        return WithNotes(
            Invariant($"Well {Name}: {Counted(Count, "sample")}{all}; {usable.Length} with vp, vs and density{part}"),
            Remarks()
        );
    }

    // Null values fail every comparison, so only what is present is judged.
    private bool IsImpossible(int i) =>
        _vp[i] is < 300 or > 9000
        || _vs[i] < 0
        || _vs[i] >= IsotropicRock.LargestVsVp * _vp[i]
        || _rho[i] is < 800 or > 6000;
}
