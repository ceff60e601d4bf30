namespace Avo.Core.Reflectivity;

/// <summary>
/// A way to compute coefficients. Every one takes the angle of incidence, and finds any average angle itself.
/// No approximation is accurate past a critical angle, or at a fluid.
/// </summary>
public enum Method
{
    /// <summary>The exact plane-wave coefficients.</summary>
    Exact,

    /// <summary>First order in the contrasts and in any anisotropy, at the angle of incidence.</summary>
    Linear,

    /// <summary>Second order in the contrasts, at the angle of incidence.</summary>
    Quadratic,

    /// <summary>First order in the contrasts, at the average of the two P angles.</summary>
    LinearAverage,

    /// <summary>Second order in the contrasts, at the average of the two P angles.</summary>
    QuadraticAverage,

    /// <summary>Linear, cut off after sin²θ (PP) or sin³θ (PS): Santos (2002), appendix C.</summary>
    LinearTruncated,

    /// <summary>Quadratic, cut off after sin²θ (PP) or sin³θ (PS): Santos (2002), appendix C.</summary>
    QuadraticTruncated,

    /// <summary>LinearAverage, cut off after sin²θ (PP) or sin³θ (PS): Santos (2002), appendix D.</summary>
    LinearAverageTruncated,

    /// <summary>QuadraticAverage, cut off after sin²θ (PP) or sin³θ (PS): Santos (2002), appendix D.</summary>
    QuadraticAverageTruncated,

    /// <summary>Second order in the slowness, for any contrast: Santos (2002), appendix B.</summary>
    PseudoQuadratic,

    /// <summary>PseudoQuadratic, with the slowness taken from the average angle and the mean vp.</summary>
    PseudoQuadraticAverage,

    /// <summary>Aki and Richards' linear form, for PP and PS.</summary>
    AkiRichards,

    /// <summary>Shuey's intercept + gradient sin²θ, for PP.</summary>
    ShueyTwoTerm,

    /// <summary>Shuey's intercept + gradient sin²θ + curvature (tan²θ − sin²θ), for PP.</summary>
    ShueyThreeTerm,

    /// <summary>Linear in the P and S impedance reflectivities and in density, for PP.</summary>
    Fatti,

    /// <summary>Linear in vp and vs, with density from Gardner's law, for PP.</summary>
    SmithGidlow,

    /// <summary>Bortfeld's logarithmic form, for PP.</summary>
    Bortfeld,

    /// <summary>The normal-incidence coefficient and the Poisson reflectivity, for PP.</summary>
    Hilterman,

    /// <summary>Rüger's forms for VTI and HTI rocks, for PP.</summary>
    Ruger,
}

/// <summary>What each method can do.</summary>
public static class MethodTraits
{
    /// <summary>Whether the method has a formula for the wave.</summary>
    public static bool Covers(this Method method, Wave wave) =>
        method switch
        {
            Method.AkiRichards => wave is Wave.PP or Wave.PS,
            Method.ShueyTwoTerm
            or Method.ShueyThreeTerm
            or Method.Fatti
            or Method.SmithGidlow
            or Method.Bortfeld
            or Method.Hilterman
            or Method.Ruger => wave == Wave.PP,
            _ => true,
        };

    /// <summary>
    /// Whether the method's coefficients are linear in (δZ, δα, δμ). Those at the average angle are not: that angle
    /// depends on δα.
    /// </summary>
    public static bool IsLinear(this Method method) =>
        method
            is Method.Linear
                or Method.LinearTruncated
                or Method.ShueyTwoTerm
                or Method.ShueyThreeTerm
                or Method.SmithGidlow;
}
