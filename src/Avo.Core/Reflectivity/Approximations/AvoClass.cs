namespace Avo.Core.Reflectivity;

/// <summary>The usual classes of a sand's top, by intercept A and gradient B.</summary>
public enum AvoClass
{
    /// <summary>B is not negative and A is not clearly so: none of the classes.</summary>
    Unclassified,

    /// <summary>A hard sand that dims: A is clearly positive, B negative.</summary>
    I,

    /// <summary>A is small and positive, and B reverses the polarity.</summary>
    IIp,

    /// <summary>A is small and not positive, B negative.</summary>
    II,

    /// <summary>A soft sand that brightens: A is clearly negative, B negative.</summary>
    III,

    /// <summary>A soft sand that dims: A is clearly negative, B is not.</summary>
    IV,
}

/// <summary>Classifies interfaces.</summary>
public static class AvoClasses
{
    /// <summary>An intercept up to this size counts as small.</summary>
    public const double SmallIntercept = 0.02;

    /// <summary>The class of an intercept A and a gradient B, as in Rpp = A + B sin²θ.</summary>
    public static AvoClass Of(double intercept, double gradient) =>
        (intercept, gradient) switch
        {
            (< -SmallIntercept, >= 0) => AvoClass.IV,
            (< -SmallIntercept, < 0) => AvoClass.III,
            (<= 0, < 0) => AvoClass.II,
            (<= SmallIntercept, < 0) => AvoClass.IIp,
            (> SmallIntercept, < 0) => AvoClass.I,
            _ => AvoClass.Unclassified,
        };
}
