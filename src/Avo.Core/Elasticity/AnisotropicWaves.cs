using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Elasticity;

/// <summary>The six plane waves of an anisotropic solid at one horizontal slowness h, by Stroh's method.</summary>
/// <remarks>
/// With Q_ik = c_ijkl h_j h_l − ρ δ_ik, B_ik = c_ijk3 h_j and T_ik = c_i3k3, a wave of vertical slowness q and
/// polarization n solves M(q) n = [Q + q (B + Bᵀ) + q² T] n = 0, and its traction is (Bᵀ + qT) n. This holds for any
/// symmetry, and for evanescent waves. Vectors are radial, transverse and down. Inside, velocities are in units of
/// √(c33/ρ), so slownesses are near 1.
/// </remarks>
internal readonly struct AnisotropicWaves
{
    private const int Modes = 3;
    private const int Waves = 2 * Modes;

    // A root with a smaller imaginary part is real but for rounding.
    private const double RealRoot = 1e-11;

    // Shear roots closer than this have ill-defined polarizations.
    private const double CloseRoots = 1e-3;

    // Shear roots closer than this share of the whole slowness are one double root.
    private const double DoubleRoot = 1e-9;

    // M has rank 1, as at a shear singularity, if elimination leaves less than this share of its squared longest row.
    private const double RankOne = 1e-4;

    // Below this squared sine of their angle, two vectors are too near to parallel to be crossed.
    private const double Parallel = 1e-12;

    private readonly Matrix3 _q;
    private readonly Matrix3 _b;
    private readonly Matrix3 _bTransposed;
    private readonly Matrix3 _bPlusTransposed;
    private readonly Matrix3 _t;

    // The size of h, and the units of velocity and impedance in SI.
    private readonly double _p;
    private readonly double _speed;
    private readonly double _impedance;

    private AnisotropicWaves(Medium medium, double slowness, double azimuth)
    {
        _speed = medium.Vertical.Vp;
        _impedance = medium.Vertical.Impedance;
        _p = slowness * _speed;

        var (sin, cos) = Math.SinCos(azimuth);
        Vector3D radial = new(cos, sin, 0);
        Vector3D transverse = new(-sin, cos, 0);
        Vector3D down = Vector3D.UnitZ;
        Matrix3 frame = new(radial, transverse, down);
        Matrix3 back = frame.Transposed;

        var c = medium.Stiffness;
        _q = _p * _p / c[3, 3] * (frame * c.Contract(radial, radial) * back) + -1 * Matrix3.Identity;
        _b = _p / c[3, 3] * (frame * c.Contract(radial, down) * back);
        _t = 1 / c[3, 3] * (frame * c.Contract(down, down) * back);
        _bTransposed = _b.Transposed;
        _bPlusTransposed = _b + _bTransposed;
    }

    /// <summary>qP, qS1 and qS2 going down, then going up, for a slowness in s/m along an azimuth in radians.</summary>
    public static void Fill(Medium medium, double slowness, double azimuth, Span<PlaneWave> waves) =>
        new AnisotropicWaves(medium, slowness, azimuth).Fill(waves[..Waves]);

    /// <summary>The unit SV direction of a wave with horizontal slowness p and vertical slowness q.</summary>
    public static ComplexVector SvDirection(double p, Complex q, bool goingDown) =>
        (goingDown ? 1 : -1) * InverseRoot(p * p + q * q) * new ComplexVector(q, 0, -p);

    private static Complex InverseRoot(Complex z) =>
        z.Imaginary == 0 && z.Real > 0 ? 1 / Math.Sqrt(z.Real) : ComplexVector.Reciprocal(Complex.Sqrt(z));

    [MethodImpl(AggressiveOptimization)]
    private void Fill(Span<PlaneWave> waves)
    {
        var roots = VerticalSlownesses();
        for (int i = 0; i < Waves; i++)
        {
            Complex q = Math.Abs(roots[i].Imaginary) < RealRoot ? roots[i].Real : roots[i];
            waves[i] = WaveOf(q, NullVector(q));
        }

        SeparateShearPairs(waves);
        SortByDirection(waves);
        SortByMode(waves[..Modes]);
        SortByMode(waves[Modes..]);

        // Fix the signs, and go back to SI.
        for (int i = 0; i < Waves; i++)
        {
            var wave = waves[i];
            double sign = SignOf(wave, isP: i % Modes == 0, goingDown: i < Modes);
            waves[i] = new(wave.Q * (1 / _speed), sign * wave.Polarization, sign * _impedance * wave.Traction);
        }
    }

    /// <summary>
    /// Puts the down-going waves first. Energy, not the sign of q, says which way a wave goes; an evanescent one goes
    /// the way that it decays.
    /// </summary>
    private static void SortByDirection(Span<PlaneWave> waves)
    {
        Span<double> upwardness = stackalloc double[Waves];
        for (int i = 0; i < Waves; i++)
            upwardness[i] = -(waves[i].Flux + waves[i].Q.Imaginary);
        Sort(upwardness, waves);
    }

    /// <summary>Orders three waves as qP, qS1, qS2: by increasing Re q², and at a double root SV before SH.</summary>
    private static void SortByMode(Span<PlaneWave> waves)
    {
        Span<double> qSquared = stackalloc double[Modes];
        for (int i = 0; i < Modes; i++)
            qSquared[i] = (waves[i].Q * waves[i].Q).Real;
        Sort(qSquared, waves);

        bool isDoubleRoot = SmallSystem.SquaredSize(waves[1].Q - waves[2].Q) == 0;
        if (isDoubleRoot && waves[1].Polarization.Y != 0)
            (waves[1], waves[2]) = (waves[2], waves[1]);
    }

    private static void Sort(Span<double> keys, Span<PlaneWave> waves)
    {
        for (int i = 0; i < keys.Length - 1; i++)
        {
            int least = i;
            for (int j = i + 1; j < keys.Length; j++)
            {
                if (keys[j] < keys[least])
                    least = j;
            }
            if (least == i)
                continue;

            (keys[i], keys[least]) = (keys[least], keys[i]);
            (waves[i], waves[least]) = (waves[least], waves[i]);
        }
    }

    /// <summary>
    /// The sign that points qP along its slowness, and a shear wave along the SV or the SH direction, whichever it is
    /// nearer to. In isotropic rock these are the signs of Aki and Richards.
    /// </summary>
    private double SignOf(in PlaneWave wave, bool isP, bool goingDown)
    {
        var n = wave.Polarization;
        Complex projection;
        if (isP)
        {
            projection = n.X * _p + n.Z * wave.Q;
        }
        else
        {
            Complex sv = n.Dot(SvDirection(_p, wave.Q, goingDown));
            Complex sh = n.Y;
            projection = SmallSystem.SquaredSize(sv) >= SmallSystem.SquaredSize(sh) ? sv : sh;
        }
        return projection.Real < 0 ? -1 : 1;
    }

    /// <summary>The wave that moves along a direction, scaled so that n·n = 1 without conjugation.</summary>
    [MethodImpl(AggressiveOptimization)]
    private PlaneWave WaveOf(Complex q, ComplexVector direction)
    {
        var n = InverseRoot(direction.Dot(direction)) * direction;
        return new(q, n, n.Under(_bTransposed) + q * n.Under(_t));
    }

    /// <summary>
    /// The eigenvalues of Stroh's matrix [−T⁻¹Bᵀ, T⁻¹; B T⁻¹Bᵀ − Q, −B T⁻¹]. Unlike the roots of a polynomial, they
    /// stay accurate where two meet.
    /// </summary>
    private Vector<Complex> VerticalSlownesses()
    {
        static Matrix<double> Dense(Matrix3 m) => Matrix<double>.Build.Dense(3, 3, (i, j) => m[i][j]);

        var inverseT = Dense(_t).Inverse();
        var bInverseT = Dense(_b) * inverseT;
        Matrix<double>[,] blocks =
        {
            { -bInverseT.Transpose(), inverseT },
            { bInverseT * Dense(_bTransposed) - Dense(_q), -bInverseT },
        };
        return Matrix<double>.Build.DenseOfMatrixArray(blocks).Evd(Symmetricity.Asymmetric).EigenValues;
    }

    private ComplexVector NullVector(Complex q)
    {
        var (longest, remainder) = IndependentRows(q);
        return longest.Cross(remainder);
    }

    /// <summary>The longest row of M(q), and the longer of the other two once that is eliminated from them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (ComplexVector Longest, ComplexVector Remainder) IndependentRows(Complex q)
    {
        Complex q2 = q * q;
        Complex Entry(double constant, double linear, double square) =>
            new(constant + linear * q.Real + square * q2.Real, linear * q.Imaginary + square * q2.Imaginary);

        Complex xx = Entry(_q.X.X, _bPlusTransposed.X.X, _t.X.X);
        Complex xy = Entry(_q.X.Y, _bPlusTransposed.X.Y, _t.X.Y);
        Complex xz = Entry(_q.X.Z, _bPlusTransposed.X.Z, _t.X.Z);
        Complex yy = Entry(_q.Y.Y, _bPlusTransposed.Y.Y, _t.Y.Y);
        Complex yz = Entry(_q.Y.Z, _bPlusTransposed.Y.Z, _t.Y.Z);
        Complex zz = Entry(_q.Z.Z, _bPlusTransposed.Z.Z, _t.Z.Z);
        ComplexVector first = new(xx, xy, xz);
        ComplexVector second = new(xy, yy, yz);
        ComplexVector third = new(xz, yz, zz);

        if (second.SquaredNorm > first.SquaredNorm && second.SquaredNorm >= third.SquaredNorm)
            (first, second) = (second, first);
        else if (third.SquaredNorm > first.SquaredNorm)
            (first, third) = (third, first);

        var dual = 1 / first.SquaredNorm * first.Conjugate();
        second -= second.Dot(dual) * first;
        third -= third.Dot(dual) * first;
        return (first, second.SquaredNorm > third.SquaredNorm ? second : third);
    }

    /// <summary>
    /// Near a shear singularity each polarization is ill defined, but their plane is not. The second wave is therefore
    /// made orthogonal to the first in the sense of energy flux: n2·[B + Bᵀ + (q1 + q2) T] n1 = 0. At the singularity
    /// itself the first is taken to be SV.
    /// </summary>
    private void SeparateShearPairs(Span<PlaneWave> waves)
    {
        for (int first = 0; first < Waves; first++)
        {
            int second = NearestRoot(waves, first);
            Complex q1 = waves[first].Q;
            Complex q2 = waves[second].Q;
            double gap = (q1 - q2).Magnitude;
            if (second < first || gap > CloseRoots)
                continue;

            // Two close roots with one null vector between them are a wave at its critical angle, not a shear pair.
            var (planeNormal, remainder) = IndependentRows(q2);
            if (remainder.SquaredNorm > RankOne * planeNormal.SquaredNorm)
                continue;

            if (gap < DoubleRoot * Math.Sqrt(_p * _p + SmallSystem.SquaredSize(q1)))
            {
                q1 = (q1 + q2) / 2;
                q2 = q1;
                waves[first] = WaveOf(q1, SvInPlane(planeNormal));
            }

            var n1 = waves[first].Polarization;
            var fluxNormal = n1.Under(_bPlusTransposed) + (q1 + q2) * n1.Under(_t);
            waves[second] = WaveOf(q2, planeNormal.Cross(fluxNormal));
        }
    }

    /// <summary>The index of the other wave whose vertical slowness is nearest to that of one.</summary>
    private static int NearestRoot(ReadOnlySpan<PlaneWave> waves, int one)
    {
        Complex q = waves[one].Q;
        int nearest = one == 0 ? 1 : 0;
        for (int other = nearest + 1; other < Waves; other++)
        {
            if (other != one && (waves[other].Q - q).Magnitude < (waves[nearest].Q - q).Magnitude)
                nearest = other;
        }
        return nearest;
    }

    /// <summary>The direction in a plane that has no transverse part; the level one, if none of them has any.</summary>
    private static ComplexVector SvInPlane(ComplexVector normal)
    {
        var sv = normal.Cross(new(0, 1, 0));
        return sv.SquaredNorm > Parallel * normal.SquaredNorm ? sv : normal.Cross(new(0, 0, 1));
    }
}
