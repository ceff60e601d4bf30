using Avo.Core.Numerics;

namespace Avo.Core.Signal;

// A well's curves, by name.
public sealed partial class WellLog
{
    /// <summary>The name under which the P velocity is a curve, in m/s.</summary>
    public const string VpName = "VP";

    /// <summary>The name under which the S velocity is a curve, in m/s.</summary>
    public const string VsName = "VS";

    /// <summary>The name under which the density is a curve, in kg/m³.</summary>
    public const string RhoName = "RHOB";

    /// <summary>The curves besides depth, vp, vs and density, in their own units.</summary>
    public IReadOnlyList<LogCurve> Curves
    {
        get;
        init
        {
            foreach (var curve in value)
                Guard.Length(curve.Values.Count, Count, $"The curve {Quoted(curve.Name)}");
            field = value;
        }
    } = [];

    /// <summary>Whether a name is VP, VS or RHOB, in any case.</summary>
    public static bool IsElastic(string name) => name.ToUpperInvariant() is VpName or VsName or RhoName;

    /// <summary>VP, VS and RHOB in SI, then the other curves.</summary>
    public IReadOnlyList<LogCurve> AllCurves() =>
        [new(VpName, "m/s", _vp), new(VsName, "m/s", _vs), new(RhoName, "kg/m3", _rho), .. Curves];

    /// <summary>The curve of a name, in any case; null if there is none.</summary>
    public LogCurve? FindCurve(string name) =>
        AllCurves().Where(curve => SameName(curve.Name, name)).OrderBy(curve => curve.Name != name).FirstOrDefault();

    /// <summary>The curve of a name, in any case; or an error that lists the names.</summary>
    public LogCurve Curve(string name) =>
        FindCurve(name)
        ?? throw new AvoException(
            Printable(
                $"{Name} has no curve {Quoted(name)}. It has: {Listed(AllCurves().Select(c => c.Name), most: 60)}."
            )
        );

    /// <summary>A copy of the well with a curve added, or put in the place of that of its name.</summary>
    /// <remarks>VP, VS and RHOB set the elastic logs, and must be in m/s and kg/m3.</remarks>
    public WellLog WithCurve(LogCurve curve)
    {
        if (string.IsNullOrWhiteSpace(curve.Name))
            throw new AvoException("A curve needs a name.");
        Guard.Length(curve.Values.Count, Count, $"The curve {Quoted(curve.Name)}");
        if (IsElastic(curve.Name))
            return WithElastic(curve);

        var old = FindCurve(curve.Name);
        return WithCurves(old is null ? [.. Curves, curve] : [.. Curves.Select(c => c == old ? curve : c)]);
    }

    /// <summary>A copy of the well without a curve.</summary>
    public WellLog WithoutCurve(string name)
    {
        if (IsElastic(name))
            throw new AvoException($"A well always has {name}. To empty it, set it to NaN.");
        var dropped = Curve(name);
        return WithCurves([.. Curves.Where(curve => curve != dropped)]);
    }

    /// <summary>
    /// A formula's value at each sample, given a function from the name of a curve to its value there. It is NaN
    /// wherever a value that the formula asks for is.
    /// </summary>
    public double[] Computed(Func<Func<string, double>, double> formula)
    {
        var asked = new Dictionary<string, IReadOnlyList<double>>(StringComparer.Ordinal);

        double AtSample(int i)
        {
            bool metNull = false;
            double result = formula(name =>
            {
                if (!asked.TryGetValue(name, out var values))
                    asked[name] = values = Curve(name).Values;
                metNull |= double.IsNaN(values[i]);
                return values[i];
            });
            return metNull ? double.NaN : result;
        }

        return [.. Enumerable.Range(0, Count).Select(AtSample)];
    }

    private static bool SameName(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private WellLog WithCurves(LogCurve[] curves) => new(this, _depth, _vp, _vs, _rho) { Curves = curves };

    private WellLog WithElastic(LogCurve curve)
    {
        var old = Curve(curve.Name);
        if (!SameName(curve.Unit, old.Unit))
            throw new AvoException($"{old.Name} must be given in {old.Unit}, not in {Quoted(curve.Unit)}.");

        double[]? For(string name) => old.Name == name ? [.. curve.Values] : null;
        return With($"{old.Name} was replaced.", vp: For(VpName), vs: For(VsName), rho: For(RhoName));
    }

    private LogCurve[] CurvesAt(double[] depth)
    {
        double widestStep = IsEvenlySpaced() ? LeastStepsInGap * Step : double.PositiveInfinity;
        return [.. Curves.Select(curve => curve.Resampled(_depth, depth, widestStep))];
    }
}
