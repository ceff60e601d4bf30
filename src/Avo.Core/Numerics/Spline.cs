using MathNet.Numerics.Interpolation;

namespace Avo.Core.Numerics;

/// <summary>A natural cubic spline z(x), continued along its end tangents. One point gives a constant.</summary>
public sealed class Spline
{
    // Rays need the value and both derivatives at once, which Math.NET would look up three times.
    private readonly (double Z, double Slope, double Bend, double Jerk)[] _pieces;
    private readonly double[] _x;

    /// <summary>The spline through points whose x increases.</summary>
    public Spline(IReadOnlyList<double> x, IReadOnlyList<double> z)
    {
        Guard.Length(z.Count, x.Count, "The list of depths");
        if (
            x.Count == 0
            || !x.Concat(z).All(double.IsFinite)
            || x.Zip(x.Skip(1)).Any(pair => pair.Second <= pair.First)
        )
            throw new AvoException(
                "A surface needs at least one point, finite coordinates, and x increasing from each point to the next."
            );
        (_x, IsLevel) = ([.. x], z.All(value => value == z[0]));
        var cubic = IsLevel ? null : CubicSpline.InterpolateNaturalSorted(_x, [.. z]);
        double Bend(int i) => cubic is null || i == 0 || i == x.Count - 1 ? 0 : cubic.Differentiate2(x[i]);
        _pieces =
        [
            .. _x.Select(
                (at, i) =>
                    (
                        z[i],
                        cubic?.Differentiate(at) ?? 0,
                        Bend(i),
                        i + 1 < x.Count ? (Bend(i + 1) - Bend(i)) / (x[i + 1] - at) : 0
                    )
            ),
        ];
        LargestBend = _pieces.Max(piece => Math.Abs(piece.Bend));
        LargestSlope = _pieces
            .Select(
                (piece, i) =>
                    Math.Abs(piece.Slope) + (i + 1 < x.Count ? Math.Abs(piece.Bend) * (x[i + 1] - x[i]) / 2 : 0)
            )
            .Max();
    }

    /// <summary>The x of its points.</summary>
    public IReadOnlyList<double> Knots => _x;

    /// <summary>Whether it has one value everywhere.</summary>
    public bool IsLevel { get; }

    /// <summary>A bound on the size of dz/dx.</summary>
    internal double LargestSlope { get; }

    /// <summary>A bound on the size of d²z/dx².</summary>
    internal double LargestBend { get; }

    /// <summary>The spline of one value.</summary>
    public static Spline Level(double z) => new([0], [z]);

    /// <summary>The value at x.</summary>
    public double At(double x) => Near(x).Z;

    /// <summary>The value at x with its first and second derivatives.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Z, double Slope, double Bend) Near(double x)
    {
        int i = IsLevel ? 0 : Math.Max(Interpolation.FirstAtOrAbove(_x, x) - 1, 0);
        var (z, slope, bend, jerk) = _pieces[i];
        double d = x - _x[i];
        jerk = d > 0 ? jerk : 0;
        return (
            z + d * (slope + d * (bend / 2 + d * jerk * (1.0 / 6))),
            slope + d * (bend + d * jerk / 2),
            bend + d * jerk
        );
    }
}
