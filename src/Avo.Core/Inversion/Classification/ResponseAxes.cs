using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Avo.Core.Inversion;

/// <summary>Coordinates z of unit spread for the data of all facies: data = centre + basis z + a little.</summary>
/// <param name="Centre">The mean of the data.</param>
/// <param name="Basis">A column for each coordinate. They are orthogonal.</param>
/// <param name="LeftOver">For each datum, the variance that the coordinates do not describe.</param>
internal sealed record ResponseAxes(Vector<double> Centre, Matrix<double> Basis, Vector<double> LeftOver)
{
    // Isotropic coefficients depend on four ratios; more axes follow how they curve, as near a critical angle.
    private const int MostAxes = 6;

    // An axis with less than this share of the greatest sd is far below the noise of any seismic data.
    private const double LeastShareOfSd = 1e-3;

    // Stands for the sd of a datum that is the same in all facies.
    private const double LeastSd = 1e-6;

    /// <summary>The greatest squared size of what is left over of any one case, over the mean of all cases.</summary>
    public double WorstLeftOver { get; private init; }

    /// <summary>Each datum as a coordinate, in units of its sd.</summary>
    public static ResponseAxes Scaled(Matrix<double>[] clouds)
    {
        var (centre, covariance) = Moments(clouds);
        var sds = covariance.Diagonal().Map(SdOf, Zeros.Include);
        return new(centre, Matrix<double>.Build.DenseOfDiagonalVector(sds), Vector<double>.Build.Dense(centre.Count));
    }

    /// <summary>The few principal components that describe many data of one unit.</summary>
    public static ResponseAxes Principal(Matrix<double>[] clouds)
    {
        var (centre, covariance) = Moments(clouds);
        var eigen = covariance.Evd(Symmetricity.Symmetric);
        var sds = eigen.EigenValues.Real().Map(SdOf, Zeros.Include);
        var kept = Enumerable
            .Range(0, sds.Count)
            .OrderByDescending(i => sds[i])
            .Take(MostAxes)
            .Where(i => sds[i] >= LeastShareOfSd * sds.Maximum());

        var basis = Matrix<double>.Build.DenseOfColumnVectors(kept.Select(i => sds[i] * eigen.EigenVectors.Column(i)));
        var leftOver = covariance.Diagonal() - basis.PointwisePower(2).RowSums();
        var axes = new ResponseAxes(centre, basis, leftOver.PointwiseMaximum(Math.Pow(LeastSd, 2)));
        return axes with { WorstLeftOver = clouds.Max(axes.GreatestSquaredMiss) / axes.LeftOver.Sum() };
    }

    /// <summary>A column for each coordinate, of a cloud that has a row of data for each case.</summary>
    public double[][] CoordinatesOf(Matrix<double> cloud)
    {
        double[] Along(Vector<double> axis) => ((cloud * axis - Centre * axis) / (axis * axis)).ToArray();
        return [.. Basis.EnumerateColumns().Select(Along)];
    }

    /// <summary>The squared distance from the axes of the case of a cloud that lies furthest from them.</summary>
    private double GreatestSquaredMiss(Matrix<double> cloud)
    {
        var directions = Basis.NormalizeColumns(2);
        double SquaredMiss(Vector<double> row)
        {
            var offset = row - Centre;
            var along = directions.TransposeThisAndMultiply(offset);
            return offset * offset - along * along;
        }
        return cloud.EnumerateRows().Max(SquaredMiss);
    }

    private static double SdOf(double variance) => Math.Max(Math.Sqrt(Math.Max(variance, 0)), LeastSd);

    private static (Vector<double> Mean, Matrix<double> Covariance) Moments(Matrix<double>[] clouds)
    {
        var all = clouds.Aggregate((upper, lower) => upper.Stack(lower));
        var mean = all.ColumnSums() / all.RowCount;
        double[][] offsets = [.. all.EnumerateColumns().Select((column, i) => (column - mean[i]).ToArray())];

        double Covariance(int i, int j) => Numerics.Filtering.Dot(offsets[i], offsets[j]) / all.RowCount;
        return (mean, Matrix<double>.Build.Dense(mean.Count, mean.Count, Covariance));
    }
}
