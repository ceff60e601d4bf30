using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>
/// A common-reflection-point gather (Biloti, 2001, chapter 5): the traces that reflect at or near one point of an
/// interface, each with its ray in a model and what its time is off by.
/// </summary>
internal sealed class CrpGather
{
    // In radians: rays leave the point at this step of angle, until a little beyond the widest that is wanted.
    private const double AngleStep = 0.01;
    private const double AngleMargin = 0.02;

    // Amplitudes do not resolve less than a Fresnel zone, so averaging over most of one costs nothing. The default
    // reach is this share of its radius, and takes in at least two bins on each side.
    private const double ShareOfFresnelRadius = 0.7;
    private const double LeastReachBins = 2.01;

    // A trace whose nearest ray reflects more than so many reaches from the point belongs to another branch.
    private const double FurthestReflection = 4;

    // Sources at the same x, to this many decimals of a m, share a fan of rays.
    private const int SourceDecimals = 3;

    private const double HalfWindowPeriods = 0.8;

    // Delays are smoothed by a Gaussian in offset, whose sd is the longest offset over this. They are fitted at so
    // many nodes in each sd, with their slopes lightly damped.
    private const int SdsInSpread = 5;
    private const int NodesInSd = 10;
    private const double SlopeDamping = 0.01;
    private const int AlignPasses = 4;

    // A delay is at most a period over this, which keeps it on the same lobe.
    private const int DelaysInPeriod = 3;

    private readonly PrestackLine _line;

    /// <summary>
    /// Takes the traces whose midpoints are within a distance in m of that of the ray through the point, and whose
    /// angles are below one in radians.
    /// </summary>
    public CrpGather(PrestackLine line, RayModel model, int reflector, double x, double? reach, double widest)
    {
        _line = line;
        var through = RaysThrough(model, reflector, x, widest);
        if (through.Count < 2)
            return;

        double fresnelRadius = line.FresnelRadius(through[0].Time);
        double within = reach ?? Math.Max(ShareOfFresnelRadius * fresnelRadius, LeastReachBins * line.Spacing);
        Dictionary<double, RayFan> fans = [];
        foreach (var (trace, aside) in TracesBeside(through, within))
        {
            double source = Math.Round(trace.Station.SourceX, SourceDecimals);
            if (!fans.ContainsKey(source))
                fans[source] = new(model, reflector, source, line.LongestOffset);

            Arrival[] rays = [.. LineRays.Find([fans[source]], trace.Station.ReceiverX)];
            if (rays.Length == 0)
                continue;

            var nearest = rays.MinBy(ray => Math.Abs(ray.X - x));
            bool isNear = Math.Abs(nearest.X - x) < FurthestReflection * within;
            if (isNear && nearest.Angle <= widest && HoldsWindow(trace, nearest.Time))
                Members.Add(new(trace, nearest, aside / within));
        }
    }

    public List<Member> Members { get; } = [];

    /// <summary>The samples on each side of a reflection that are used.</summary>
    public int HalfWindow => (int)Math.Ceiling(HalfWindowPeriods * _line.Period / _line.Time.Dt);

    /// <summary>The offset of a ray in m, without a sign.</summary>
    public static double Offset(Arrival ray) => Math.Abs(ray.ReceiverX - ray.SourceX);

    /// <summary>The multiple of a pulse that fits a window best.</summary>
    public static double Strength(double[] window, double[] pulse) =>
        Filtering.Dot(window, pulse) / Filtering.Dot(pulse, pulse);

    /// <summary>A member's samples around its reflection, corrected for spreading.</summary>
    public double[] Window(Member member, int half)
    {
        double centre = member.Ray.Time / _line.Time.Dt + member.Delay;
        return [.. Steps.EachWay(half).Select(j => member.Ray.Spreading * member.Trace.At(centre + j))];
    }

    /// <summary>
    /// Finds the delays that fit a pulse best. They change smoothly with offset and midpoint, so that they do not
    /// follow the noise.
    /// </summary>
    public void Align(Func<Member, double[]> pulse)
    {
        double offsetSd = Members.Select(member => Offset(member.Ray)).DefaultIfEmpty().Max() / SdsInSpread + 1;
        double longest = _line.Period / _line.Time.Dt / DelaysInPeriod;
        for (int pass = 0; pass < AlignPasses; pass++)
        {
            var measured = Members.ConvertAll(member => MeasureDelay(member, pulse(member)));
            foreach (var node in Members.GroupBy(member => Math.Round(NodesInSd * Offset(member.Ray) / offsetSd)))
            {
                var (delay, perAside) = LocalDelay(measured, node.Key / NodesInSd, offsetSd);
                foreach (var member in node)
                    member.Delay = Math.Clamp(delay + perAside * member.Aside, -longest, longest);
            }
        }
    }

    // The rays that reflect at the point, by increasing angle, for as long as their offset grows.
    private static List<Arrival> RaysThrough(RayModel model, int reflector, double x, double widest)
    {
        List<Arrival> rays = [];
        for (double angle = 0; angle < widest + AngleMargin; angle += AngleStep)
        {
            if (LineRays.Through(model, reflector, x, angle) is not { } ray)
                break;
            if (rays.Count > 0 && !(Offset(ray) > Offset(rays[^1])))
                break;
            rays.Add(ray);
        }
        return rays;
    }

    // The weighted least-squares plane of delay against offset and Aside, around an offset that is given in sd.
    private static (double Delay, double PerAside) LocalDelay(List<MeasuredDelay> measured, double centre, double sd)
    {
        const int Terms = 3;
        double[] normal = new double[Terms * Terms];
        double[] plane = new double[Terms];
        foreach (var one in measured)
        {
            double distance = one.Offset / sd - centre;
            double nearness = Math.Exp(-distance * distance / 2);
            double[] terms = [1, distance, one.Aside];
            TensorPrimitives.MultiplyAdd<double>(terms, nearness * one.WeightedDelay, plane, plane);
            for (int row = 0; row < Terms; row++)
            {
                for (int column = 0; column < Terms; column++)
                {
                    double damping = row == column && row > 0 ? SlopeDamping : 0;
                    normal[row * Terms + column] += nearness * one.Weight * (terms[row] * terms[column] + damping);
                }
            }
        }
        return SmallSystem.SolveDefinite(normal, plane) ? (plane[0], plane[2]) : (0, 0);
    }

    // The traces whose midpoints are within a distance of that of the point's own ray at their offset, each with how
    // far to one side it is in m. On a dip that midpoint drifts with offset.
    private IEnumerable<(LineTrace Trace, double Aside)> TracesBeside(List<Arrival> through, double within)
    {
        double[] offsets = [.. through.Select(Offset)];
        double[] midpoints = [.. through.Select(ray => (ray.SourceX + ray.ReceiverX) / 2)];
        double longest = Math.Min(offsets[^1], _line.LongestOffset + 1);
        double[] used = [.. midpoints.Take(Interpolation.FirstAtOrAbove(offsets, longest) + 1)];

        foreach (var trace in _line.Between(used.Min() - within - _line.Spacing, used.Max() + within + _line.Spacing))
        {
            double offset = 2.0 * Math.Abs(trace.Station.HalfOffset);
            double aside = trace.Station.Midpoint - Interpolation.Linear(offsets, midpoints, offset);
            if (offset > longest || Math.Abs(aside) > within)
                continue;
            yield return (trace, aside);
        }
    }

    private bool HoldsWindow(LineTrace trace, double time)
    {
        double sample = time / _line.Time.Dt;
        return sample > trace.From + HalfWindow && sample < trace.To - HalfWindow;
    }

    // A window that is late by δ more samples is strength × (pulse − δ × slope), to the first order.
    private MeasuredDelay MeasureDelay(Member member, double[] pulse)
    {
        double[] slope = new double[pulse.Length];
        for (int j = 1; j < pulse.Length - 1; j++)
            slope[j] = (pulse[j + 1] - pulse[j - 1]) / 2;

        double[] window = Window(member, HalfWindow);
        double strength = Strength(window, pulse);
        double weightedDelay = strength * (strength * member.Delay - Strength(window, slope));
        return new(Offset(member.Ray), member.Aside, Weight: strength * strength, weightedDelay);
    }

    /// <summary>A trace, its ray, and how far its midpoint is to one side, from −1 to 1.</summary>
    internal sealed record Member(LineTrace Trace, Arrival Ray, double Aside)
    {
        /// <summary>In samples after the ray's time.</summary>
        public double Delay { get; set; }
    }

    /// <summary>What one member says of its delay: a weight, and that times the delay in samples.</summary>
    private readonly record struct MeasuredDelay(double Offset, double Aside, double Weight, double WeightedDelay);
}
