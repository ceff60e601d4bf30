using MathNet.Numerics.Interpolation;
using Piece = (double Z, double Slope, double Bend, double Jerk);

namespace Avo.Core.Numerics;

/// <summary>A natural cubic spline z(x), continued along its end tangents. One point gives a constant.</summary>
public sealed class Spline
{
    // The cubic that starts at each knot, by its value and first three derivatives there. Rays need the value and two
    // derivatives at once, which Math.NET would look up three times.
    private readonly Piece[] _pieces;
    private readonly double[] _x;

    /// <summary>The spline through points whose x increases.</summary>
    public Spline(IReadOnlyList<double> x, IReadOnlyList<double> z)
    {
        CheckPoints(x, z);
        _x = [.. x];
        IsLevel = z.All(value => value == z[0]);
        _pieces = IsLevel ? [.. z.Select(value => new Piece(value, 0, 0, 0))] : CubicPieces(_x, [.. z]);
        LargestBend = _pieces.Max(piece => Math.Abs(piece.Bend));
        LargestSlope = Enumerable.Range(0, _x.Length).Max(SlopeBound);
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

        // Before the first knot, whose bend is zero, this leaves the tangent.
        jerk = d > 0 ? jerk : 0;
        return (
            z + d * (slope + d * (bend / 2 + d * jerk * (1.0 / 6))),
            slope + d * (bend + d * jerk / 2),
            bend + d * jerk
        );
    }

    private static void CheckPoints(IReadOnlyList<double> x, IReadOnlyList<double> z)
    {
        Guard.Length(z.Count, x.Count, "The list of depths");
        bool finite = x.Concat(z).All(double.IsFinite);
        bool increasing = x.Zip(x.Skip(1)).All(pair => pair.Second > pair.First);
        if (x.Count == 0 || !finite || !increasing)
            throw new AvoException(
                "A surface needs at least one point, finite coordinates, and x increasing from each point to the next."
            );
    }

    private static Piece[] CubicPieces(double[] x, double[] z)
    {
        var cubic = CubicSpline.InterpolateNaturalSorted(x, z);
        int last = x.Length - 1;
        double Bend(int i) => i == 0 || i == last ? 0 : cubic.Differentiate2(x[i]);

        var pieces = new Piece[x.Length];
        for (int i = 0; i <= last; i++)
        {
            double jerk = i < last ? (Bend(i + 1) - Bend(i)) / (x[i + 1] - x[i]) : 0;
            pieces[i] = new(z[i], cubic.Differentiate(x[i]), Bend(i), jerk);
        }
        return pieces;
    }

    /// <summary>A bound on |dz/dx| at knot i, and at any inflection between it and the next.</summary>
    private double SlopeBound(int i)
    {
        double width = i + 1 < _x.Length ? _x[i + 1] - _x[i] : 0;
        return Math.Abs(_pieces[i].Slope) + Math.Abs(_pieces[i].Bend) * width / 2;
    }
}
