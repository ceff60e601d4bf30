using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>What data can resolve, before any are measured: the SVD of a forward model's Jacobian.</summary>
public sealed class Sensitivity : IPrintable
{
    // In the elimination, a smaller entry is rounding error and cannot be a pivot.
    private const double LeastPivot = 1e-6;

    // A coefficient this near to 0 is not printed, and one this near to ±1 is printed as its sign.
    private const double PrintTolerance = 1e-5;

    private const int ValueWidth = 10;

    private readonly Linearization _svd;

    /// <summary>The sensitivity of a forward model at some parameters. Each datum has weight 1 by default.</summary>
    public Sensitivity(ForwardModel forward, double[] at, double[]? weights = null)
    {
        Guard.Positive(forward.Count, "The number of data");
        weights ??= [.. Enumerable.Repeat(1.0, forward.Count)];
        Guard.Length(weights.Length, forward.Count, "The list of weights");

        Parameters = forward.Parameters;
        Jacobian = forward.Jacobian(at).MapIndexed((row, _, value) => value * weights[row]);
        _svd = new(new Misfit(forward, new double[forward.Count], weights, new()), at);
    }

    /// <summary>The parameters, in the order of all vectors here.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The derivative of each datum (rows) by each parameter (columns).</summary>
    public Matrix<double> Jacobian { get; }

    /// <summary>The singular values, largest first: the data's change for a unit step along each vector.</summary>
    public IReadOnlyList<double> SingularValues => _svd.SingularValues;

    /// <summary>The right singular vectors, as rows, each with its largest part positive.</summary>
    public Matrix<double> Vectors =>
        Matrix<double>.Build.DenseOfRowVectors(Enumerable.Range(0, Parameters.Count).Select(_svd.Direction));

    /// <summary>How many singular values are more than rounding error.</summary>
    public int Rank => _svd.Rank;

    /// <summary>The largest singular value over the smallest; infinite if the rank is not full.</summary>
    public double ConditionNumber =>
        Rank < Parameters.Count ? double.PositiveInfinity : SingularValues[0] / SingularValues[^1];

    /// <summary>The direction in which the parameters can move with the least effect on the data.</summary>
    public Vector<double> Ambiguity => _svd.Direction(Parameters.Count - 1);

    /// <summary>The sensitivity of coefficients to (δZ, δα, δμ), at some contrasts and angles in radians.</summary>
    public static Sensitivity Of(Method method, IEnumerable<Wave> waves, Contrasts at, IReadOnlyList<double> angles)
    {
        var geometry = new Amplitudes(waves.SelectMany(wave => angles.Select(angle => new Pick(wave, angle, 0))));
        return new(new ContrastForward(method, geometry, at.K), [at.Dz, at.Dalpha, at.Dmu]);
    }

    /// <summary>The resolution matrix V Vᵀ of an inversion that keeps so many singular values.</summary>
    public Matrix<double> Resolution(int rank)
    {
        Guard.Within(rank, 1, Parameters.Count, "The rank");
        double[] filter = _svd.Keeping(rank);
        return _svd.Compose(i => filter[i]);
    }

    /// <summary>
    /// The combinations of parameters that the data resolve, each as short as it can be made. There are Rank of them.
    /// </summary>
    public IReadOnlyList<string> Resolved()
    {
        var rows = Vectors.SubMatrix(0, Rank, 0, Parameters.Count);
        ReduceToEchelonForm(rows);
        return [.. rows.EnumerateRows().Select(AsSum)];
    }

    /// <summary>Each singular value beside the combination of parameters that it measures.</summary>
    public override string ToString()
    {
        List<string> lines = [Invariant($"rank {Rank} of {Parameters.Count}, condition number {ConditionNumber:G3}")];
        for (int i = 0; i < SingularValues.Count; i++)
        {
            double value = i < Rank ? SingularValues[i] : 0;
            lines.Add(Invariant($"{value:G4}").PadLeft(ValueWidth) + "  " + Parameters.Describe(_svd.Direction(i)));
        }
        return string.Join('\n', lines);
    }

    /// <summary>Gauss–Jordan elimination: each row leads with a 1, in a column where the others have 0.</summary>
    private static void ReduceToEchelonForm(Matrix<double> rows)
    {
        int done = 0;
        for (int column = 0; column < rows.ColumnCount && done < rows.RowCount; column++)
        {
            int pivot = done + rows.Column(column, done, rows.RowCount - done).AbsoluteMaximumIndex();
            if (Math.Abs(rows[pivot, column]) < LeastPivot)
                continue;

            var lead = rows.Row(pivot) / rows[pivot, column];
            rows.SetRow(pivot, rows.Row(done));
            for (int row = 0; row < rows.RowCount; row++)
                rows.SetRow(row, row == done ? lead : rows.Row(row) - rows[row, column] * lead);
            done++;
        }
    }

    /// <summary>A row that leads with a 1, as a sum such as "δα − 1.38 δμ".</summary>
    private string AsSum(Vector<double> row)
    {
        string sum = "";
        foreach (var (coefficient, parameter) in row.Zip(Parameters))
        {
            double size = Math.Abs(coefficient);
            if (!(size > PrintTolerance))
                continue;

            if (sum.Length > 0)
                sum += coefficient < 0 ? " − " : " + ";
            bool isOne = Math.Abs(size - 1) < PrintTolerance;
            sum += isOne ? parameter.Symbol : Invariant($"{size:G3} {parameter.Symbol}");
        }
        return sum;
    }
}
