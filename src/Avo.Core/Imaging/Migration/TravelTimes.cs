using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>
/// First arrivals of down-going rays in the smoothed model. They are traced from a few places on the surface, and
/// interpolated between those at equal distances from the source, where they change slowly.
/// </summary>
/// <remarks>
/// A table holds fields; a field holds a row for each horizontal distance from source to image point; and a row holds a
/// value for each level of depth.
/// </remarks>
internal sealed class TravelTimes
{
    /// <summary>The field of the one-way time in samples.</summary>
    public const int Time = 0;

    /// <summary>The field of the ray's angle from the vertical in radians.</summary>
    public const int Angle = 1;

    /// <summary>The field of σ = ∫ v ds in m²/s, the spreading out of the plane.</summary>
    public const int Sigma = 2;

    /// <summary>The field of √Q, where Q in m²/s is the spreading in the plane.</summary>
    public const int RootQ = 3;

    /// <summary>The field of the ray's cosine at the surface over √Q.</summary>
    public const int CosOverRootQ = 4;

    // Rays are traced from every so many nodes of the slowness grid, in a fan to 80° on each side.
    private const int SourceEvery = 4;
    private const int RayCount = 121;
    private const double WidestRay = 80 * Math.PI / 180;
    private const double RaysApart = 2 * WidestRay / (RayCount - 1);

    // Where no ray came, this impossible angle mutes the point.
    private const float NoRay = 100;

    // At a caustic Q would vanish, so a ray tube is taken to be at least the depth over this wide for each radian.
    private const double MostFocusing = 10;

    private readonly ConcurrentDictionary<int, Lazy<float[]>> _sources = [];
    private readonly MigrationPlan _plan;
    private readonly SlownessGrid _grid;

    public TravelTimes(MigrationPlan plan, RayModel model)
    {
        _plan = plan;
        _grid = new(plan, model, margin: 2 * plan.HalfRows + 2 * SourceEvery);
    }

    private double LevelsApart => _plan.Dz * MigrationPlan.Coarsening;

    private int FieldSize => _plan.Rows * _plan.Levels;

    /// <summary>
    /// Fills the table of the image column at an x in m. Its rows are for sources from the right of the column to its
    /// left, and each is padded to whole vectors.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Fill(double x, Span<float> table)
    {
        int levels = _plan.Levels;
        int stride = Floats.Whole(levels);
        table.Clear();
        for (int row = 0; row < _plan.Rows; row++)
        {
            double sourceX = x - (row - _plan.HalfRows) * _plan.Step;
            double place = (sourceX - _grid.Left) / (SourceEvery * _plan.Step);
            float share = (float)(place - (int)place);
            float[] before = TableOf((int)place);
            float[] after = TableOf((int)place + 1);
            for (int field = 0; field < _plan.Fields; field++)
            {
                int at = field * _plan.Rows + row;
                var blended = table.Slice(at * stride, levels);
                TensorPrimitives.Lerp(
                    before.AsSpan(at * levels, levels),
                    after.AsSpan(at * levels, levels),
                    share,
                    blended
                );
            }
        }
    }

    /// <summary>Lets go of the sources that no column from this x on needs.</summary>
    public void Forget(double x)
    {
        double leftmostNeeded = x - _plan.HalfRows * _plan.Step;
        foreach (int source in _sources.Keys)
        {
            if (_grid.Left + (source + 2) * SourceEvery * _plan.Step < leftmostNeeded)
                _sources.TryRemove(source, out _);
        }
    }

    // The cubic in x through the times of two rays, with their horizontal slownesses as its slopes.
    [MethodImpl(AggressiveInlining)]
    private static double HermiteTime(in FanRay a, in FanRay b, double f, double step) =>
        a.T + f * f * (3 - 2 * f) * (b.T - a.T) + f * (1 - f) * (b.X - a.X) * step * ((1 - f) * a.P - f * b.P);

    private float[] TableOf(int source) =>
        _sources.GetOrAdd(source, static (source, self) => new(() => self.Trace(source * SourceEvery)), this).Value;

    // The table of the source at a node. Depth is the variable of integration, so all rays reach each level together.
    private float[] Trace(int node)
    {
        float[] table = new float[_plan.Fields * FieldSize];
        table.AsSpan(0, FieldSize).Fill(float.PositiveInfinity);

        var rays = new FanRay[RayCount];
        for (int i = 0; i < RayCount; i++)
        {
            double angle = i * RaysApart - WidestRay;
            rays[i] = new()
            {
                X = node,
                P = _grid.AtSurface(node) * Math.Sin(angle),
                SurfaceCos = Math.Cos(angle),
            };
        }

        for (int level = 1; level < _plan.Levels; level++)
        {
            StepDown(rays, level);
            FillLevel(table, rays, node, level);
        }
        FillShadows(table, node);
        return table;
    }

    // One step of the midpoint rule, with slowness s and its horizontal and vertical parts p and q:
    // dx/dz = p / q, dp/dz = s (∂s/∂x) / q, dT/dz = s² / q and dσ/dz = 1 / q.
    [MethodImpl(AggressiveOptimization)]
    private void StepDown(FanRay[] rays, int level)
    {
        double dz = LevelsApart;
        double step = _plan.Step;
        foreach (ref var ray in rays.AsSpan())
        {
            if (double.IsNaN(ray.X))
                continue;

            var top = _grid.At(2 * level - 2, ray.X, ray.P);
            double middleX = ray.X + dz / 2 * ray.P / top.Vertical / step;
            double middleP = ray.P + dz / 2 * top.S * top.Slope / top.Vertical;
            var middle = _grid.At(2 * level - 1, middleX, middleP);

            ray.X += dz * middleP / middle.Vertical / step;
            ray.P += dz * middle.S * middle.Slope / middle.Vertical;
            ray.T += dz * middle.S * middle.S / middle.Vertical;
            ray.Sigma += dz / middle.Vertical;
            ray.Angle = MathF.Asin((float)(ray.P / _grid.At(2 * level, ray.X, 0).S));
        }
    }

    // Interpolates between each two neighbouring rays, onto the rows at which they are the first to arrive.
    [MethodImpl(AggressiveOptimization)]
    private void FillLevel(float[] table, FanRay[] rays, int node, int level)
    {
        int levels = _plan.Levels;
        int rows = _plan.Rows;
        int fieldSize = FieldSize;
        double step = _plan.Step;
        double rate = 1 / _plan.Dt;
        double nodeToRow = _plan.HalfRows - node;
        for (int i = 1; i < RayCount; i++)
        {
            ref readonly var a = ref rays[i - 1];
            ref readonly var b = ref rays[i];
            if (double.IsNaN(a.Angle + b.Angle))
                continue;

            double width = b.X - a.X;
            int firstRow = Math.Max((int)Math.Ceiling(double.MinNative(a.X, b.X) + nodeToRow), 0);
            double lastRow = double.MaxNative(a.X, b.X) + nodeToRow;
            for (int row = firstRow; row < rows && row <= lastRow; row++)
            {
                double f = (row - nodeToRow - a.X) / width;
                double time = rate * HermiteTime(a, b, f, step);
                int at = row * levels + level;
                if (!(time < table[at]))
                    continue;

                float angle = (float)double.Lerp(a.Angle, b.Angle, f);
                table[at] = (float)time;
                table[Angle * fieldSize + at] = angle;
                if (!_plan.Options.Weighted)
                    continue;

                // Q is the width of the ray tube for each radian at the source, times the velocity there.
                double tube = Math.Abs(width) * step / RaysApart * Math.Cos(angle);
                double narrowest = level * LevelsApart / MostFocusing;
                float rootQ = (float)Math.Sqrt(Math.Max(tube, narrowest) / _grid.AtSurface(node));
                table[Sigma * fieldSize + at] = (float)double.Lerp(a.Sigma, b.Sigma, f);
                table[RootQ * fieldSize + at] = rootQ;
                table[CosOverRootQ * fieldSize + at] = (float)double.Lerp(a.SurfaceCos, b.SurfaceCos, f) / rootQ;
            }
        }
    }

    // A point that no ray reached is muted, so its time only has to be smooth: that of the level below, or at the
    // last level that of a straight ray.
    [MethodImpl(AggressiveOptimization)]
    private void FillShadows(float[] table, int node)
    {
        int levels = _plan.Levels;
        double samplesPerMetre = 1 / _plan.Dt * _grid.AtSurface(node);
        for (int row = 0; row < _plan.Rows; row++)
        {
            double distance = double.Hypot((row - _plan.HalfRows) * _plan.Step, (levels - 1) * LevelsApart);
            float below = (float)(samplesPerMetre * distance);
            for (int level = levels - 1; level >= 0; level--)
            {
                int at = row * levels + level;
                if (float.IsInfinity(table[at]))
                {
                    table[at] = below;
                    table[Angle * FieldSize + at] = NoRay;
                }
                below = table[at];
            }
        }
    }

    /// <summary>One ray of a source's fan, at the level that it has reached.</summary>
    private struct FanRay
    {
        /// <summary>In nodes of the slowness grid; NaN once the ray is lost.</summary>
        public double X;

        /// <summary>Its horizontal slowness in s/m.</summary>
        public double P;

        /// <summary>Its time in s.</summary>
        public double T;

        public double Sigma;
        public double Angle;
        public double SurfaceCos;
    }
}
