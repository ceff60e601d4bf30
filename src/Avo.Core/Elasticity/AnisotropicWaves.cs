using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Elasticity;

/// <summary>
/// The six plane waves of an anisotropic solid that share a horizontal slowness. Vectors are radial, transverse and down.
/// Inside, velocities are in units of √(c33/ρ).
/// </summary>
internal readonly struct AnisotropicWaves
{
    private const double Degenerate = 1e-9,
        Close = 1e-3;
    private readonly Matrix3 _q,
        _b,
        _bTransposed,
        _s,
        _t;
    private readonly double _p,
        _speed,
        _impedance;

    private AnisotropicWaves(Medium medium, double slowness, double azimuth)
    {
        var (sin, cos) = Math.SinCos(azimuth);
        Vector3D radial = new(cos, sin, 0),
            down = new(0, 0, 1);
        Matrix3 frame = new(radial, new(-sin, cos, 0), down),
            back = frame.Transposed;
        var c = medium.Stiffness;
        (_speed, _impedance, _p) = (medium.Vertical.Vp, medium.Vertical.Impedance, slowness * medium.Vertical.Vp);
        _q = _p * _p / c[3, 3] * (frame * c.Contract(radial, radial) * back) + -1 * Matrix3.Identity;
        _b = _p / c[3, 3] * (frame * c.Contract(radial, down) * back);
        _t = 1 / c[3, 3] * (frame * c.Contract(down, down) * back);
        _bTransposed = _b.Transposed;
        _s = _b + _bTransposed;
    }

    /// <summary>qP, qS1 and qS2 going down, then going up, for a slowness in s/m along an azimuth in radians.</summary>
    public static void Fill(Medium medium, double slowness, double azimuth, Span<PlaneWave> waves) =>
        new AnisotropicWaves(medium, slowness, azimuth).Fill(waves);

    /// <summary>The unit SV direction of a wave with horizontal slowness p and vertical slowness q.</summary>
    public static ComplexVector SvDirection(double p, Complex q, bool goingDown) =>
        (goingDown ? 1 : -1) * InverseRoot(p * p + q * q) * new ComplexVector(q, 0, -p);

    private static Complex InverseRoot(Complex z) =>
        z.Imaginary == 0 && z.Real > 0 ? 1 / Math.Sqrt(z.Real) : ComplexVector.Reciprocal(Complex.Sqrt(z));

    [MethodImpl(AggressiveOptimization)]
    private void Fill(Span<PlaneWave> waves)
    {
        Span<double> order = stackalloc double[6];
        foreach (var (i, root) in VerticalSlownesses().Index())
            waves[i] = WaveOf(Math.Abs(root.Imaginary) < 1e-11 ? root.Real : root);
        SeparateShearPairs(waves);

        // Energy, not the sign of q, says which way a wave goes; an evanescent one goes the way that it decays.
        for (int i = 0; i < 6; i++)
            order[i] = -(waves[i].Flux + waves[i].Q.Imaginary);
        Sort(order, waves[..6]);
        for (int i = 0; i < 6; i++)
            order[i] = (waves[i].Q * waves[i].Q).Real;
        Sort(order[..3], waves[..3]);
        Sort(order[3..], waves[3..6]);
        for (int i = 0; i < 6; i++)
        {
            if (i % 3 == 1 && SmallSystem.SquaredSize(waves[i].Q - waves[i + 1].Q) == 0 && waves[i].Polarization.Y != 0)
                (waves[i], waves[i + 1]) = (waves[i + 1], waves[i]);
            double sign = SignOf(waves[i], isP: i % 3 == 0, goingDown: i < 3);
            waves[i] = new(
                waves[i].Q * (1 / _speed),
                sign * waves[i].Polarization,
                sign * _impedance * waves[i].Traction
            );
        }
    }

    private static void Sort(Span<double> keys, Span<PlaneWave> waves)
    {
        for (int i = 0; i < keys.Length - 1; i++)
        {
            int least = i;
            for (int j = i + 1; j < keys.Length; j++)
                least = keys[j] < keys[least] ? j : least;
            if (least != i)
                (keys[i], keys[least], waves[i], waves[least]) = (keys[least], keys[i], waves[least], waves[i]);
        }
    }

    private double SignOf(in PlaneWave wave, bool isP, bool goingDown)
    {
        var n = wave.Polarization;
        Complex along = isP ? n.X * _p + n.Z * wave.Q : n.Dot(SvDirection(_p, wave.Q, goingDown));
        return (isP || SmallSystem.SquaredSize(along) >= SmallSystem.SquaredSize(n.Y) ? along : n.Y).Real < 0 ? -1 : 1;
    }

    private PlaneWave WaveOf(Complex q) => WaveOf(q, NullVector(q));

    [MethodImpl(AggressiveOptimization)]
    private PlaneWave WaveOf(Complex q, ComplexVector n)
    {
        n = InverseRoot(n.Dot(n)) * n;
        return new(q, n, n.Under(_bTransposed) + q * n.Under(_t));
    }

    /// <summary>The eigenvalues of Stroh's matrix. Unlike the roots of a polynomial, they stay accurate where two meet.</summary>
    private Vector<Complex> VerticalSlownesses()
    {
        static Matrix<double> Dense(Matrix3 m) => Matrix<double>.Build.Dense(3, 3, (i, j) => m[i][j]);
        Matrix<double> inverse = Dense(_t).Inverse(),
            coupling = Dense(_b) * inverse;
        return Matrix<double>
            .Build.DenseOfMatrixArray(
                new[,]
                {
                    { -coupling.Transpose(), inverse },
                    { coupling * Dense(_bTransposed) - Dense(_q), -coupling },
                }
            )
            .Evd(Symmetricity.Asymmetric)
            .EigenValues;
    }

    private ComplexVector NullVector(Complex q)
    {
        var (first, second) = Rows(q);
        return first.Cross(second);
    }

    /// <summary>The largest row of M(q), and the larger of the other two once that is eliminated from them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (ComplexVector First, ComplexVector Second) Rows(Complex q)
    {
        Complex q2 = q * q;
        Complex Entry(double constant, double linear, double square) =>
            new(constant + linear * q.Real + square * q2.Real, linear * q.Imaginary + square * q2.Imaginary);
        Complex xy = Entry(_q.X.Y, _s.X.Y, _t.X.Y),
            xz = Entry(_q.X.Z, _s.X.Z, _t.X.Z),
            yz = Entry(_q.Y.Z, _s.Y.Z, _t.Y.Z);
        ComplexVector a = new(Entry(_q.X.X, _s.X.X, _t.X.X), xy, xz),
            b = new(xy, Entry(_q.Y.Y, _s.Y.Y, _t.Y.Y), yz),
            c = new(xz, yz, Entry(_q.Z.Z, _s.Z.Z, _t.Z.Z));
        double sizeA = a.SquaredNorm,
            sizeB = b.SquaredNorm,
            sizeC = c.SquaredNorm;
        if (sizeB > sizeA && sizeB >= sizeC)
            (a, b, sizeA) = (b, a, sizeB);
        else if (sizeC > sizeA)
            (a, c, sizeA) = (c, a, sizeC);
        var dual = 1 / sizeA * a.Conjugate();
        b -= b.Dot(dual) * a;
        c -= c.Dot(dual) * a;
        return (a, b.SquaredNorm > c.SquaredNorm ? b : c);
    }

    /// <summary>
    /// Near a shear singularity each polarization is ill defined, but their plane is not. The second wave is therefore made
    /// orthogonal to the first in the sense of energy flux. At the singularity itself the first is the one normal to y: SV.
    /// </summary>
    private void SeparateShearPairs(Span<PlaneWave> waves)
    {
        for (int i = 0; i < 6; i++)
        {
            int nearest = -1;
            for (int j = 0; j < 6; j++)
                nearest =
                    j != i
                    && (nearest < 0 || (waves[j].Q - waves[i].Q).Magnitude < (waves[nearest].Q - waves[i].Q).Magnitude)
                        ? j
                        : nearest;
            var (q1, q2) = (waves[i].Q, waves[nearest].Q);
            double gap = (q1 - q2).Magnitude;
            if (nearest < i || gap > Close)
                continue;
            var (normal, rest) = Rows(q2);
            // Two close roots with one null vector between them are a wave at its critical angle, not a shear pair.
            if (rest.SquaredNorm > 1e-4 * normal.SquaredNorm)
                continue;
            if (gap < Degenerate * Math.Sqrt(_p * _p + SmallSystem.SquaredSize(q1)))
            {
                q1 = q2 = (q1 + q2) / 2;
                var sv = normal.Cross(new(0, 1, 0));
                waves[i] = WaveOf(q1, sv.SquaredNorm > 1e-12 * normal.SquaredNorm ? sv : normal.Cross(new(0, 0, 1)));
            }
            var n = waves[i].Polarization;
            waves[nearest] = WaveOf(q2, normal.Cross(n.Under(_s) + (q1 + q2) * n.Under(_t)));
        }
    }
}
