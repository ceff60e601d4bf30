using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>
/// Plane waves of a solid, with one horizontal slowness (h1, h2) in each lane. Their amplitudes are not normalized.
/// </summary>
/// <remarks>
/// A wave of vertical slowness q and polarization n solves M(q) n = 0, where M is Christoffel's matrix less the
/// density: constant + q (coupling + couplingᵀ) + q² vertical. Its traction is (coupling + q vertical) n. The roots q
/// come from the sextic det M = 0, which is fast but fails where two roots meet; <see cref="AnisotropicWaves"/> does
/// not. Units are those of <see cref="LayerMatrices"/>.
/// </remarks>
[SkipLocalsInit]
internal struct WaveLanes<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    // Places in a 3 × 3 matrix that is stored row by row.
    private const int Xx = 0;
    private const int Xy = 1;
    private const int Xz = 2;
    private const int Yy = 4;
    private const int Yz = 5;
    private const int Zz = 8;

    // A polynomial blurs roots that lie closer than this: at a shear singularity, or a critical angle.
    private const double LeastGap = 2e-3;

    // The first guess of the squared shear slowness is raised by this share, to lie outside both shear waves. From
    // between them, the iteration wanders.
    private const double ShearGuessMargin = 0.2;

    // A lane whose factor still moves by more than the tolerance after so many steps is not trusted.
    private const int MostBairstowSteps = 30;
    private const double BairstowTolerance = 1e-10;

    private readonly LayerMatrices _layer;
    private readonly T _h1;
    private readonly T _h2;
    private Nine _constant;
    private Nine _coupling;
    private Nine _vertical;

    [MethodImpl(AggressiveOptimization)]
    public WaveLanes(LayerMatrices layer, T h1, T h2, double rho)
    {
        _layer = layer;
        _h1 = h1;
        _h2 = h2;
        for (int at = 0; at < 9; at++)
        {
            ReadOnlySpan<double> c = layer.Entries.AsSpan(LayerMatrices.Parts * at, LayerMatrices.Parts);
            double onDiagonal = at is Xx or Yy or Zz ? rho : 0;
            _constant[at] = h1 * (c[0] * h1 + c[1] * h2) + c[2] * h2 * h2 - onDiagonal;
            _coupling[at] = c[3] * h1 + c[4] * h2;
            _vertical[at] = c[5];
        }
    }

    /// <summary>The three rows of M at a vertical slowness.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void Rows(in ComplexOf<T> q, Span<VectorOf<T>> rows)
    {
        var square = q * q;
        ref var entries = ref Unsafe.As<VectorOf<T>, ComplexOf<T>>(ref rows[0]);
        for (int at = 0; at < 9; at++)
            Unsafe.Add(ref entries, at) = _constant[at] + (Linear(at) * q + _vertical[at] * square);
    }

    /// <summary>
    /// The polarization at a root: the vector normal to the rows of M. Crossing with the longest row keeps it in the
    /// right plane even where two roots are close.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly VectorOf<T> Polarization(in ComplexOf<T> q)
    {
        Span<VectorOf<T>> rows = stackalloc VectorOf<T>[3];
        Rows(q, rows);
        VectorOf<T>.LongerFirst(ref rows[0], ref rows[1]);
        VectorOf<T>.LongerFirst(ref rows[0], ref rows[2]);

        VectorOf<T> second = rows[1].Without(rows[0]);
        VectorOf<T> third = rows[2].Without(rows[0]);
        VectorOf<T>.LongerFirst(ref second, ref third);
        return rows[0].Cross(second);
    }

    /// <summary>
    /// The traction on a level plane, over iω, of a wave with vertical slowness q and polarization n.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly VectorOf<T> Traction(in ComplexOf<T> q, in VectorOf<T> n)
    {
        Span<ComplexOf<T>> parts = stackalloc ComplexOf<T>[3];
        for (int i = 0; i < 3; i++)
        {
            int row = 3 * i;
            var coupled = _coupling[row] * n.X + _coupling[row + 1] * n.Y + _coupling[row + 2] * n.Z;
            var vertical = _vertical[row] * n.X + _vertical[row + 1] * n.Y + _vertical[row + 2] * n.Z;
            parts[i] = coupled + q * vertical;
        }
        return new(parts[0], parts[1], parts[2]);
    }

    /// <summary>
    /// The three waves that go down (sign 1) or up (−1), qP first. The result is positive in each lane where they can
    /// be trusted.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly T Leaving(
        double sign,
        T cosAzimuth,
        T sinAzimuth,
        Span<ComplexOf<T>> q,
        Span<VectorOf<T>> n,
        Span<VectorOf<T>> traction
    )
    {
        // q² = 1/v² − p² with the vertical velocities: exact in an isotropic solid, and a first guess in any other.
        T p2 = _h1 * _h1 + _h2 * _h2;
        T squareP = _layer.Rho / _vertical[Zz] - p2;
        T squareS = 2 * _layer.Rho / (_vertical[Xx] + _vertical[Yy]) - p2;

        T trusted = 1.0;
        if (_layer.IsIsotropic)
        {
            q[0] = (T)sign * ComplexOf<T>.RootOf(squareP);
            q[1] = (T)sign * ComplexOf<T>.RootOf(squareS);
            q[2] = q[1];
            n[0] = new(_h1, _h2, q[0]);
            n[1] = new(cosAzimuth * q[1], sinAzimuth * q[1], -T.Sqrt(p2));
            n[2] = new(-sinAzimuth, cosAzimuth, default);
        }
        else
        {
            trusted = Roots(sign, -squareP, -squareS - ShearGuessMargin * (squareS + p2), q);
            for (int i = 0; i < 3; i++)
                n[i] = Polarization(q[i]);
        }

        for (int i = 0; i < 3; i++)
        {
            traction[i] = Traction(q[i], n[i]);

            // qP must have the least Re q².
            if (i > 0)
                trusted = T.IfPositive((q[i] * q[i]).Re - (q[0] * q[0]).Re, trusted, default);

            // Each wave must be evanescent, or carry its energy away from the interface.
            T carriesAway = T.IfPositive(T.Abs(q[i].Im), 1.0, sign * n[i].Dot(traction[i]).Re);
            trusted = T.IfPositive(carriesAway, trusted, default);
        }
        return trusted;
    }

    /// <summary>One entry of coupling + couplingᵀ.</summary>
    private readonly T Linear(int at) => _coupling[at] + _coupling[at % 3 * 3 + at / 3];

    /// <summary>
    /// The three vertical slownesses that go one way. The sextic det M splits into three real quadratics q² + uq + v,
    /// each with one root going up and one going down. The guesses are of v, for qP and for a shear wave.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly T Roots(double sign, T guessP, T guessS, Span<ComplexOf<T>> q)
    {
        // The determinant of a symmetric matrix. Polynomials are stored from the constant term up.
        Span<T> sextic = stackalloc T[7];
        sextic.Clear();
        AddProduct(sextic, 1, Xx, Yy, Zz);
        AddProduct(sextic, 2, Xy, Xz, Yz);
        AddProduct(sextic, -1, Xx, Yz, Yz);
        AddProduct(sextic, -1, Yy, Xz, Xz);
        AddProduct(sextic, -1, Zz, Xy, Xy);

        Span<T> quartic = stackalloc T[5];
        Span<T> quadratic = stackalloc T[3];
        Span<T> u = [default, default, default];
        Span<T> v = [guessP, guessS, default];
        T foundP = Deflate(sextic, ref u[0], ref v[0], quartic);
        T foundS = Deflate(quartic, ref u[1], ref v[1], quadratic);
        u[2] = quadratic[1] / quadratic[2];
        v[2] = quadratic[0] / quadratic[2];

        T trusted = T.IfPositive(foundP, foundS, default);
        for (int i = 0; i < 3; i++)
        {
            T centre = -0.5 * u[i];
            T discriminant = centre * centre - v[i];
            q[i] = centre + (T)sign * ComplexOf<T>.RootOf(discriminant);

            // Each root must stand clear of its twin that goes the other way, and of the other modes.
            trusted = T.IfPositive(T.Abs(discriminant) - LeastGap * LeastGap, trusted, default);
            for (int j = 0; j < i; j++)
                trusted = T.IfPositive((q[i] - q[j]).SquaredSize - LeastGap * LeastGap, trusted, default);
        }
        return trusted;
    }

    /// <summary>Adds a multiple of the product of three entries of M, each a quadratic in q, to a sextic.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly void AddProduct(Span<T> sum, double factor, int a, int b, int c)
    {
        T a0 = _constant[a];
        T a1 = Linear(a);
        T a2 = _vertical[a];
        T b0 = _constant[b];
        T b1 = Linear(b);
        T b2 = _vertical[b];
        T c0 = factor * _constant[c];
        T c1 = factor * Linear(c);
        T c2 = factor * _vertical[c];

        ReadOnlySpan<T> ab = [a0 * b0, a0 * b1 + a1 * b0, a0 * b2 + a1 * b1 + a2 * b0, a1 * b2 + a2 * b1, a2 * b2];
        for (int i = 0; i < ab.Length; i++)
        {
            sum[i] += ab[i] * c0;
            sum[i + 1] += ab[i] * c1;
            sum[i + 2] += ab[i] * c2;
        }
    }

    /// <summary>
    /// Bairstow's method: splits a factor q² + uq + v off the polynomial a, from a guess of u and v. The result is
    /// positive where it converged. A lane then stops, so that it does not depend on the others.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static T Deflate(ReadOnlySpan<T> a, ref T u, ref T v, Span<T> quotient)
    {
        T settled = default;
        for (int step = 0; ; step++)
        {
            // Dividing a by the factor gives b, whose terms b1 and b0 are the remainder. Dividing b again gives c, the
            // remainder's derivatives.
            T b1 = default;
            T b2 = default;
            T c1 = default;
            T c2 = default;
            T c3 = default;
            for (int i = a.Length - 1; i >= 1; i--)
            {
                T b = a[i] - u * b1 - v * b2;
                T c = b - u * c1 - v * c2;
                if (i >= 2)
                    quotient[i - 2] = b;
                b2 = b1;
                b1 = b;
                c3 = c2;
                c2 = c1;
                c1 = c;
            }
            if (step == MostBairstowSteps || Lanes.AllPositive(settled))
                return settled;

            // Newton's step towards a remainder of zero.
            T b0 = a[0] - u * b1 - v * b2;
            T inverse = 1.0 / (c2 * c2 - c1 * c3);
            T du = (b1 * c2 - b0 * c3) * inverse;
            T dv = (b0 * c2 - b1 * c1) * inverse;
            u = T.IfPositive(settled, u, u + du);
            v = T.IfPositive(settled, v, v + dv);
            settled = T.IfPositive(BairstowTolerance - T.Abs(du) - T.Abs(dv), 1.0, settled);
        }
    }

    [InlineArray(9)]
    private struct Nine
    {
        private T _first;
    }
}
