namespace Avo.Core.Reflectivity;

/// <summary>How far approximate coefficients are from exact ones at the same angles.</summary>
public static class Accuracy
{
    /// <summary>The largest error over the largest exact modulus, as a fraction.</summary>
    public static double PeakError(IReadOnlyList<Complex> exact, IReadOnlyList<Complex> approximate) =>
        Ratio(exact.Zip(approximate, (e, a) => (e - a).Magnitude).Max(), exact.Max(value => value.Magnitude));

    /// <summary>
    /// The error at each of some increasing angles, as a fraction of the largest exact modulus up to that angle.
    /// Unlike a plain relative error, it stays finite where the coefficient changes sign.
    /// </summary>
    public static double[] Errors(IReadOnlyList<Complex> exact, IReadOnlyList<Complex> approximate)
    {
        double largest = 0;
        return
        [
            .. exact.Zip(approximate, (e, a) => Ratio((e - a).Magnitude, largest = Math.Max(largest, e.Magnitude))),
        ];
    }

    /// <summary>
    /// The angle in radians, to 0.05°, up to which <see cref="Errors"/> stays within a fraction; null if it is outside from
    /// the start. The functions give the coefficients at a list of angles.
    /// </summary>
    public static double? ValidUpTo(
        double tolerance,
        Func<double[], Complex[]> exact,
        Func<double[], Complex[]> approximate
    )
    {
        Numerics.Guard.Positive(tolerance, "The tolerance");
        double[] angles = [.. Enumerable.Range(1, 1799).Select(i => double.DegreesToRadians(i / 20.0))];
        int within = Errors(exact(angles), approximate(angles)).TakeWhile(error => error <= tolerance).Count();
        return within > 0 ? angles[within - 1] : null;
    }

    private static double Ratio(double error, double size) => error < 1e-15 ? 0 : error / size;
}
