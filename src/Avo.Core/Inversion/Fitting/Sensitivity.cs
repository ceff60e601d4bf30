using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>What data of some geometry can resolve, before any are measured: the SVD of a forward model's Jacobian.</summary>
public sealed class Sensitivity : IPrintable
{
    private readonly Linearization _svd;

    /// <summary>The sensitivity of any forward model at some parameters, with a weight on each datum (1 by default).</summary>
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

    /// <summary>The singular values, largest first: how much the data change for a unit step along each vector.</summary>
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

    /// <summary>The sensitivity of a method's coefficients to (δZ, δα, δμ), at some contrasts and angles in radians.</summary>
    public static Sensitivity Of(Method method, IEnumerable<Wave> waves, Contrasts at, IReadOnlyList<double> angles)
    {
        var geometry = new Amplitudes(waves.SelectMany(wave => angles.Select(angle => new Pick(wave, angle, 0))));
        return new(new ContrastForward(method, geometry, at.K), [at.Dz, at.Dalpha, at.Dmu]);
    }

    /// <summary>The resolution matrix of an inversion that keeps so many singular values.</summary>
    public Matrix<double> Resolution(int rank)
    {
        double[] filter = _svd.Keeping((int)Guard.Within(rank, 1, Parameters.Count, "The rank"));
        return _svd.Compose(i => filter[i]);
    }

    /// <summary>The combinations of parameters that the data resolve, each as short as it can be made. There are Rank of them.</summary>
    public IReadOnlyList<string> Resolved()
    {
        var rows = Vectors.SubMatrix(0, Rank, 0, Parameters.Count);
        for (int column = 0, done = 0; column < Parameters.Count && done < Rank; column++)
        {
            int pivot = done + rows.Column(column, done, Rank - done).AbsoluteMaximumIndex();
            if (Math.Abs(rows[pivot, column]) < 1e-6)
                continue;
            var lead = rows.Row(pivot) / rows[pivot, column];
            rows.SetRow(pivot, rows.Row(done));
            for (int row = 0; row < Rank; row++)
                rows.SetRow(row, row == done ? lead : rows.Row(row) - rows[row, column] * lead);
            done++;
        }
        return
        [
            .. rows.EnumerateRows()
                .Select(row =>
                    string.Concat(
                        row.Zip(Parameters)
                            .Where(term => Math.Abs(term.First) > 1e-5)
                            .Select(term =>
                                Invariant(
                                    $" {(term.First < 0 ? "−" : "+")} {(Math.Abs(Math.Abs(term.First) - 1) < 1e-5 ? "" : Invariant($"{Math.Abs(term.First):G3} "))}{term.Second.Symbol}"
                                )
                            )
                    )[3..]
                ),
        ];
    }

    /// <summary>Each singular value beside the combination of parameters that it measures.</summary>
    public override string ToString() =>
        Invariant($"rank {Rank} of {Parameters.Count}, condition number {ConditionNumber:G3}")
        + string.Concat(
            SingularValues.Select(
                (value, i) =>
                    "\n"
                    + Invariant($"{(i < Rank ? value : 0):G4}").PadLeft(10)
                    + "  "
                    + Parameters.Describe(_svd.Direction(i))
            )
        );
}
