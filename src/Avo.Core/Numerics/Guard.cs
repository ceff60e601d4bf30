using System.ComponentModel;

namespace Avo.Core.Numerics;

/// <summary>Checks of arguments that give the user a message in the terms of the problem.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Guard
{
    /// <summary>Returns the value if it is finite and above zero.</summary>
    public static double Positive(double value, string what, string unit = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(value, what, unit, "above zero");

    /// <summary>Returns the value if it is finite and not negative.</summary>
    public static double NotNegative(double value, string what, string unit = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw Refusal(value, what, unit, "zero or more");

    /// <summary>Returns the value if it is finite.</summary>
    public static double Finite(double value, string what) =>
        double.IsFinite(value) ? value : throw Refusal(value, what, "", "a finite number");

    /// <summary>Returns the value if it lies between the bounds, both included.</summary>
    public static double Within(double value, double lowest, double highest, string what, string unit = "") =>
        value >= lowest && value <= highest
            ? value
            : throw Refusal(value, what, unit, Invariant($"between {lowest} and {highest}"));

    /// <summary>Checks that a list has the length that goes with the others.</summary>
    public static void Length(long actual, long needed, string what)
    {
        if (actual != needed)
            throw new AvoException($"{what} has {actual} values; it needs {needed}.");
    }

    /// <summary>Checks that angles of incidence, in radians, lie between 0° and 90°.</summary>
    public static void IncidenceAngles(ReadOnlySpan<double> angles)
    {
        foreach (double angle in angles)
        {
            if (!(angle >= 0 && angle <= Math.PI / 2))
                throw new AvoException(
                    $"An angle of incidence of {double.RadiansToDegrees(angle)}° was given. "
                        + $"It is measured from the normal, and must be between 0° and 90°."
                );
        }
    }

    private static AvoException Refusal(double value, string what, string unit, string needed)
    {
        string spacedUnit = unit.Length > 0 ? " " + unit : "";
        return new($"{what} is {value}{spacedUnit}; it must be {needed}.");
    }
}
