using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>
/// First arrivals of down-going rays in the smoothed model. They are traced from a few places on the surface, and interpolated between those at
/// equal distances from the source, where they change slowly.
/// </summary>
internal sealed class TravelTimes
{
    /// <summary>The fields of a table: time in samples, the ray's angle from the vertical, ∫ v ds, √Q, and the cosine at the surface over √Q.</summary>
    public const int Time = 0,
        Angle = 1,
        Sigma = 2,
        Root = 3,
        Lean = 4;

    private const int SourceEvery = 4,
        RayCount = 121;
    private const float Flattest = 0.17f,
        NoRay = 100;
    private readonly ConcurrentDictionary<int, Lazy<float[]>> _sources = [];
    private readonly MigrationPlan _plan;
    private readonly float[] _slowness;
    private readonly double _left;
    private readonly int _nodes;

    public TravelTimes(MigrationPlan plan, RayModel model)
    {
        int margin = 2 * plan.HalfRows + 2 * SourceEvery,
            fine = plan.Levels * MigrationPlan.Coarsening;
        (_plan, _left, _nodes) = (
            plan,
            plan.X(0) - margin * plan.Step,
            (int)((plan.X(plan.Columns) - plan.X(0)) / plan.Step) + 2 * margin
        );
        // Slowness is kept at every half step of the rays, depth after depth.
        _slowness = new float[2 * plan.Levels * _nodes];
        double[] column = new double[fine],
            row = new double[_nodes];
        for (int i = 0; i < _nodes; i++)
        {
            for (int k = 0; k < fine; k++)
                column[k] =
                    1
                    / Guard.Positive(
                        model.VelocityAt(_left + i * plan.Step, k * plan.Dz),
                        "The model's velocity",
                        "m/s"
                    );
            double[] smooth = Filtering.Smooth(column, plan.Smoothing / plan.Dz);
            for (int half = 0; half < 2 * plan.Levels; half++)
                _slowness[half * _nodes + i] = (float)smooth[half * MigrationPlan.Coarsening / 2];
        }
        for (int first = 0; first < _slowness.Length; first += _nodes)
        {
            TensorPrimitives.ConvertChecked<float, double>(_slowness.AsSpan(first, _nodes), row);
            TensorPrimitives.ConvertChecked<double, float>(
                Filtering.Smooth(row, plan.Smoothing / plan.Step),
                _slowness.AsSpan(first, _nodes)
            );
        }
    }

    /// <summary>Fills the table of an image column: for each field, a row of levels for each source, from the right of the column to its left.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Fill(double x, Span<float> table)
    {
        int levels = _plan.Levels,
            stride = Floats.Whole(levels);
        table.Clear();
        for (int row = 0; row < _plan.Rows; row++)
        {
            double place = (x - (row - _plan.HalfRows) * _plan.Step - _left) / (SourceEvery * _plan.Step);
            float[] before = From((int)place),
                after = From((int)place + 1);
            for (int field = 0; field < _plan.Fields; field++)
            {
                int at = field * _plan.Rows + row;
                TensorPrimitives.Lerp(
                    before.AsSpan(at * levels, levels),
                    after.AsSpan(at * levels, levels),
                    (float)(place - (int)place),
                    table.Slice(at * stride, levels)
                );
            }
        }
    }

    /// <summary>Lets go of the sources that no column from this x on needs.</summary>
    public void Forget(double x)
    {
        foreach (
            int source in _sources.Keys.Where(source =>
                _left + (source + 2) * SourceEvery * _plan.Step < x - _plan.HalfRows * _plan.Step
            )
        )
            _sources.TryRemove(source, out _);
    }

    private float[] From(int source) =>
        _sources.GetOrAdd(source, static (source, self) => new(() => self.Trace(source * SourceEvery)), this).Value;

    // x is in nodes of the slowness grid. Depth is the variable of integration, so all rays reach each level together.
    [MethodImpl(AggressiveOptimization)]
    private float[] Trace(int source)
    {
        const double Fan = 80 * Math.PI / 180,
            Apart = 2 * Fan / (RayCount - 1);
        int levels = _plan.Levels,
            rows = _plan.Rows;
        float[] table = new float[_plan.Fields * rows * levels];
        double dz = _plan.Dz * MigrationPlan.Coarsening,
            step = _plan.Step,
            surface = _slowness[source],
            rate = 1 / _plan.Dt;
        var rays = new (double X, double P, double T, double Sigma, double Angle, double Cos)[RayCount];
        for (int i = 0; i < RayCount; i++)
            rays[i] = (source, surface * Math.Sin(i * Apart - Fan), 0, 0, 0, Math.Cos(i * Apart - Fan));
        table.AsSpan(0, rows * levels).Fill(float.PositiveInfinity);
        for (int level = 1; level < levels; level++)
        {
            foreach (ref var ray in rays.AsSpan())
            {
                if (double.IsNaN(ray.X))
                    continue;
                var (s, sx, pz) = Medium(2 * level - 2, ray.X, ray.P);
                double p = ray.P + dz / 2 * s * sx / pz;
                (s, sx, pz) = Medium(2 * level - 1, ray.X + dz / 2 * ray.P / pz / step, p);
                (ray.X, ray.P, ray.T, ray.Sigma) = (
                    ray.X + dz * p / pz / step,
                    ray.P + dz * s * sx / pz,
                    ray.T + dz * s * s / pz,
                    ray.Sigma + dz / pz
                );
                ray.Angle = MathF.Asin((float)(ray.P / Medium(2 * level, ray.X, 0).S));
            }
            for (int i = 1; i < RayCount; i++)
            {
                var (a, b) = (rays[i - 1], rays[i]);
                if (double.IsNaN(a.Angle + b.Angle))
                    continue;
                double width = b.X - a.X,
                    shift = _plan.HalfRows - source;
                for (
                    int row = Math.Max((int)Math.Ceiling(double.MinNative(a.X, b.X) + shift), 0);
                    row < rows && row <= double.MaxNative(a.X, b.X) + shift;
                    row++
                )
                {
                    double f = (row - shift - a.X) / width,
                        time =
                            rate
                            * (
                                a.T
                                + f * f * (3 - 2 * f) * (b.T - a.T)
                                + f * (1 - f) * width * step * ((1 - f) * a.P - f * b.P)
                            );
                    int at = row * levels + level;
                    if (!(time < table[at]))
                        continue;
                    (table[at], table[Angle * rows * levels + at]) = (
                        (float)time,
                        (float)double.Lerp(a.Angle, b.Angle, f)
                    );
                    if (!_plan.Options.Weighted)
                        continue;
                    float root = (float)
                        Math.Sqrt(
                            Math.Max(
                                Math.Abs(width) * step / Apart * Math.Cos(table[Angle * rows * levels + at]),
                                level * dz / 10
                            ) / surface
                        );
                    (
                        table[Sigma * rows * levels + at],
                        table[Root * rows * levels + at],
                        table[Lean * rows * levels + at]
                    ) = ((float)double.Lerp(a.Sigma, b.Sigma, f), root, (float)double.Lerp(a.Cos, b.Cos, f) / root);
                }
            }
        }
        // Where no ray came, an impossible angle mutes the point. Its time only has to be smooth.
        for (int row = 0; row < rows; row++)
        {
            for (int level = levels - 1, at = row * levels + level; level >= 0; level--, at--)
            {
                if (float.IsInfinity(table[at]))
                    (table[at], table[Angle * rows * levels + at]) = (
                        level + 1 < levels
                            ? table[at + 1]
                            : (float)(rate * surface * double.Hypot((row - _plan.HalfRows) * step, level * dz)),
                        NoRay
                    );
            }
        }
        return table;
    }

    // Slowness, its slope along x, and the vertical slowness of a ray; NaN off the grid or for a ray that is about to turn.
    [MethodImpl(AggressiveInlining)]
    private (double S, double Slope, double Vertical) Medium(int half, double x, double p)
    {
        if (!(x >= 1 && x < _nodes - 2))
            return (double.NaN, double.NaN, double.NaN);
        int node = (int)x,
            at = half * _nodes + node;
        double f = x - node,
            s = _slowness[at] + f * (_slowness[at + 1] - _slowness[at]),
            vertical = Math.Sqrt(s * s - p * p);
        return (
            s,
            ((1 - f) * (_slowness[at + 1] - _slowness[at - 1]) + f * (_slowness[at + 2] - _slowness[at]))
                * (0.5 / _plan.Step),
            vertical > Flattest * s ? vertical : double.NaN
        );
    }
}
