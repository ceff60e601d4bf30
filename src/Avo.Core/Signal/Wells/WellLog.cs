using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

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
    /// <summary>In m: a sample on an edge must fall the same way whether it was read in metres or in feet.</summary>
    internal const double DepthRounding = 1e-7;

    // Beyond these, in m/s and kg/m³, a value is a tool's failure or a null, and no rock.
    private const double LeastVp = 300;
    private const double MostVp = 9000;
    private const double LeastDensity = 800;
    private const double MostDensity = 6000;

    // Just above √(4/3), where the bulk modulus is zero; and softer than any mud.
    private const double LeastVpVs = 1.16;
    private const double MostVpVs = 100;

    // A log is evenly spaced if under one step in five is over a tenth off the usual one.
    private const double StepTolerance = 0.1;
    private const int StepsPerOddStep = 5;

    // In such a log, three or more absent rows make a gap.
    private const double LeastStepsInGap = 3.5;

    private readonly double[] _depth;
    private readonly double[] _vp;
    private readonly double[] _vs;
    private readonly double[] _rho;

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
        Name = name;
        _depth = depth;
        _vp = vp;
        _vs = vs;
        _rho = rho;
        LoggedTo = depth.LastOrDefault();
    }

    /// <summary>The name of the well.</summary>
    public string Name { get; }

    /// <summary>Depths in m.</summary>
    public IReadOnlyList<double> Depth => _depth;

    /// <summary>What the depths are: MD, unless the file or the user says otherwise.</summary>
    public DepthKind DepthKind
    {
        get;
        init => field = value.Downwards();
    }

    /// <summary>The height in m above sea level from which MD and TVD count; null if it is not known.</summary>
    public double? Kb { get; init; }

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
    public double Step => Count < 2 ? 0 : Steps().Median();

    /// <summary>The last depth in m of the logs as they were read, before any part was cut from them.</summary>
    internal double LoggedTo { get; private init; }

    internal DepthFrame Frame => new("the logs", DepthKind, Kb);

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
        int[] usable = UsableSamples();
        double step = Step;
        // Rows that are absent make a gap too, unless the whole table is unevenly spaced, as a blocked log is.
        int oddSteps = Steps().Count(distance => Math.Abs(distance - step) > StepTolerance * step);
        bool isEven = StepsPerOddStep * oddSteps < Count;

        List<DepthRange> gaps = [];
        foreach (var (above, below) in usable.Zip(usable.Skip(1)))
        {
            bool hasNulls = below > above + 1;
            bool lacksRows = isEven && _depth[below] - _depth[above] > LeastStepsInGap * step;
            if (hasNulls || lacksRows)
                gaps.Add(new(_depth[above], _depth[below]));
        }
        return gaps;
    }

    /// <summary>
    /// The indices of the usable samples; or, if there are not two, an error that says which log is missing.
    /// </summary>
    public int[] Usable()
    {
        int[] usable = UsableSamples();
        return usable.Length > 1 ? usable : throw new AvoException(Printable($"{Name} {WhatIsMissing()}"));
    }

    /// <summary>A copy of the well with some arrays replaced, and a note of why.</summary>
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
            DepthKind = DepthKind,
            Kb = Kb,
            LoggedTo = LoggedTo,
            Notes = note is null ? Notes : [.. Notes, note],
        };

    /// <summary>A copy of the well whose MD and TVD count from a height in m above sea level.</summary>
    public WellLog WithKb(double kb)
    {
        Guard.Finite(kb, "The height of the datum");
        return Against(
            DepthKind,
            _depth,
            kb,
            [Invariant($"The rig's datum is {kb:0.##} m above sea level, as given.")]
        );
    }

    /// <summary>The well against MD, TVD or TVDSS. With no path it is taken to be vertical.</summary>
    public WellLog ConvertedTo(DepthKind kind, WellPath? path)
    {
        if (kind == DepthKind)
            return this;
        if (DepthKind == DepthKind.Measured && path is not null)
            return path.ToVertical(this).ConvertedTo(kind, path: null);

        List<string> notes = [.. path?.Notes ?? []];
        DepthConversion.NoteMissingPath(path, notes, DepthKind, kind);
        DepthFrame wanted = new("the result", kind.Downwards(), Kb: null);
        double[] depth = DepthConversion.Convert(_depth, Frame, wanted, path, notes);
        return Against(kind, depth, Kb ?? path?.Kb, notes);
    }

    /// <summary>A copy of the well with vs estimated from a constant vp/vs wherever it was not logged.</summary>
    public WellLog WithVpVs(double ratio)
    {
        Guard.Within(ratio, LeastVpVs, MostVpVs, "vp/vs");
        return With(
            Invariant($"Where vs was not logged, it was estimated as vp/{ratio}."),
            vs: FilledFromVp(_vs, vp => vp / ratio)
        );
    }

    /// <summary>The part between two depths in m.</summary>
    public WellLog Between(double top, double bottom)
    {
        int first = Interpolation.FirstAtOrAbove(_depth, top);
        int end = Interpolation.FirstAtOrAbove(_depth, Math.BitIncrement(bottom));
        if (first >= end)
            throw new AvoException($"{Name} has no sample from {top} m to {bottom} m.");
        return With(null, _depth[first..end], _vp[first..end], _vs[first..end], _rho[first..end]);
    }

    /// <summary>The well's notes, then the samples set aside and the gaps.</summary>
    public IReadOnlyList<string> Remarks()
    {
        List<string> remarks = [.. Notes];
        if (SetAside() is { Count: > 0 } ranges)
        {
            int samples = Enumerable.Range(0, Count).Count(IsImpossible);
            string places = Listed(ranges.Select(range => range.ToString()));
            remarks.Add($"Set aside as impossible: {Counted(samples, "sample")}, at {places}.");
        }
        if (Gaps() is { Count: > 0 } gaps)
        {
            var longestFirst = gaps.OrderByDescending(gap => gap.Bottom - gap.Top).Select(gap => gap.ToString());
            remarks.Add($"{Counted(gaps.Count, "gap")}, longest first: {Listed(longestFirst, most: 5)}.");
        }
        return remarks;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        int[] usable = UsableSamples();
        string all = Count > 0 ? $" over {new DepthRange(_depth[0], _depth[^1])}" : "";
        string part = usable.Length > 0 ? $", over {new DepthRange(_depth[usable[0]], _depth[usable[^1]])}" : "";
        return WithNotes(
            Invariant($"Well {Name}: {Counted(Count, "sample")}{all}; {usable.Length} with vp, vs and density{part}"),
            Remarks()
        );
    }

    /// <summary>One of the well's logs, with its nulls estimated from vp, except at samples set aside.</summary>
    internal double[] FilledFromVp(IReadOnlyList<double> log, Func<double, double> estimate) =>
        [.. log.Select((value, i) => double.IsNaN(value) && !IsImpossible(i) ? estimate(_vp[i]) : value)];

    /// <summary>The same samples against other depths in m, with more notes.</summary>
    internal WellLog Against(DepthKind kind, double[] depth, double? kb, IEnumerable<string> notes) =>
        new(Name, depth, _vp, _vs, _rho)
        {
            CurvesFound = CurvesFound,
            DepthKind = kind,
            Kb = kb,
            LoggedTo = LoggedTo,
            Notes = [.. Notes, .. notes.Except(Notes, StringComparer.Ordinal)],
        };

    private int[] UsableSamples() => [.. Enumerable.Range(0, Count).Where(IsUsable)];

    private IEnumerable<double> Steps() => _depth.Zip(_depth.Skip(1), (above, below) => below - above);

    private string WhatIsMissing()
    {
        string found = CurvesFound.Count > 0 ? $" Curves found: {Listed(CurvesFound, most: 60)}." : "";
        string Advice(string option, string property) =>
            $"{found} If one of them is it, name it with {option}, or {property} in the well options.";

        if (_vp.All(double.IsNaN))
            return $"has no P sonic log (Vp or DT).{Advice("--vp", "Vp")}";
        if (_vs.All(double.IsNaN))
            return $"has no shear log (Vs or DTS).{Advice("--vs", "Vs")} "
                + "Otherwise estimate Vs from Vp with --vp-vs RATIO, or with Well.withVpVs or Well.estimateVs.";
        if (_rho.All(double.IsNaN))
            return $"has no density log.{Advice("--rho", "Rho")} Otherwise estimate it with Well.estimateDensity.";
        return "has fewer than two depths at which vp, vs and density are all present and possible. "
            + "Check the curves and their units.";
    }

    // Null values fail every comparison, so only what is present is judged.
    private bool IsImpossible(int i) =>
        _vp[i] is < LeastVp or > MostVp
        || _vs[i] < 0
        || _vs[i] >= IsotropicRock.LargestVsVp * _vp[i]
        || _rho[i] is < LeastDensity or > MostDensity;
}
