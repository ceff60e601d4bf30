using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>One minimum of the exact fit.</summary>
internal sealed record TiMinimum(TiPicks Problem, Minimum Minimum)
{
    public Vector3D Axis => Problem.Axis(Minimum.X);

    public bool IsFast => Minimum.X[1] < 0;
}

/// <summary>Finds the minima of the exact fit from many axes, and the noise of the picks from the residuals of the best.</summary>
internal sealed class TiSearch
{
    private readonly IReadOnlyList<VspPick> _picks;
    private readonly double _reference;
    private readonly double? _vsVp;
    private readonly Vector3D? _planeNormal;
    private (double Slowness, double Angle)[] _variances;

    public TiSearch(WalkawayPicks data, WalkawayOptions options)
    {
        var normal = Vector3D.Toward(Math.PI / 2, data.Lines[0] + Math.PI / 2);
        (_planeNormal, _vsVp) = (data.Lines.Count == 1 ? normal : null, options.CheckedVsVp);
        _picks = _planeNormal is null
            ? data.Picks
            : new WalkawayPicks(
                data.Picks.Select(pick =>
                    pick with
                    {
                        Polarization = pick.Polarization + -pick.Polarization.Dot(normal) * normal,
                    }
                )
            ).Picks;
        _reference = VspEquation.ReferenceVelocity(_picks);
        _variances =
        [
            .. _picks.Select(pick =>
                (Math.Pow(0.01 * pick.Polarization.Z / _reference, 2), Math.Pow(double.DegreesToRadians(0.5), 2))
            ),
        ];

        double ratio = _vsVp ?? TiPicks.UsualVsVp;
        var starts = _planeNormal is null
            ? AxisScan.OverHemisphere(_picks, _reference, ratio).Take(10)
            : Enumerable
                .Range(0, 12)
                .Select(i =>
                    AxisScan.At(Vector3D.Toward((i + 0.5) * Math.PI / 12, data.Lines[0]), _picks, _reference, ratio)
                );
        Minima = Distinct(starts.Select(scan => Descend(scan.Axis, scan.Speed, scan.Epsilon, scan.Delta, ratio, 15)));
        // The noise and the rock each need the other. With clean picks the prior of vs/vp fades as the noise does.
        for (int pass = 0; pass < 6; pass++)
        {
            double before = _variances.Sum(variance => variance.Angle + variance.Slowness * _reference * _reference);
            EstimateNoise(Minima[0]);
            Minima = Distinct(
                Minima.Select(found =>
                    found.Minimum.X is var x ? Descend(found.Axis, x[0], x[1], x[2], found.Problem.VsVp(x), 60) : found
                )
            );
            if (
                pass > 0
                && _variances.Sum(variance => variance.Angle + variance.Slowness * _reference * _reference)
                    > 0.5 * before
            )
                break;
        }
    }

    /// <summary>The distinct minima, best first.</summary>
    public List<TiMinimum> Minima { get; }

    /// <summary>The relative sd of slowness, and the sd of polarization in radians, of each kind of wave.</summary>
    public Dictionary<VspWave, (double Slowness, double Angle)> Noise { get; } = [];

    public IReadOnlyList<VspPick> Picks => _picks;

    public double Reference => _reference;

    /// <summary>The χ² of the best isotropic rock.</summary>
    public double IsotropicCost()
    {
        double[] start =
        [
            .. Minima[0]
                .Minimum.X.Select(
                    (value, i) =>
                        i == 0 ? 1
                        : i < 3 ? 0
                        : value
                ),
        ];
        return Marquardt.Minimize(Minima[0].Problem, start, [0.3, .. start[1..]], [3, .. start[1..]], 20).Cost;
    }

    private static List<TiMinimum> Distinct(IEnumerable<TiMinimum> found) =>
        found
            .OrderBy(one => one.Minimum.Cost)
            .Aggregate(new List<TiMinimum>(), (kept, one) =>
                kept.Exists(better => Math.Abs(better.Axis.Dot(one.Axis)) > 0.998)
                || (kept.Count > 0 && !double.IsFinite(one.Minimum.Cost))
                    ? kept
                    : [.. kept, one]
            );

    private TiMinimum Descend(Vector3D axis, double speed, double epsilon, double delta, double vsVp, int iterations)
    {
        Vector3D[] turns = _planeNormal is { } normal ? [normal.Cross(axis)] : [axis.Turns().Down, axis.Turns().Round];
        var problem = new TiPicks(_picks, _reference, axis, turns, _vsVp) { Variances = _variances };
        double[] With(double turn, double ratio, params double[] rock) =>
            [.. rock, .. turns.Select(_ => turn), .. _vsVp is null ? [ratio] : Array.Empty<double>()];
        double least = -0.45 * (1 - vsVp * vsVp);
        return new(
            problem,
            Marquardt.Minimize(
                problem,
                With(0, vsVp, speed, Math.Max(epsilon, least), Math.Max(delta, least)),
                With(-3, 0.1, 0.3, -0.45, -0.5),
                With(3, 0.85, 3, 2, 2),
                iterations
            )
        );
    }

    // Steep picks feel only the error of slowness, and flat ones only that of polarization, which tells the two apart.
    private void EstimateNoise(TiMinimum best)
    {
        var rock = best.Problem.Rock(best.Minimum.X);
        var nearest = Enumerable.Range(0, _picks.Count).Select(i => best.Problem.Nearest(rock, i)).ToArray();
        double inflation = (double)_picks.Count / (_picks.Count - best.Minimum.X.Length);
        foreach (var wave in _picks.Select(pick => pick.Wave).Distinct())
        {
            var own = nearest.Where((_, i) => _picks[i].Wave == wave).ToArray();
            own = own.Length < 20 ? nearest : own;
            (double Ratio, double Variance, double Score) Fit(double ratio)
            {
                double[] shapes = Array.ConvertAll(own, one => one.P3 * one.P3 + ratio * ratio * one.Steepness);
                double variance = Math.Max(
                    own.Select((one, i) => one.Miss * one.Miss / shapes[i]).Average() * inflation,
                    1e-16
                );
                // A weak pull towards 1 rad to a relative error of 1 decides where the picks do not.
                return (
                    ratio,
                    variance,
                    own.Length * Math.Log(variance) + shapes.Sum(Math.Log) + Math.Pow(Math.Log(ratio), 2)
                );
            }
            var (found, size, _) = Enumerable
                .Range(-12, 25)
                .Select(i => Fit(Math.Exp(i / 4.0)))
                .MinBy(fit => fit.Score);
            Noise[wave] = (Math.Sqrt(size), found * Math.Sqrt(size));
        }
        _variances =
        [
            .. _picks.Select(
                (pick, i) =>
                    (Math.Pow(Noise[pick.Wave].Slowness * nearest[i].P3, 2), Math.Pow(Noise[pick.Wave].Angle, 2))
            ),
        ];
    }
}
