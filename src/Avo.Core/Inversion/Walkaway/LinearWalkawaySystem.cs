using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>The results of a linear fit, as <see cref="LinearWalkawayFit"/> describes them.</summary>
internal sealed record LinearWalkawaySolution(
    Estimate Moduli,
    IReadOnlyList<(string Name, double Value)> WeakParameters,
    int Rank,
    double Condition
);

/// <summary>
/// <see cref="VspEquation"/> for all picks, M x = α p3 − n3, and its least-squares solution by the SVD. The covariance
/// of x is σ² (MᵀM)⁻¹, with σ² = Σ residual² / (picks − rank).
/// </summary>
internal sealed class LinearWalkawaySystem
{
    /// <summary>The number of weak-anisotropy parameters of qP, and of those that one line sees.</summary>
    public const int AllParameters = 15;
    public const int ParametersOfOneLine = 5;

    // εx, εz and δx come first among those of one line.
    private const int VtiParameters = 3;

    // Among all the parameters, εx, εy and εz come first, and then δx, δy and δz.
    private const int EndOfEpsilons = 3;
    private const int EndOfDeltas = 6;

    // A singular value this far below the largest is rounding error.
    private const double RankTolerance = 1e-7;

    // The places of εx, εz, δx, ε15 and ε35 among all the parameters.
    private static readonly int[] s_oneLine = [0, 2, 3, 9, 14];

    // How many combinations of the parameters 1, 2, 3, 4, and 5 or more two-sided lines resolve.
    private static readonly int[] s_rankOfLines = [5, 9, 12, 14, 15];

    private readonly WalkawayPicks _data;
    private readonly WalkawayModel _model;
    private readonly double _vsVp;

    // The places, among all the parameters, of those that are reported.
    private readonly int[] _reported;

    // Each column holds the reported parameters that one unknown stands for.
    private readonly Matrix<double> _unknownsToReported;

    // Rays that stray from their lines make every singular value positive, but not informative. This limits the rank.
    private readonly int _mostRank;

    public LinearWalkawaySystem(WalkawayPicks data, WalkawayModel model, double vsVp)
    {
        _data = data;
        _model = model;
        _vsVp = vsVp;

        int lines = data.Lines.Count;
        _reported = lines > 1 && model == WalkawayModel.General ? [.. Enumerable.Range(0, AllParameters)] : s_oneLine;
        _unknownsToReported = model switch
        {
            // In an isotropic rock, εx = εz = δx/2.
            WalkawayModel.Isotropic => Matrix<double>.Build.Dense(ParametersOfOneLine, 1, [1, 1, 2, 0, 0]),
            WalkawayModel.Vti => Matrix<double>.Build.DenseIdentity(_reported.Length, VtiParameters),
            _ => Matrix<double>.Build.DenseIdentity(_reported.Length, _reported.Length),
        };

        _mostRank = Math.Min(Unknowns, s_rankOfLines[Math.Min(lines, s_rankOfLines.Length) - 1]);
        if (Rows <= _mostRank)
            throw new AvoException(
                $"There are too few picks: {Rows}, for a fit of {Counted(_mostRank, "unknown")} and their uncertainty. "
                    + $"It needs at least {_mostRank + 1}, from sources on both sides of the well."
            );
        Alpha = VspEquation.ReferenceVelocity(data.Picks);
    }

    /// <summary>The modulus that goes with each weak-anisotropy parameter.</summary>
    public static IReadOnlyList<Parameter> AllModuli { get; } =
    [
        .. "A11 A22 A33 A13+2A55 A23+2A44 A12+2A66 A14+2A56 A25+2A46 A36+2A45 A15 A16 A24 A26 A34 A35"
            .Split(' ')
            .Select(Parameter.Named),
    ];

    /// <summary>The velocity α of the isotropic reference in m/s.</summary>
    public double Alpha { get; }

    private int Rows => _data.Picks.Count;

    private int Unknowns => _unknownsToReported.ColumnCount;

    public LinearWalkawaySolution Solve()
    {
        double[] columns = ColumnsAndData();
        var design = Matrix<double>.Build.Dense(Rows, Unknowns, columns[..(Rows * Unknowns)]);
        var (svd, projectedData, _) = AugmentedSvd.Of(columns, Unknowns);
        int rank = Math.Min(_mostRank, svd.S.Count(s => s > RankTolerance * svd.S[0]));
        double condition = svd.S[0] / svd.S[rank - 1];

        // x = V S⁻¹ Uᵀ (α p3 − n3), over the singular values that are kept.
        var v = svd.VT.SubMatrix(0, rank, 0, Unknowns).Transpose();
        var vOverS = v.MapIndexed((_, j, value) => value / svd.S[j]);
        var x = vOverS * projectedData.SubVector(0, rank);

        var picks = _data.Picks;
        double[] predicted = [.. (design * x).Select((value, i) => (value + picks[i].Polarization.Z) / Alpha)];
        double sumOfSquares = predicted.Select((p3, i) => Math.Pow(Alpha * (picks[i].P3 - p3), 2)).Sum();

        var toModuli = _unknownsToReported.MapIndexed((i, _, value) => value * ModulusPerUnit(_reported[i]));
        var fromModuli = toModuli.TransposeThisAndMultiply(toModuli).Inverse().TransposeAndMultiply(toModuli);
        var root = toModuli * vOverS;
        var moduli = new Estimate
        {
            Parameters = [.. _reported.Select(index => AllModuli[index])],
            Values = toModuli * x + Vector<double>.Build.Dense(Array.ConvertAll(_reported, ReferenceModulus)),
            Covariance = root.TransposeAndMultiply(root) * (sumOfSquares / (Rows - rank)),
            Resolution = (toModuli * v).TransposeAndMultiply(v) * fromModuli,
            Unresolved = [.. Enumerable.Range(rank, Unknowns - rank).Select(i => _unknownsToReported * svd.VT.Row(i))],
            Predicted = predicted,
            Misfit = Math.Sqrt(sumOfSquares / Rows),
            Stop = StopReason.Solved,
        };

        var names = _reported.Select(index => WeakAnisotropy.Names[index]);
        return new(moduli, [.. names.Zip(_unknownsToReported * x)], rank, condition);
    }

    // The moduli are of three kinds: A11 = α² (1 + 2εx), A13 + 2A55 = α² (1 + δx), and A15 = α² ε15.
    private double ReferenceModulus(int parameter) => parameter < EndOfDeltas ? Math.Pow(Alpha, 2) : 0;

    private double ModulusPerUnit(int parameter) => Math.Pow(Alpha, 2) * (parameter < EndOfEpsilons ? 2 : 1);

    /// <summary>The columns of M, followed by α p3 − n3.</summary>
    private double[] ColumnsAndData()
    {
        // One line is turned to lie along x1. A model with a vertical axis folds several lines into that plane.
        bool severalLines = _data.Lines.Count > 1;
        var turn = Matrix3.Rotation(new(0, 0, 1), severalLines ? 0 : -_data.Lines[0]);
        bool foldsLines = severalLines && _reported.Length == ParametersOfOneLine;

        double[] columns = new double[Rows * (Unknowns + 1)];
        for (int i = 0; i < Rows; i++)
        {
            var pick = _data.Picks[i];
            var n = turn * pick.Polarization;
            if (foldsLines)
                n = new(double.Hypot(n.X, n.Y), 0, n.Z);

            for (int j = 0; j < Unknowns; j++)
                columns[j * Rows + i] = Entry(j, n);
            columns[Unknowns * Rows + i] = Alpha * pick.P3 - n.Z;
        }
        return columns;
    }

    private double Entry(int unknown, Vector3D n) =>
        _model == WalkawayModel.Isotropic
            ? VspEquation.AxialColumn(power: 0, axis: default, n, _vsVp)
            : VspEquation.Column(_reported[unknown], n, _vsVp);
}
