using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>Which of the weak-anisotropy parameters a linear fit solves for.</summary>
public enum WalkawayModel
{
    /// <summary>One velocity.</summary>
    Isotropic,

    /// <summary>εx, εz and δx: a vertical axis.</summary>
    Vti,

    /// <summary>The five that one line sees, or all 15 if there are several lines.</summary>
    General,
}

/// <summary>The inversion of Silva (2008): unweighted least squares on the linear VSP equation.</summary>
public sealed class LinearWalkawayFit : IPrintable
{
    private const int A11 = 0,
        A33 = 1,
        A15 = 3,
        A35 = 4;
    private static readonly int[] s_oneLine = [0, 2, 3, 9, 14],
        s_rankOfLines = [5, 9, 12, 14, 15];
    private static readonly Parameter[] s_moduli =
    [
        .. "A11 A22 A33 A13+2A55 A23+2A44 A12+2A66 A14+2A56 A25+2A46 A36+2A45 A15 A16 A24 A26 A34 A35"
            .Split(' ')
            .Select(Parameter.Named),
    ];
    private readonly WalkawayPicks _data;
    private readonly WalkawayOptions _options;
    private readonly WalkawayModel _model;
    private readonly double _vsVp;

    /// <summary>Fits the picks. With one line, x1 is taken along it.</summary>
    public LinearWalkawayFit(
        WalkawayPicks data,
        WalkawayModel model = WalkawayModel.General,
        WalkawayOptions? options = null
    )
    {
        (_data, _model, _options) = (data, model, options ?? new());
        _vsVp = _options.CheckedVsVp ?? VspEquation.ThesisVsVp;
        var (picks, lines) = (data.Picks, data.Lines.Count);
        int[] shown = lines > 1 && model == WalkawayModel.General ? [.. Enumerable.Range(0, 15)] : s_oneLine;
        // Each column of this holds the shown parameters that one unknown stands for.
        var meaning =
            model == WalkawayModel.Isotropic
                ? Matrix<double>.Build.Dense(5, 1, [1, 1, 2, 0, 0])
                : Matrix<double>.Build.DenseIdentity(shown.Length, model == WalkawayModel.Vti ? 3 : shown.Length);
        int rows = picks.Count,
            n = meaning.ColumnCount,
            allowed = Math.Min(n, s_rankOfLines[Math.Min(lines, 5) - 1]);
        if (rows <= allowed)
            throw new AvoException(
                $"There are too few picks: {rows}, for a fit of {Counted(allowed, "unknown")} and their uncertainty. It needs at least {allowed + 1}, from sources on both sides of the well."
            );
        ReferenceVelocity = VspEquation.ReferenceVelocity(picks);

        double[] columns = new double[rows * (n + 1)];
        var turn = Matrix3.Rotation(new(0, 0, 1), lines > 1 ? 0 : -data.Lines[0]);
        for (int i = 0; i < rows; i++)
        {
            var g = turn * picks[i].Polarization;
            g = lines > 1 && shown.Length == 5 ? new(double.Hypot(g.X, g.Y), 0, g.Z) : g;
            for (int j = 0; j < n; j++)
                columns[j * rows + i] =
                    model == WalkawayModel.Isotropic
                        ? VspEquation.AxialColumn(0, default, g, _vsVp)
                        : VspEquation.Column(shown[j], g, _vsVp);
            columns[n * rows + i] = ReferenceVelocity * picks[i].P3 - g.Z;
        }
        var design = Matrix<double>.Build.Dense(rows, n, columns[..(rows * n)]);
        double[] r = SmallSystem.TriangularFactor(columns, n + 1);
        var svd = Matrix<double>.Build.Dense(n, n, (i, j) => r[j * (n + 1) + i]).Svd();
        // Rays that stray from their lines make every singular value positive, but not informative.
        Rank = Math.Min(allowed, svd.S.Count(s => s > 1e-7 * svd.S[0]));
        Condition = svd.S[0] / svd.S[Rank - 1];
        var kept = svd.VT.SubMatrix(0, Rank, 0, n).Transpose();
        var root = kept.MapIndexed((_, j, value) => value / svd.S[j]);
        var solution =
            root
            * svd.U.TransposeThisAndMultiply(Vector<double>.Build.Dense(n, i => r[n * (n + 1) + i])).SubVector(0, Rank);
        double[] predicted =
        [
            .. (design * solution).Select((value, i) => (value + picks[i].Polarization.Z) / ReferenceVelocity),
        ];
        double squares = predicted.Select((p3, i) => Math.Pow(ReferenceVelocity * (picks[i].P3 - p3), 2)).Sum();

        var toModuli = meaning.MapIndexed(
            (i, _, value) => value * Math.Pow(ReferenceVelocity, 2) * (shown[i] < 3 ? 2 : 1)
        );
        WeakParameters = [.. shown.Zip(meaning * solution, (index, value) => (WeakAnisotropy.Names[index], value))];
        Moduli = new()
        {
            Parameters = [.. shown.Select(index => s_moduli[index])],
            Values =
                toModuli * solution
                + Vector<double>.Build.Dense(shown.Length, i => shown[i] < 6 ? Math.Pow(ReferenceVelocity, 2) : 0),
            Covariance = (toModuli * root).TransposeAndMultiply(toModuli * root) * (squares / (rows - Rank)),
            Resolution =
                (toModuli * kept).TransposeAndMultiply(kept)
                * (toModuli.TransposeThisAndMultiply(toModuli).Inverse().TransposeAndMultiply(toModuli)),
            Unresolved = [.. Enumerable.Range(Rank, n - Rank).Select(i => meaning * svd.VT.Row(i))],
            Predicted = predicted,
            Misfit = Math.Sqrt(squares / rows),
            Stop = StopReason.Solved,
        };
    }

    /// <summary>The velocity α of the isotropic reference in m/s.</summary>
    public double ReferenceVelocity { get; }

    /// <summary>The stiffness over the density in m²/s². Its prediction is p3 in s/m, and its misfit that of α p3.</summary>
    public Estimate Moduli { get; }

    /// <summary>The same as weak-anisotropy parameters beside the reference, by name.</summary>
    public IReadOnlyList<(string Name, double Value)> WeakParameters { get; }

    /// <summary>How many combinations of the unknowns the picks resolve.</summary>
    public int Rank { get; }

    /// <summary>The condition number of those.</summary>
    public double Condition { get; }

    /// <summary>The axis. Its sd is formal: it knows nothing of the error of linearizing.</summary>
    public SymmetryAxis Axis =>
        _model != WalkawayModel.General
            ? SymmetryAxis.InPlane(0, _model == WalkawayModel.Vti ? 0 : double.PositiveInfinity, _data.Lines[0])
        : _data.Lines.Count == 1 ? InPlane(null)
        : Rank == 15 ? FromAllModuli()
        : FromScan();

    /// <summary>What should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes =>
        _model != WalkawayModel.General ? []
        : _data.Lines.Count == 1
            ?
            [
                $"One line cannot tell a slow axis from a fast one 90° away; the {(_options.FastAxis is true ? "fast" : "slow")} one is given. An axis out of the line's plane shows only its apparent tilt.",
                .. Rank < 5
                    ? ["The picks cover too few directions to resolve all five moduli."]
                    : Array.Empty<string>(),
            ]
        : Rank < 15
            ?
            [
                Invariant(
                    $"{_data.Lines.Count} lines resolve {Rank} of the 15 parameters; all need five lines with sources on both sides. The axis comes from the same equation with transverse isotropy imposed."
                ),
            ]
        : [];

    /// <summary>Silva's θ in radians, from four moduli in any one unit, for an axis along which qP is slowest.</summary>
    public static double Tilt(double a11, double a33, double a15, double a35) =>
        Math.Atan2(2 * (a15 + a35), a11 - a33) / 2;

    /// <summary>The axis under one line, with A11 in m²/s² known in place of the fitted one.</summary>
    public SymmetryAxis AxisGiven(double a11) =>
        _model == WalkawayModel.General && _data.Lines.Count == 1
            ? InPlane(Guard.Positive(a11, "A11", "m^2/s^2"))
            : throw new AvoException("A known A11 helps only the general fit of one line.");

    /// <inheritdoc/>
    public override string ToString()
    {
        string moduli = string.Join(
            ", ",
            Moduli.Parameters.Select(p => $"{p.Symbol} {new Uncertain(Moduli[p].Value / 1e6, Moduli[p].Sd / 1e6)}")
        );
        return WithNotes(
            Invariant(
                $"{Axis}\n(km/s)²: {moduli}\nreference {ReferenceVelocity:F1} m/s; rank {Rank}; condition number {Condition:G4}; rms misfit {Moduli.Misfit:G4}"
            ),
            Notes
        );
    }

    private SymmetryAxis InPlane(double? knownA11)
    {
        var a = Moduli.Values;
        double a11 = knownA11 ?? a[A11],
            u = a11 - a[A33],
            w = 2 * (a[A15] + a[A35]),
            size = u * u + w * w,
            free = knownA11 is null ? 1 : 0;
        var slope = Vector<double>.Build.Dense([-w * free, w, 0, 2 * u, 2 * u]) / (2 * size);
        double sd = Math.Sqrt(slope * Moduli.Covariance * slope);
        bool resolved = Rank == 5 && size > Math.Pow(1e-4 * a[A33], 2) && sd < 0.4;
        return SymmetryAxis.InPlane(
            Tilt(a11, a[A33], a[A15], a[A35]) + (_options.FastAxis is true ? Math.PI / 2 : 0),
            resolved ? sd : double.PositiveInfinity,
            _data.Lines[0]
        );
    }

    private SymmetryAxis FromAllModuli()
    {
        static (Vector3D Values, Matrix3 Vectors) Trace(double[] a)
        {
            double xy = a[10] + a[12] + a[8] / 3,
                xz = a[9] + a[14] + a[7] / 3,
                yz = a[11] + a[13] + a[6] / 3;
            return new Matrix3(
                new(a[0] + (a[5] + a[3]) / 3, xy, xz),
                new(xy, a[1] + (a[5] + a[4]) / 3, yz),
                new(xz, yz, a[2] + (a[3] + a[4]) / 3)
            ).Eigen();
        }
        // Of the three eigenvalues, that of the axis stands apart from the other two.
        var (values, vectors) = Trace(Moduli.Values.ToArray());
        int which = _options.FastAxis ?? values.X - values.Y > 3 * (values.Y - values.Z) ? 0 : 2;
        var (axis, (down, round)) = (vectors[which], vectors[which].Turns());
        var jacobian =
            new FunctionForward(s_moduli, 2, a =>
                Trace([.. a.Select(value => 1e6 * value)]).Vectors[which] is var v
                    ? [v.Dot(down) / v.Dot(axis), v.Dot(round) / v.Dot(axis)]
                    : []
            ).Jacobian((Moduli.Values / 1e6).ToArray()) / 1e6;
        var covariance = (jacobian * Moduli.Covariance).TransposeAndMultiply(jacobian);
        bool resolved = values.X - values.Z > 1e-4 * values.Y && covariance.Trace() < 0.25;
        return SymmetryAxis.Of(
            axis,
            _data.Lines[0],
            resolved ? Math.Sqrt(covariance[0, 0]) : double.PositiveInfinity,
            Math.Sqrt(covariance[1, 1]) / Math.Sin(axis.Polar)
        );
    }

    private SymmetryAxis FromScan()
    {
        AxisScan At(Vector3D axis) => AxisScan.At(axis, _data.Picks, ReferenceVelocity, _vsVp);
        var best = AxisScan
            .OverHemisphere(_data.Picks, ReferenceVelocity, _vsVp)
            .Take(6)
            .Select(scan => scan.Refined(_data.Picks, ReferenceVelocity, _vsVp))
            .MinBy(scan => (_options.FastAxis is { } fast && fast != scan.Epsilon < 0, scan.Cost));
        // The sd is the turn that raises the cost by one variance.
        double Sd(Vector3D way) =>
            0.01
            * Math.Sqrt(
                best.Cost
                    / (_data.Picks.Count - 5)
                    / Math.Max(At(Math.Cos(0.01) * best.Axis + Math.Sin(0.01) * way).Cost - best.Cost, 1e-300)
            );
        double polar = Sd(best.Axis.Turns().Down),
            round = Sd(best.Axis.Turns().Round);
        bool resolved = Math.Max(Math.Abs(best.Epsilon), Math.Abs(best.Delta)) > 1e-4 && polar < 0.4;
        return SymmetryAxis.Of(
            best.Axis,
            _data.Lines[0],
            resolved ? polar : double.PositiveInfinity,
            round / Math.Sin(best.Axis.Polar)
        );
    }
}
