using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>A transversely isotropic rock that explains a walkaway's picks.</summary>
/// <param name="Axis">Its axis.</param>
/// <param name="Estimate">
/// vp along the axis in m/s, ε, δ, vs/vp, and the axis's angles in degrees. Its prediction and misfit are of p3 in s/m.
/// </param>
public sealed record TiSolution(SymmetryAxis Axis, Estimate Estimate) : IPrintable
{
    // The places of the parameters in the estimate.
    private const int VpIndex = 0;
    private const int EpsilonIndex = 1;
    private const int DeltaIndex = 2;
    private const int VsVpIndex = 3;
    private const int PolarIndex = 4;
    private const int AzimuthIndex = 5;

    // Keeps the azimuth's sd finite for a vertical axis, which has no azimuth.
    private const double LeastSinPolar = 1e-9;

    private static readonly IReadOnlyList<Parameter> s_parameters =
    [
        Parameter.Vp,
        new("epsilon", "ε"),
        new("delta", "δ"),
        new("vs_vp", "vs/vp"),
        new("polar_deg", "polar angle (°)"),
        new("azimuth_deg", "azimuth (°)"),
    ];

    /// <summary>The P velocity along the axis in m/s.</summary>
    public Uncertain Vp => Estimate[s_parameters[VpIndex]];

    /// <summary>Thomsen's ε.</summary>
    public Uncertain Epsilon => Estimate[s_parameters[EpsilonIndex]];

    /// <summary>Thomsen's δ.</summary>
    public Uncertain Delta => Estimate[s_parameters[DeltaIndex]];

    /// <summary>vs/vp along the axis. Its sd is 0 if it was given.</summary>
    public Uncertain VsVp => Estimate[s_parameters[VsVpIndex]];

    /// <summary>The vertical slowness in s/m of its qP wave with a unit polarization.</summary>
    public double Slowness(Vector3D polarization) =>
        new TiSlowness(Axis.Direction, Vp.Value, VsVp.Value, Epsilon.Value, Delta.Value).At(polarization);

    /// <inheritdoc/>
    public override string ToString()
    {
        string vsVp = VsVp.Sd > 0 ? VsVp.ToString() : Invariant($"{VsVp.Value:G4} (given)");
        return Invariant($"{Axis}; vp {Vp} m/s, ε {Epsilon}, δ {Delta}, vs/vp {vsVp}");
    }

    /// <summary>The rock at a minimum of the fit to some picks, whose first line has an azimuth in radians.</summary>
    internal static TiSolution At(TiMinimum found, IReadOnlyList<VspPick> picks, double firstLine)
    {
        var lowerEnd = SymmetryAxis.LowerEnd(found.Axis);
        var covariance = CovarianceAt(found, lowerEnd);
        double SdInRadians(int index) => double.DegreesToRadians(Math.Sqrt(covariance[index, index]));
        var axis = SymmetryAxis.Of(lowerEnd, firstLine, SdInRadians(PolarIndex), SdInRadians(AzimuthIndex));

        double vp = found.Problem.Vp(found.Minimum.X);
        double[] values = [vp, found.Epsilon, found.Delta, found.VsVp, axis.Polar.Value, axis.Azimuth.Value];
        var rock = found.Problem.Rock(found.Minimum.X);
        double[] predicted = [.. picks.Select(pick => rock.At(pick.Polarization))];
        var estimate = new Estimate
        {
            Parameters = s_parameters,
            Values = Vector<double>.Build.Dense(values),
            Covariance = covariance,
            Resolution = ResolutionOf(covariance),
            Predicted = predicted,
            Misfit = Math.Sqrt(predicted.Select((p3, i) => Math.Pow(p3 - picks[i].P3, 2)).Average()),
            ChiSquare = found.ChiSquare,
            Stop = found.Minimum.Stop,
        };
        return new(axis, estimate);
    }

    /// <summary>
    /// (D R⁻¹)(D R⁻¹)ᵀ, where R is the triangular factor of the residuals' Jacobian, and D holds the derivatives of the
    /// parameters that are reported by the unknowns that were fitted.
    /// </summary>
    private static Matrix<double> CovarianceAt(TiMinimum found, Vector3D axis)
    {
        var problem = found.Problem;
        double[] x = found.Minimum.X;
        double[] jacobian = new double[problem.Count * x.Length];
        problem.Jacobian(x, jacobian);
        var r = Matrix<double>.Build.Dense(x.Length, x.Length, SmallSystem.TriangularFactor(jacobian, x.Length));

        // Turns of the axis are measured in its own frame, since angles have a pole at the vertical.
        var (down, round) = axis.Turns();
        double sinPolar = Math.Max(Math.Sin(axis.Polar), LeastSinPolar);
        double[] Reported(double[] at)
        {
            var turned = problem.Axis(at);
            double DegreesTowards(Vector3D way) => double.RadiansToDegrees(turned.Dot(way) / turned.Dot(axis));
            double polar = DegreesTowards(down);
            double azimuth = problem.InPlane ? 0 : DegreesTowards(round) / sinPolar;
            return [problem.Vp(at), at[TiPicks.Epsilon], at[TiPicks.Delta], problem.VsVp(at), polar, azimuth];
        }
        Parameter[] unknowns = [.. x.Select((_, i) => Parameter.Named($"x{i}"))];
        var d = new FunctionForward(unknowns, s_parameters.Count, Reported).Jacobian(x);

        var root = d * r.PseudoInverse();
        return root.TransposeAndMultiply(root);
    }

    /// <summary>I − C P among the free parameters, where the precision P is that of the prior on vs/vp alone.</summary>
    private static Matrix<double> ResolutionOf(Matrix<double> covariance)
    {
        var resolution = Matrix<double>.Build.Dense(s_parameters.Count, s_parameters.Count);
        for (int i = 0; i < s_parameters.Count; i++)
        {
            bool isFree = covariance[i, i] > 0;
            resolution[i, i] = isFree ? 1 : 0;
            resolution[i, VsVpIndex] -= covariance[i, VsVpIndex] / (TiPicks.VsVpSd * TiPicks.VsVpSd);
        }
        return resolution;
    }
}
