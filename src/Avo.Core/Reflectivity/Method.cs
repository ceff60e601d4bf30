namespace Avo.Core.Reflectivity;

/// <summary>A way to compute coefficients. Every one takes the angle of incidence.</summary>
public enum Method
{
    /// <summary>The exact plane-wave coefficients.</summary>
    Exact,

    /// <summary>First order in the contrasts, expanded at the angle of incidence.</summary>
    Linear,

    /// <summary>Second order in the contrasts, expanded at the angle of incidence.</summary>
    Quadratic,
}
