namespace Avo.Core.Inversion;

/// <summary>How a misfit is made least.</summary>
public enum Solver
{
    /// <summary>Damped Gauss–Newton steps, within the bounds. It suits every forward model.</summary>
    LevenbergMarquardt,

    /// <summary>The least-squares answer of least norm, for a linear forward model.</summary>
    LeastSquares,

    /// <summary>Least squares on the largest singular values only, for a linear forward model.</summary>
    TruncatedSvd,

    /// <summary>Least squares with a penalty on the parameters' size, for a linear forward model.</summary>
    Ridge,
}

/// <summary>What a residual costs.</summary>
public enum Loss
{
    /// <summary>Its square: the best choice for Gaussian noise.</summary>
    Squared,

    /// <summary>Its square up to 1.345 sd, and linear beyond.</summary>
    Huber,

    /// <summary>Logarithmic beyond 2.385 sd, so that a wild pick has almost no say.</summary>
    Cauchy,
}

/// <summary>The range that a parameter must stay in. If both ends are the same, the parameter is fixed.</summary>
/// <param name="Parameter">Which one.</param>
/// <param name="Lowest">Its least value.</param>
/// <param name="Highest">Its greatest value.</param>
public sealed record Bound(Parameter Parameter, double Lowest, double Highest);

/// <summary>Gaussian knowledge of a parameter from elsewhere.</summary>
/// <param name="Parameter">Which one.</param>
/// <param name="Mean">Its expected value.</param>
/// <param name="Sd">The standard deviation of that.</param>
public sealed record Prior(Parameter Parameter, double Mean, double Sd);

/// <summary>Everything about a fit but its forward model and data.</summary>
public sealed record FitOptions
{
    /// <summary>The solver.</summary>
    public Solver Solver { get; init; } = Solver.LevenbergMarquardt;

    /// <summary>What a residual costs.</summary>
    public Loss Loss { get; init; } = Loss.Squared;

    /// <summary>Ranges and fixed values.</summary>
    public IReadOnlyList<Bound> Bounds { get; init; } = [];

    /// <summary>Gaussian priors.</summary>
    public IReadOnlyList<Prior> Priors { get; init; } = [];

    /// <summary>The first start. By default, the answer of the linearized problem.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>How many starts to try. Those after the first are spread over the parameters' ranges.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>The most steps from one start.</summary>
    public int MaxIterations { get; init; } = 500;

    /// <summary>How many singular values a truncated SVD keeps. By default, cross-validation chooses.</summary>
    public int? Rank { get; init; }

    /// <summary>
    /// λ of the ridge penalty λ²|p|², beside the weighted residuals. By default, generalized cross-validation chooses.
    /// </summary>
    public double? RidgeWeight { get; init; }
}
