using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Elasticity;

/// <summary>The 21 elastic constants, in Pa, in Voigt's order 11, 22, 33, 23, 13, 12.</summary>
public sealed class Stiffness : IPrintable
{
    private static readonly (int I, int J)[] s_axes = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];
    private readonly double[] _c = new double[36];

    private Stiffness(Func<int, int, double> upper)
    {
        foreach (var (i, j) in Indices)
            _c[6 * (i - 1) + j - 1] = _c[6 * (j - 1) + i - 1] = upper(i, j);
    }

    /// <summary>The 21 index pairs of the upper triangle, row by row: (1, 1), (1, 2), … (6, 6).</summary>
    public static IReadOnlyList<(int I, int J)> Indices { get; } =
    [.. Enumerable.Range(1, 6).SelectMany(i => Enumerable.Range(i, 7 - i).Select(j => (i, j)))];

    /// <summary>The 6 × 6 matrix.</summary>
    public Matrix<double> Matrix => Matrix<double>.Build.DenseOfRowMajor(6, 6, _c);

    /// <summary>The root of the sum of squares of all 81 components, which no rotation changes.</summary>
    public double Norm => Math.Sqrt(_c.Select((c, at) => c * c * Multiplicity(at / 6) * Multiplicity(at % 6)).Sum());

    /// <summary>One constant, with Voigt indices from 1 as in c11.</summary>
    public double this[int i, int j] => _c[6 * (i - 1) + j - 1];

    /// <summary>The sum.</summary>
    public static Stiffness operator +(Stiffness a, Stiffness b) => new((i, j) => a[i, j] + b[i, j]);

    /// <summary>The difference.</summary>
    public static Stiffness operator -(Stiffness a, Stiffness b) => new((i, j) => a[i, j] - b[i, j]);

    /// <summary>A multiple.</summary>
    public static Stiffness operator *(double a, Stiffness b) => new((i, j) => a * b[i, j]);

    /// <summary>From the 21 constants of the upper triangle, row by row, or from all 36 of a symmetric matrix.</summary>
    public static Stiffness Of(IReadOnlyList<double> constants)
    {
        if (constants.Count == 21)
            return new((i, j) => constants[(i - 1) * (14 - i) / 2 + j - i]);
        if (constants.Count != 36)
            throw new AvoException(
                $"A stiffness has 21 constants (the upper triangle, row by row) or 36 (the whole matrix), but {constants.Count} were given."
            );
        double At(int i, int j) => constants[6 * (i - 1) + j - 1];
        foreach (
            var (i, j) in Indices.Where(at =>
                Math.Abs(At(at.I, at.J) - At(at.J, at.I)) > 1e-9 * constants.Max(Math.Abs)
            )
        )
            throw new AvoException(
                $"The stiffness is not symmetric: c{i}{j} is {At(i, j)} but c{j}{i} is {At(j, i)}. Make them equal, or give only the 21 constants of the upper triangle."
            );
        return new(At);
    }

    /// <summary>The nine constants of a rock whose planes of symmetry are those of the axes.</summary>
    public static Stiffness Orthorhombic(
        double c11,
        double c22,
        double c33,
        double c23,
        double c13,
        double c12,
        double c44,
        double c55,
        double c66
    ) => Of([c11, c12, c13, 0, 0, 0, c22, c23, 0, 0, 0, c33, 0, 0, 0, c44, 0, 0, c55, 0, c66]);

    /// <summary>From the P-wave modulus and the shear modulus.</summary>
    public static Stiffness Isotropic(double m, double mu) =>
        Orthorhombic(m, m, m, m - 2 * mu, m - 2 * mu, m - 2 * mu, mu, mu, mu);

    /// <summary>That of an isotropic rock.</summary>
    public static Stiffness Isotropic(IsotropicRock rock) => Isotropic(rock.Impedance * rock.Vp, rock.ShearModulus);

    /// <summary>The 21 constants of the upper triangle, row by row.</summary>
    public double[] UpperTriangle() => [.. Indices.Select(at => this[at.I, at.J])];

    /// <summary>The rock turned actively and right-handedly about an axis, by an angle in radians (Bond's transformation).</summary>
    public Stiffness Rotate(Vector3D axis, double angle)
    {
        var a = Matrix3.Rotation(axis, angle);
        var bond = Matrix<double>.Build.Dense(6, 6, (row, column) =>
        {
            var ((i, j), (k, l)) = (s_axes[row], s_axes[column]);
            return a[i][k] * a[j][l] + (k == l ? 0 : a[i][l] * a[j][k]);
        });
        return OfMatrix((bond * Matrix).TransposeAndMultiply(bond));
    }

    /// <summary>The P-wave and shear moduli of the isotropic stiffness that is nearest to this one.</summary>
    public (double M, double Mu) NearestIsotropic()
    {
        double along = this[1, 1] + this[2, 2] + this[3, 3],
            across = this[1, 2] + this[1, 3] + this[2, 3],
            shear = this[4, 4] + this[5, 5] + this[6, 6];
        return ((3 * along + 2 * across + 4 * shear) / 15, (along - across + 3 * shear) / 15);
    }

    /// <summary>Why no solid can have this stiffness; null if one can.</summary>
    public string? Instability()
    {
        foreach (var (i, j) in Indices.Where(at => !double.IsFinite(this[at.I, at.J])))
            return Invariant($"c{i}{j} is {this[i, j]}; it must be a finite number.");
        const string Unstable = "The stiffness is unstable: some strain would release energy.";
        foreach (int i in Enumerable.Range(1, 6).Where(i => this[i, i] <= 0))
            return Invariant($"{Unstable} c{i}{i} is {this[i, i] / 1e9:G4} GPa, and must be above zero.");
        foreach (
            var (i, j) in Indices.Where(at =>
                at.I < at.J && this[at.I, at.J] * this[at.I, at.J] >= this[at.I, at.I] * this[at.J, at.J]
            )
        )
            return Invariant(
                $"{Unstable} c{i}{j} is {this[i, j] / 1e9:G4} GPa, and its size must be below √(c{i}{i} c{j}{j}) = {Math.Sqrt(this[i, i] * this[j, j]) / 1e9:G4} GPa."
            );
        var modes = Matrix.Evd(Symmetricity.Symmetric);
        if (modes.EigenValues[0].Real > 0)
            return null;
        var strain = modes.EigenVectors.Column(0);
        var culprits = Indices
            .Where(at => at.I < at.J)
            .Select(at => (at, Energy: this[at.I, at.J] * strain[at.I - 1] * strain[at.J - 1]))
            .Where(x => x.Energy < 0)
            .OrderBy(x => x.Energy)
            .Take(3);
        return Invariant(
            $"{Unstable} Its least eigenvalue is {modes.EigenValues[0].Real / 1e9:G4} GPa; most to blame: {Listed(culprits.Select(x => Invariant($"c{x.at.I}{x.at.J}")))}, too large beside the diagonal."
        );
    }

    /// <summary>The matrix in GPa.</summary>
    public override string ToString() =>
        Columns(
            Enumerable
                .Range(1, 6)
                .Select(i =>
                    (string[])
                        [
                            i == 1 ? "GPa" : "",
                            .. Enumerable
                                .Range(1, 6)
                                .Select(j => Invariant($"{Math.Round(this[i, j] / 1e9, 3) + 0.0:F3}")),
                        ]
                )
        );

    internal static Stiffness OfMatrix(Matrix<double> matrix) => new((i, j) => matrix[i - 1, j - 1]);

    /// <summary>The matrix c_ijkl a_j b_l, over i and k.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal Matrix3 Contract(Vector3D a, Vector3D b)
    {
        Vector3D Stress(int voigt)
        {
            ReadOnlySpan<double> c = _c.AsSpan(6 * voigt, 6);
            return new(
                c[0] * b.X + c[5] * b.Y + c[4] * b.Z,
                c[5] * b.X + c[1] * b.Y + c[3] * b.Z,
                c[4] * b.X + c[3] * b.Y + c[2] * b.Z
            );
        }
        Vector3D yz = Stress(3),
            xz = Stress(4),
            xy = Stress(5);
        return new(
            a.X * Stress(0) + a.Y * xy + a.Z * xz,
            a.X * xy + a.Y * Stress(1) + a.Z * yz,
            a.X * xz + a.Y * yz + a.Z * Stress(2)
        );
    }

    private static int Multiplicity(int voigt) => voigt < 3 ? 1 : 2;
}
