using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// The three ways from a linear fit to a symmetry axis: for one line, for all 15 moduli, and for what lies between.
/// Azimuths of lines are in radians. An axis that is not resolved gets an infinite sd.
/// </summary>
internal static class LinearWalkawayAxis
{
    // The places of the moduli in the fit of one line. A13 + 2A55 lies between, and has no part in the tilt.
    private const int A11 = 0;
    private const int A33 = 1;
    private const int A15 = 3;
    private const int A35 = 4;

    // An axis that is more uncertain than this is not resolved: the sd of its tilt in radians, or the sum of the
    // variances of its two turns in rad².
    private const double LargestTiltSd = 0.4;
    private const double LargestTurnVariance = 0.25;

    // The axis is taken as fast only if the largest eigenvalue stands so many times further apart than the smallest.
    private const double FastAxisGapRatio = 3;

    // So many of the scan's valleys are searched to their bottom.
    private const int ValleysRefined = 6;

    // The scan fits three coefficients and two angles.
    private const int ScanUnknowns = 5;

    // In radians: the turn that probes the curvature of the scan's cost. The least rise avoids a division by zero.
    private const double ProbeTurn = 0.01;
    private const double LeastRise = 1e-300;

    /// <summary>
    /// The tilt under one line, θ = ½ atan2(w, u) with u = A11 − A33 and w = 2 (A15 + A35); 90° more for a fast axis.
    /// The covariance is carried along by dθ = (u dw − w du) / (2 (u² + w²)).
    /// </summary>
    public static SymmetryAxis UnderLine(Estimate moduli, int rank, double? knownA11, bool isFast, double line)
    {
        var a = moduli.Values;
        double a11 = knownA11 ?? a[A11];
        double u = a11 - a[A33];
        double w = 2 * (a[A15] + a[A35]);
        double squaredSize = u * u + w * w;

        double byA11 = knownA11 is null ? -w : 0;
        var gradient = Vector<double>.Build.Dense([byA11, w, 0, 2 * u, 2 * u]) / (2 * squaredSize);
        double sd = Math.Sqrt(gradient * moduli.Covariance * gradient);
        bool isResolved =
            rank == LinearWalkawaySystem.ParametersOfOneLine
            && squaredSize > Math.Pow(SymmetryAxis.LeastAnisotropy * a[A33], 2)
            && sd < LargestTiltSd;

        double tilt = LinearWalkawayFit.Tilt(a11, a[A33], a[A15], a[A35]) + (isFast ? Math.PI / 2 : 0);
        return SymmetryAxis.InPlane(tilt, isResolved ? sd : double.PositiveInfinity, line);
    }

    /// <summary>
    /// The axis from all 15 moduli, as an eigenvector of <see cref="Contracted"/>: that of the smallest eigenvalue for
    /// a slow axis, and of the largest for a fast one. Its eigenvalue stands apart from the other two.
    /// </summary>
    public static SymmetryAxis FromAllModuli(Estimate moduli, bool? fastAxis, double firstLine)
    {
        var (values, vectors) = Contracted(moduli.Values.ToArray()).Eigen();
        var (largest, middle, smallest) = values;
        bool isFast = fastAxis ?? (largest - middle > FastAxisGapRatio * (middle - smallest));
        int eigenvector = isFast ? 0 : 2;
        var axis = vectors[eigenvector];

        var covariance = CovarianceOfTurns(moduli, eigenvector, axis);
        bool isResolved =
            largest - smallest > SymmetryAxis.LeastAnisotropy * middle && covariance.Trace() < LargestTurnVariance;
        double polarSd = isResolved ? Math.Sqrt(covariance[0, 0]) : double.PositiveInfinity;
        return SymmetryAxis.Of(axis, firstLine, polarSd, Math.Sqrt(covariance[1, 1]) / Math.Sin(axis.Polar));
    }

    /// <summary>The axis that fits best with transverse isotropy imposed, of the kind asked for if possible.</summary>
    public static SymmetryAxis FromScan(WalkawayPicks data, double reference, double vsVp, bool? fastAxis)
    {
        var scan = new AxisScan(data.Picks, reference, vsVp);
        bool IsWrongKind(TrialAxis trial) => fastAxis is { } fast && trial.IsFast != fast;
        var valleys = scan.OverHemisphere().Take(ValleysRefined).Select(scan.Refine);
        var best = valleys.OrderBy(IsWrongKind).ThenBy(trial => trial.Cost).First();

        // The cost is a parabola in the turn, and the sd is the turn that raises it by one variance.
        double variance = best.Cost / (data.Picks.Count - ScanUnknowns);
        double SdTowards(Vector3D way)
        {
            double rise = scan.Turned(best.Axis, way, ProbeTurn).Cost - best.Cost;
            return ProbeTurn * Math.Sqrt(variance / Math.Max(rise, LeastRise));
        }
        var (down, round) = best.Axis.Turns();
        double polarSd = SdTowards(down);
        double azimuthSd = SdTowards(round) / Math.Sin(best.Axis.Polar);

        double anisotropy = Math.Max(Math.Abs(best.Epsilon), Math.Abs(best.Delta));
        bool isResolved = anisotropy > SymmetryAxis.LeastAnisotropy && polarSd < LargestTiltSd;
        return SymmetryAxis.Of(best.Axis, data.Lines[0], isResolved ? polarSd : double.PositiveInfinity, azimuthSd);
    }

    /// <summary>A symmetric matrix that turns with the rock, made of the 15 moduli that qP sees.</summary>
    private static Matrix3 Contracted(double[] a)
    {
        double k11 = a[0] + (a[5] + a[3]) / 3; // A11 + ((A12 + 2A66) + (A13 + 2A55))/3
        double k22 = a[1] + (a[5] + a[4]) / 3; // A22 + ((A12 + 2A66) + (A23 + 2A44))/3
        double k33 = a[2] + (a[3] + a[4]) / 3; // A33 + ((A13 + 2A55) + (A23 + 2A44))/3
        double k12 = a[10] + a[12] + a[8] / 3; // A16 + A26 + (A36 + 2A45)/3
        double k13 = a[9] + a[14] + a[7] / 3; // A15 + A35 + (A25 + 2A46)/3
        double k23 = a[11] + a[13] + a[6] / 3; // A24 + A34 + (A14 + 2A56)/3
        return new(new(k11, k12, k13), new(k12, k22, k23), new(k13, k23, k33));
    }

    /// <summary>The covariance in rad² of an eigenvector's turns: away from the vertical, and round it.</summary>
    private static Matrix<double> CovarianceOfTurns(Estimate moduli, int eigenvector, Vector3D axis)
    {
        // The differences are taken in (km/s)², in which the moduli are of order 1, as their steps assume.
        const double Unit = LinearWalkawayFit.SquareKmPerSecond;
        var (down, round) = axis.Turns();
        double[] Turns(double[] scaled)
        {
            var turned = Contracted([.. scaled.Select(value => Unit * value)]).Eigen().Vectors[eigenvector];
            return [turned.Dot(down) / turned.Dot(axis), turned.Dot(round) / turned.Dot(axis)];
        }

        var turns = new FunctionForward(LinearWalkawaySystem.AllModuli, 2, Turns);
        var jacobian = turns.Jacobian((moduli.Values / Unit).ToArray()) / Unit;
        return (jacobian * moduli.Covariance).TransposeAndMultiply(jacobian);
    }
}
