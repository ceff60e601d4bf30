namespace Avo.Formats;

/// <summary>
/// The scalars by which a trace header keeps fractions in integers: a positive one multiplies the stored value, a
/// negative one divides it, and zero counts as one.
/// </summary>
internal static class HeaderScalar
{
    // The largest scalar that the standard allows, which keeps four decimals.
    private const double LargestFactor = 10_000;

    // A scaled value this near a whole number differs from it only by rounding.
    private const double WholeTolerance = 1e-6;

    /// <summary>The true value of a stored one.</summary>
    public static double Apply(double stored, int scalar) =>
        scalar < 0 ? stored / -scalar : stored * Math.Max(scalar, 1);

    /// <summary>The scalar of the times in a header. SU has none.</summary>
    public static int OfTimes(ReadOnlySpan<byte> header, bool bigEndian, bool su)
    {
        if (su)
            return 0;

        // Before revision 1 these bytes were free for any use, so only a value that the standard allows counts.
        int scalar = HeaderField.TimeScalar.Read(header, bigEndian);
        return Math.Abs(scalar) is 10 or 100 or 1000 or 10000 ? scalar : 0;
    }

    /// <summary>
    /// The least power of ten that makes all the values whole; failing that, the greatest that keeps their sizes within
    /// the most that their fields hold.
    /// </summary>
    public static double FactorFor(ReadOnlySpan<double> values, double most)
    {
        double factor = 1;
        while (factor < LargestFactor && !AreWhole(values, factor) && HaveRoomForDigit(values, factor, most))
            factor *= 10;
        return factor;
    }

    private static bool AreWhole(ReadOnlySpan<double> values, double factor)
    {
        bool whole = true;
        foreach (double value in values)
            whole &= Math.Abs(value * factor - Math.Round(value * factor)) < WholeTolerance;
        return whole;
    }

    private static bool HaveRoomForDigit(ReadOnlySpan<double> values, double factor, double most)
    {
        bool room = true;
        foreach (double value in values)
            room &= Math.Abs(value * factor * 10) <= most;
        return room;
    }
}
