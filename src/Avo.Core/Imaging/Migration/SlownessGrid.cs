using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>Slowness in s/m, its slope along x, and the vertical slowness of a ray.</summary>
internal readonly record struct LocalSlowness(double S, double Slope, double Vertical);

/// <summary>
/// The model's slowness, smoothed by a Gaussian in depth and in x. Its nodes are a row of the tables apart, and it is
/// kept at every half level, which is what a ray's steps need.
/// </summary>
internal sealed class SlownessGrid
{
    // A ray whose cosine from the vertical is under this, at about 80°, is about to turn. Depth cannot follow it.
    private const float LeastCosine = 0.17f;

    private readonly float[] _slowness;
    private readonly int _nodes;
    private readonly double _step;

    /// <summary>A grid that reaches so many nodes beyond each end of the image.</summary>
    public SlownessGrid(MigrationPlan plan, RayModel model, int margin)
    {
        _step = plan.Step;
        Left = plan.X(0) - margin * _step;
        _nodes = (int)((plan.X(plan.Columns) - plan.X(0)) / _step) + 2 * margin;
        _slowness = new float[2 * plan.Levels * _nodes];

        FillSmoothedInDepth(plan, model);
        SmoothAlongLine(plan.Smoothing / _step);
    }

    /// <summary>The x in m of the first node.</summary>
    public double Left { get; }

    public double AtSurface(int node) => _slowness[node];

    /// <summary>
    /// The slowness at a half level and an x in nodes, for a ray of horizontal slowness p. All is NaN off the grid, and
    /// the vertical slowness is NaN for a ray that is about to turn.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public LocalSlowness At(int halfLevel, double x, double p)
    {
        if (!(x >= 1 && x < _nodes - 2))
            return new(double.NaN, double.NaN, double.NaN);

        int node = (int)x;
        int at = halfLevel * _nodes + node;
        double f = x - node;
        double s = _slowness[at] + f * (_slowness[at + 1] - _slowness[at]);

        float acrossNode = _slowness[at + 1] - _slowness[at - 1];
        float acrossNext = _slowness[at + 2] - _slowness[at];
        double slope = ((1 - f) * acrossNode + f * acrossNext) * (0.5 / _step);

        double vertical = Math.Sqrt(s * s - p * p);
        return new(s, slope, vertical > LeastCosine * s ? vertical : double.NaN);
    }

    private void FillSmoothedInDepth(MigrationPlan plan, RayModel model)
    {
        double[] column = new double[plan.Levels * MigrationPlan.Coarsening];
        for (int node = 0; node < _nodes; node++)
        {
            double x = Left + node * _step;
            for (int k = 0; k < column.Length; k++)
                column[k] = 1 / Guard.Positive(model.VelocityAt(x, k * plan.Dz), "The model's velocity", "m/s");

            double[] smooth = Filtering.Smooth(column, plan.Smoothing / plan.Dz);
            for (int halfLevel = 0; halfLevel < 2 * plan.Levels; halfLevel++)
                _slowness[halfLevel * _nodes + node] = (float)smooth[halfLevel * MigrationPlan.Coarsening / 2];
        }
    }

    private void SmoothAlongLine(double sdInNodes)
    {
        double[] doubles = new double[_nodes];
        for (int first = 0; first < _slowness.Length; first += _nodes)
        {
            var row = _slowness.AsSpan(first, _nodes);
            TensorPrimitives.ConvertChecked<float, double>(row, doubles);
            TensorPrimitives.ConvertChecked<double, float>(Filtering.Smooth(doubles, sdInNodes), row);
        }
    }
}
