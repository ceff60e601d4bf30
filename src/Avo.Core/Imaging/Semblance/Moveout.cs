using System.Numerics;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// The hyperbolic CRS travel time T² = (t0 + A m)² + B m² + C h², at a distance m from the central midpoint and a
/// half-offset h, both in m. It holds while both are small beside the depth. Biloti (2001), eq. 2.5.
/// </summary>
/// <param name="A">The slope along the line in s/m: 2 sin β0 / v0.</param>
/// <param name="B">The curvature along the line in s²/m²: 2 t0 cos²β0 K_N / v0.</param>
/// <param name="C">The curvature with offset in s²/m²: 2 t0 cos²β0 K_NIP / v0, or 4 / v_nmo².</param>
public readonly record struct Moveout(double A, double B, double C)
{
    /// <summary>The moveout of a midpoint gather, from an NMO velocity in m/s.</summary>
    public static Moveout OfVelocity(double velocity) => new(0, 0, 4 / (velocity * velocity));

    /// <summary>
    /// T = √(u² + k), with u = t0 + A m and k = B m² + C h². A scan uses this form, because k is the same at every t0
    /// of a trace.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal static T Time<T>(T u, T k)
        where T : unmanaged, IFloats<T> => T.Sqrt(T.MultiplyAdd(u, u, k));

    /// <summary>T in s, from t0 in s and m and h in m.</summary>
    internal double Time(double t0, double m, double h) =>
        Math.Sqrt(new TravelTimeSurface<double>(t0, A, B, C, 0, 0, 0, 0).SquaredTime(m, h));
}

/// <summary>
/// A <see cref="Moveout"/> with four higher terms, for numbers or for vectors of them, in SI:
/// T² = (T0 + A m)² + B m² + C h² + D m h² + E h⁴ + F m³ + G m² h².
/// </summary>
internal readonly record struct TravelTimeSurface<T>(T T0, T A, T B, T C, T D, T E, T F, T G)
    where T : IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>
{
    /// <summary>The time of the plane wave that touches the event at the central point.</summary>
    [MethodImpl(AggressiveInlining)]
    public T PlaneTime(T m) => T0 + A * m;

    [MethodImpl(AggressiveInlining)]
    public T SquaredTime(T m, T h)
    {
        T plane = PlaneTime(m);
        T h2 = h * h;
        return plane * plane + m * m * (B + F * m) + h2 * (C + m * (D + G * m) + E * h2);
    }
}

/// <summary>A vector of floats with the operator interfaces that generic formulas need and Vector lacks.</summary>
internal readonly record struct FloatVector(Vector<float> Value)
    : IAdditionOperators<FloatVector, FloatVector, FloatVector>,
        IMultiplyOperators<FloatVector, FloatVector, FloatVector>
{
    [MethodImpl(AggressiveInlining)]
    public static FloatVector operator +(FloatVector left, FloatVector right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector operator *(FloatVector left, FloatVector right) => new(left.Value * right.Value);

    /// <summary>The same number in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static FloatVector Of(double value) => new(new Vector<float>((float)value));
}
