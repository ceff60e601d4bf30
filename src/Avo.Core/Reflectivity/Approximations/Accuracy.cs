namespace Avo.Core.Reflectivity;

/// <summary>How far approximate coefficients are from exact ones at the same angles.</summary>
public static class Accuracy
{
    private const int StepsPerDegree = 20;

    // An error this small is rounding. Counting it as none avoids 0/0 where the exact coefficient is zero too.
    private const double RoundingError = 1e-15;

    /// <summary>The largest error over the largest exact modulus, as a fraction.</summary>
    public static double PeakError(IReadOnlyList<Complex> exact, IReadOnlyList<Complex> approximate)
    {
        double largestError = exact.Zip(approximate, (truth, estimate) => (truth - estimate).Magnitude).Max();
        return Ratio(largestError, exact.Max(value => value.Magnitude));
    }

    /// <summary>
    /// The error at each of some increasing angles, as a fraction of the largest exact modulus up to that angle.
    /// Unlike a plain relative error, it stays finite where the coefficient changes sign.
    /// </summary>
    public static double[] Errors(IReadOnlyList<Complex> exact, IReadOnlyList<Complex> approximate)
    {
        List<double> errors = [];
        double largest = 0;
        foreach (var (truth, estimate) in exact.Zip(approximate))
        {
            largest = Math.Max(largest, truth.Magnitude);
            errors.Add(Ratio((truth - estimate).Magnitude, largest));
        }
        return [.. errors];
    }

    /// <summary>
    /// The angle in radians, to 0.05°, up to which <see cref="Errors"/> stays within a fraction; null if it is outside
    /// from the start. The functions give the coefficients at a list of angles in radians.
    /// </summary>
    public static double? ValidUpTo(
        double tolerance,
        Func<double[], Complex[]> exact,
        Func<double[], Complex[]> approximate
    )
    {
        Numerics.Guard.Positive(tolerance, "The tolerance");

        // Every step between 0° and 90°, without those two.
        double[] angles = new double[90 * StepsPerDegree - 1];
        for (int i = 0; i < angles.Length; i++)
            angles[i] = double.DegreesToRadians((i + 1.0) / StepsPerDegree);

        int within = Errors(exact(angles), approximate(angles)).TakeWhile(error => error <= tolerance).Count();
        return within > 0 ? angles[within - 1] : null;
    }

    private static double Ratio(double error, double size) => error < RoundingError ? 0 : error / size;
}
