using MathNet.Numerics.Interpolation;

namespace Avo.Core.Numerics;

/// <summary>A natural cubic spline z(x), continued along its end tangents. One point gives a constant.</summary>
public sealed class Spline
{
    private readonly CubicSpline? _cubic;
    private readonly double _first, _last, _level;

    /// <summary>The spline through points whose x increases.</summary>
    public Spline(IReadOnlyList<double> x, IReadOnlyList<double> z)
    {
        Guard.Length(z.Count, x.Count, "The list of depths");
        if (x.Count == 0 || !x.Concat(z).All(double.IsFinite) || x.Zip(x.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw new AvoException("A surface needs at least one point, finite coordinates, and x increasing from each point to the next.");
        (_first, _last, _level) = (x[0], x[^1], z[0]);
        _cubic = x.Count > 1 ? CubicSpline.InterpolateNaturalSorted([.. x], [.. z]) : null;
    }

    /// <summary>The value at x.</summary>
    public double At(double x)
    {
        double inside = Math.Clamp(x, _first, _last);
        return _cubic is null ? _level : _cubic.Interpolate(inside) + (x - inside) * _cubic.Differentiate(inside);
    }
}
