using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Elasticity;

/// <summary>The 21 elastic constants, in Pa, in Voigt's order 11, 22, 33, 23, 13, 12.</summary>
public sealed class Stiffness : IPrintable
{
    private const double PascalsPerGpa = 1e9;

    // c_ij and c_ji may differ by this share of the largest constant, for rounding.
    private const double SymmetryTolerance = 1e-9;

    private const string Unstable = "The stiffness is unstable: some strain would release energy.";
    private const int MostBlamed = 3;

    // The pair of axes, counted from 0, that each Voigt index stands for.
    private static readonly (int I, int J)[] s_axes = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

    private readonly double[] _c = new double[36];

    private Stiffness(Func<int, int, double> upper)
    {
        foreach (var (i, j) in Indices)
        {
            double constant = upper(i, j);
            _c[Place(i, j)] = constant;
            _c[Place(j, i)] = constant;
        }
    }

    /// <summary>The 21 index pairs of the upper triangle, row by row: (1, 1), (1, 2), … (6, 6).</summary>
    public static IReadOnlyList<(int I, int J)> Indices { get; } =
    [.. Enumerable.Range(1, 6).SelectMany(i => Enumerable.Range(i, 7 - i).Select(j => (i, j)))];

    /// <summary>The 6 × 6 matrix, in Pa.</summary>
    public Matrix<double> Matrix => Matrix<double>.Build.DenseOfRowMajor(6, 6, _c);

    /// <summary>The root of the sum of squares of all 81 components, in Pa. No rotation changes it.</summary>
    public double Norm
    {
        get
        {
            double sum = 0;
            for (int i = 1; i <= 6; i++)
            {
                for (int j = 1; j <= 6; j++)
                    sum += this[i, j] * this[i, j] * Multiplicity(i) * Multiplicity(j);
            }
            return Math.Sqrt(sum);
        }
    }

    /// <summary>One constant in Pa, with Voigt indices from 1 as in c11.</summary>
    public double this[int i, int j] => _c[Place(i, j)];

    /// <summary>The sum of two stiffnesses.</summary>
    public static Stiffness operator +(Stiffness a, Stiffness b) => new((i, j) => a[i, j] + b[i, j]);

    /// <summary>The difference of two stiffnesses.</summary>
    public static Stiffness operator -(Stiffness a, Stiffness b) => new((i, j) => a[i, j] - b[i, j]);

    /// <summary>A multiple of a stiffness.</summary>
    public static Stiffness operator *(double a, Stiffness b) => new((i, j) => a * b[i, j]);

    /// <summary>A stiffness from 21 constants in Pa, the upper triangle row by row, or from all 36.</summary>
    public static Stiffness Of(IReadOnlyList<double> constants)
    {
        if (constants.Count == 21)
            return new((i, j) => constants[PlaceInTriangle(i, j)]);
        if (constants.Count != 36)
            throw new AvoException(
                $"A stiffness has 21 constants (the upper triangle, row by row) or 36 (the whole matrix), "
                    + $"but {constants.Count} were given."
            );

        double At(int i, int j) => constants[Place(i, j)];
        double tolerance = SymmetryTolerance * constants.Max(Math.Abs);
        foreach (var (i, j) in Indices)
        {
            if (Math.Abs(At(i, j) - At(j, i)) > tolerance)
                throw new AvoException(
                    $"The stiffness is not symmetric: c{i}{j} is {At(i, j)} but c{j}{i} is {At(j, i)}. "
                        + $"Make them equal, or give only the 21 constants of the upper triangle."
                );
        }
        return new(At);
    }

    /// <summary>The stiffness, from nine constants in Pa, of a rock with mirror planes normal to the axes.</summary>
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

    /// <summary>The isotropic stiffness of a P-wave modulus and a shear modulus, in Pa.</summary>
    public static Stiffness Isotropic(double m, double mu) =>
        Orthorhombic(m, m, m, m - 2 * mu, m - 2 * mu, m - 2 * mu, mu, mu, mu);

    /// <summary>The stiffness of an isotropic rock.</summary>
    public static Stiffness Isotropic(IsotropicRock rock) => Isotropic(rock.PWaveModulus, rock.ShearModulus);

    /// <summary>The 21 constants of the upper triangle in Pa, row by row.</summary>
    public double[] UpperTriangle() => [.. Indices.Select(at => this[at.I, at.J])];

    /// <summary>The stiffness turned actively and right-handedly about an axis, by an angle in radians.</summary>
    /// <remarks>
    /// c′_ijkl = a_ip a_jq a_kr a_ls c_pqrs for the rotation a. In Voigt's form this is M C Mᵀ, with M Bond's matrix.
    /// </remarks>
    public Stiffness Rotate(Vector3D axis, double angle)
    {
        var a = Matrix3.Rotation(axis, angle);
        var bond = Matrix<double>.Build.Dense(6, 6, (row, column) =>
        {
            var (i, j) = s_axes[row];
            var (k, l) = s_axes[column];
            return a[i][k] * a[j][l] + (k == l ? 0 : a[i][l] * a[j][k]);
        });
        return OfMatrix((bond * Matrix).TransposeAndMultiply(bond));
    }

    /// <summary>The P-wave and shear moduli in Pa of the isotropic stiffness that is nearest to this one.</summary>
    /// <remarks>Nearest is by <see cref="Norm"/>, which gives Voigt's average over all orientations.</remarks>
    public (double M, double Mu) NearestIsotropic()
    {
        double along = this[1, 1] + this[2, 2] + this[3, 3];
        double across = this[1, 2] + this[1, 3] + this[2, 3];
        double shear = this[4, 4] + this[5, 5] + this[6, 6];
        return ((3 * along + 2 * across + 4 * shear) / 15, (along - across + 3 * shear) / 15);
    }

    /// <summary>Why no solid can have this stiffness; null if one can, that is, if it is positive definite.</summary>
    public string? Instability() => NotFinite() ?? WeakDiagonal() ?? OversizedCoupling() ?? NegativeEigenvalue();

    /// <summary>The matrix in GPa.</summary>
    public override string ToString()
    {
        // Adding 0.0 turns a rounded −0 into 0.
        string Cell(int i, int j) => Invariant($"{Math.Round(this[i, j] / PascalsPerGpa, 3) + 0.0:F3}");
        string[] Row(int i) => [i == 1 ? "GPa" : "", .. Enumerable.Range(1, 6).Select(j => Cell(i, j))];
        return Columns(Enumerable.Range(1, 6).Select(Row));
    }

    internal static Stiffness OfMatrix(Matrix<double> matrix) => new((i, j) => matrix[i - 1, j - 1]);

    /// <summary>The matrix c_ijkl a_j b_l, over i and k.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal Matrix3 Contract(Vector3D a, Vector3D b)
    {
        // c_ijkl b_l over k, for the (i, j) of a Voigt index counted from 0.
        Vector3D Stress(int voigt)
        {
            ReadOnlySpan<double> c = _c.AsSpan(6 * voigt, 6);
            return new(
                c[0] * b.X + c[5] * b.Y + c[4] * b.Z,
                c[5] * b.X + c[1] * b.Y + c[3] * b.Z,
                c[4] * b.X + c[3] * b.Y + c[2] * b.Z
            );
        }

        Vector3D xx = Stress(0);
        Vector3D yy = Stress(1);
        Vector3D zz = Stress(2);
        Vector3D yz = Stress(3);
        Vector3D xz = Stress(4);
        Vector3D xy = Stress(5);
        return new(a.X * xx + a.Y * xy + a.Z * xz, a.X * xy + a.Y * yy + a.Z * yz, a.X * xz + a.Y * yz + a.Z * zz);
    }

    private static int Place(int i, int j) => 6 * (i - 1) + j - 1;

    // The rows before row i hold 6 + 5 + … constants, which is (i − 1)(14 − i)/2.
    private static int PlaceInTriangle(int i, int j) => (i - 1) * (14 - i) / 2 + j - i;

    /// <summary>How many pairs of axes a Voigt index stands for: 4 is both 23 and 32.</summary>
    private static int Multiplicity(int voigt) => voigt <= 3 ? 1 : 2;

    private string? NotFinite()
    {
        foreach (var (i, j) in Indices)
        {
            if (!double.IsFinite(this[i, j]))
                return Invariant($"c{i}{j} is {this[i, j]}; it must be a finite number.");
        }
        return null;
    }

    private string? WeakDiagonal()
    {
        for (int i = 1; i <= 6; i++)
        {
            if (this[i, i] <= 0)
                return Invariant($"{Unstable} c{i}{i} is {this[i, i] / PascalsPerGpa:G4} GPa, and must be above zero.");
        }
        return null;
    }

    private string? OversizedCoupling()
    {
        foreach (var (i, j) in Indices)
        {
            double squaredLimit = this[i, i] * this[j, j];
            if (i < j && this[i, j] * this[i, j] >= squaredLimit)
                return Invariant(
                    $"{Unstable} c{i}{j} is {this[i, j] / PascalsPerGpa:G4} GPa, and its size must be below "
                        + $"√(c{i}{i} c{j}{j}) = {Math.Sqrt(squaredLimit) / PascalsPerGpa:G4} GPa."
                );
        }
        return null;
    }

    /// <summary>Blames the constants off the diagonal that release most energy under the softest strain.</summary>
    private string? NegativeEigenvalue()
    {
        var modes = Matrix.Evd(Symmetricity.Symmetric);
        double least = modes.EigenValues[0].Real;
        if (least > 0)
            return null;

        var strain = modes.EigenVectors.Column(0);
        double Energy((int I, int J) at) => this[at.I, at.J] * strain[at.I - 1] * strain[at.J - 1];
        var culprits = Indices
            .Where(at => at.I < at.J && Energy(at) < 0)
            .OrderBy(Energy)
            .Take(MostBlamed)
            .Select(at => Invariant($"c{at.I}{at.J}"));
        return Invariant(
            $"{Unstable} Its least eigenvalue is {least / PascalsPerGpa:G4} GPa; "
                + $"most to blame: {Listed(culprits)}, too large beside the diagonal."
        );
    }
}
