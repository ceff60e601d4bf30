using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>The traces that reflect at or near one point of an interface, each with its ray in a model and what its time is off by.</summary>
internal sealed class CrpGather
{
    private readonly PrestackLine _line;

    /// <summary>Takes the traces whose midpoints are within a distance in m of that of the ray through the point, and whose angles are below one in radians.</summary>
    public CrpGather(PrestackLine line, RayModel model, int reflector, double x, double? reach, double widest)
    {
        _line = line;
        List<Arrival> through = [];
        for (
            double angle = 0;
            angle < widest + 0.02
                && LineRays.Through(model, reflector, x, angle) is { } ray
                && (through.Count == 0 || Offset(ray) > Offset(through[^1]));
            angle += 0.01
        )
            through.Add(ray);
        if (through.Count < 2)
            return;
        double[] offsets = [.. through.Select(Offset)],
            midpoints = [.. through.Select(ray => (ray.SourceX + ray.ReceiverX) / 2)];
        // Amplitudes do not resolve less than a Fresnel zone, so averaging over most of one costs nothing.
        double within = reach ?? Math.Max(0.7 * line.FresnelRadius(through[0].Time), 2.01 * line.Spacing),
            farthest = Math.Min(offsets[^1], line.LongestOffset + 1);
        var (fans, used) = (
            new Dictionary<double, RayFan>(),
            midpoints.Take(Interpolation.FirstAtOrAbove(offsets, farthest) + 1).ToArray()
        );
        foreach (var trace in line.Between(used.Min() - within - line.Spacing, used.Max() + within + line.Spacing))
        {
            double half = Math.Abs(trace.Station.HalfOffset),
                aside = trace.Station.Midpoint - Interpolation.Linear(offsets, midpoints, 2 * half),
                source = Math.Round(trace.Station.Midpoint - trace.Station.HalfOffset, 3);
            if (2 * half > farthest || Math.Abs(aside) > within)
                continue;
            var fan = fans.TryGetValue(source, out var known)
                ? known
                : fans[source] = new(model, reflector, source, line.LongestOffset);
            if (
                LineRays.Find([fan], trace.Station.Midpoint + trace.Station.HalfOffset) is [_, ..] rays
                && rays.MinBy(ray => Math.Abs(ray.X - x)) is var nearest
                && Math.Abs(nearest.X - x) < 4 * within
                && nearest.Angle <= widest
                && nearest.Time / line.Time.Dt is var sample
                && sample > trace.From + HalfWindow
                && sample < trace.To - HalfWindow
            )
                Members.Add(new(trace, nearest, aside / within));
        }
    }

    public List<Member> Members { get; } = [];

    /// <summary>The samples on each side of a reflection that are used.</summary>
    public int HalfWindow => (int)Math.Ceiling(0.8 * _line.Period / _line.Time.Dt);

    public static double Offset(Arrival ray) => Math.Abs(ray.ReceiverX - ray.SourceX);

    /// <summary>A member's samples around its reflection, corrected for spreading.</summary>
    public double[] Window(Member member, int half) =>
        [
            .. Enumerable
                .Range(-half, 2 * half + 1)
                .Select(j =>
                    member.Ray.Spreading * member.Trace.At(member.Ray.Time / _line.Time.Dt + member.Delay + j)
                ),
        ];

    /// <summary>Finds the delays that fit a pulse best. They change smoothly with offset and midpoint, so that they do not follow the noise.</summary>
    public void Align(Func<Member, double[]> pulse)
    {
        double span = Members.Select(member => Offset(member.Ray)).DefaultIfEmpty().Max() / 5 + 1;
        for (int pass = 0; pass < 4; pass++)
        {
            var fits = Members.ConvertAll(member =>
            {
                double[] window = Window(member, HalfWindow),
                    shape = pulse(member),
                    slope =

                    [
                        .. shape.Select(
                            (_, j) => j == 0 || j == shape.Length - 1 ? 0 : (shape[j + 1] - shape[j - 1]) / 2
                        ),
                    ];
                double strength = Filtering.Dot(window, shape) / Filtering.Dot(shape, shape);
                return (
                    Offset: Offset(member.Ray),
                    member.Aside,
                    Weight: strength * strength,
                    Pull: strength
                        * (strength * member.Delay - Filtering.Dot(window, slope) / Filtering.Dot(slope, slope))
                );
            });
            var local = fits.Select(fit => Math.Round(10 * fit.Offset / span))
                .Distinct()
                .ToDictionary(
                    key => key,
                    key =>
                    {
                        double[] normal = new double[9],
                            right = new double[3];
                        foreach (var fit in fits)
                        {
                            double[] terms = [1, fit.Offset / span - key / 10, fit.Aside];
                            double near = Math.Exp(-terms[1] * terms[1] / 2);
                            TensorPrimitives.MultiplyAdd<double>(terms, near * fit.Pull, right, right);
                            for (int k = 0; k < 9; k++)
                                normal[k] +=
                                    near * fit.Weight * (terms[k / 3] * terms[k % 3] + (k is 4 or 8 ? 0.01 : 0));
                        }
                        return SmallSystem.SolveDefinite(normal, right) ? right : new double[3];
                    }
                );
            double most = _line.Period / _line.Time.Dt / 3;
            foreach (var member in Members)
                member.Delay = local[Math.Round(10 * Offset(member.Ray) / span)] is var line
                    ? Math.Clamp(line[0] + line[2] * member.Aside, -most, most)
                    : 0;
        }
    }

    /// <summary>A trace, its ray, and how far its midpoint is to one side, from −1 to 1.</summary>
    internal sealed record Member(LineTrace Trace, Arrival Ray, double Aside)
    {
        /// <summary>In samples after the ray's time.</summary>
        public double Delay { get; set; }
    }
}
