using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The mean of the angles of incidence and refraction. Past the critical angle it is complex, and so are the forms that
/// use it.
/// </summary>
internal static class AverageAngle
{
    /// <summary>
    /// The average angle from the angle above and the contrast δv of the wave's velocity. Snell's law gives
    /// sin θ2 = sin θ1 (1 + δv)/(1 − δv).
    /// </summary>
    public static (ComplexOf<T> Sin, ComplexOf<T> Cos) Of<T>(T contrast, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T> => Between(sin, cos, sin * (1.0 + contrast) / (1.0 - contrast));

    /// <summary>
    /// The average angle from the sine and cosine above and the sine below: the sum of two unit vectors bisects them.
    /// </summary>
    public static (ComplexOf<T> Sin, ComplexOf<T> Cos) Between<T>(T sin, T cos, T sinBelow)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        ComplexOf<T> across = sin + sinBelow;
        ComplexOf<T> down = cos + ComplexOf<T>.RootOf(1.0 - sinBelow * sinBelow);
        var length = ComplexOf<T>.Sqrt(across * across + down * down);
        return (across / length, down / length);
    }

    /// <summary>Real terms as complex ones, for a formula that is to run at a complex angle.</summary>
    public static Terms<ComplexOf<T>> Widen<T>(in Terms<T> terms)
        where T : struct, IArithmetic<T>, IReal<T> => new(terms.A, terms.B, terms.C, terms.D, terms.E, terms.F);
}
