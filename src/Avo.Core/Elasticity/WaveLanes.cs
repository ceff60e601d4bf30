using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A solid's stiffness, arranged for waves that share a horizontal slowness. Its unit is a reference c33, and that of density the reference's.</summary>
internal sealed class LayerMatrices
{
    public LayerMatrices(Medium medium, Medium reference)
    {
        Vector3D x = new(1, 0, 0),
            y = new(0, 1, 0),
            z = new(0, 0, 1);
        Matrix3 Part(Vector3D a, Vector3D b) => 1 / reference.Stiffness[3, 3] * medium.Stiffness.Contract(a, b);
        (Rho, IsIsotropic) = (medium.Rho / reference.Rho, medium.IsIsotropic);
        Matrix3[] parts = [Part(x, x), Part(x, y) + Part(y, x), Part(y, y), Part(z, x), Part(z, y), Part(z, z)];
        Entries = [.. Enumerable.Range(0, 9).SelectMany(at => parts.Select(part => part[at / 3][at % 3]))];
    }

    public double Rho { get; }
    public bool IsIsotropic { get; }

    /// <summary>For each (i, k): c_i1k1, c_i1k2 + c_i2k1, c_i2k2, c_i3k1, c_i3k2 and c_i3k3.</summary>
    public double[] Entries { get; }
}

/// <summary>Plane waves of a solid, with one horizontal slowness (h1, h2) in each lane. Their amplitudes are not normalized.</summary>
[SkipLocalsInit]
internal struct WaveLanes<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    private const double LeastGap = 2e-3;
    private readonly LayerMatrices _layer;
    private readonly T _h1,
        _h2;

    // Row by row: Christoffel's matrix is constant + q (coupling + its transpose) + q² vertical.
    private Nine _constant,
        _coupling,
        _vertical;

    [MethodImpl(AggressiveOptimization)]
    public WaveLanes(LayerMatrices layer, T h1, T h2, double rho)
    {
        (_layer, _h1, _h2) = (layer, h1, h2);
        for (int at = 0; at < 9; at++)
        {
            ReadOnlySpan<double> c = layer.Entries.AsSpan(6 * at, 6);
            _constant[at] = h1 * (c[0] * h1 + c[1] * h2) + c[2] * h2 * h2 - (at % 4 == 0 ? rho : 0);
            (_coupling[at], _vertical[at]) = (c[3] * h1 + c[4] * h2, c[5]);
        }
    }

    /// <summary>The matrix at a vertical slowness, by rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void Rows(in ComplexOf<T> q, Span<VectorOf<T>> rows)
    {
        var square = q * q;
        for (int at = 0; at < 9; at++)
            Unsafe.Add(ref Unsafe.As<VectorOf<T>, ComplexOf<T>>(ref rows[0]), at) =
                _constant[at] + (Linear(at) * q + _vertical[at] * square);
    }

    /// <summary>The polarization at a root. Crossing with the longest row keeps it in the right plane even where two roots are close.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly VectorOf<T> Polarization(in ComplexOf<T> q)
    {
        Span<VectorOf<T>> rows = stackalloc VectorOf<T>[3];
        Rows(q, rows);
        VectorOf<T>.LongerFirst(ref rows[0], ref rows[1]);
        VectorOf<T>.LongerFirst(ref rows[0], ref rows[2]);
        VectorOf<T> second = rows[1].Without(rows[0]),
            third = rows[2].Without(rows[0]);
        VectorOf<T>.LongerFirst(ref second, ref third);
        return rows[0].Cross(second);
    }

    [MethodImpl(AggressiveOptimization)]
    public readonly VectorOf<T> Traction(in ComplexOf<T> q, in VectorOf<T> n)
    {
        Span<ComplexOf<T>> parts = stackalloc ComplexOf<T>[3];
        for (int i = 0, at = 0; i < 3; i++, at += 3)
            parts[i] =
                _coupling[at] * n.X
                + _coupling[at + 1] * n.Y
                + _coupling[at + 2] * n.Z
                + q * (_vertical[at] * n.X + _vertical[at + 1] * n.Y + _vertical[at + 2] * n.Z);
        return new(parts[0], parts[1], parts[2]);
    }

    /// <summary>The three waves that go down (sign 1) or up (−1), qP first. The result is positive in each lane where they can be trusted.</summary>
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
        T p2 = _h1 * _h1 + _h2 * _h2,
            sound = 1.0;
        T squareP = _layer.Rho / _vertical[8] - p2,
            squareS = 2 * _layer.Rho / (_vertical[0] + _vertical[4]) - p2;
        if (_layer.IsIsotropic)
        {
            (q[0], q[1], q[2]) = (
                (T)sign * ComplexOf<T>.RootOf(squareP),
                (T)sign * ComplexOf<T>.RootOf(squareS),
                (T)sign * ComplexOf<T>.RootOf(squareS)
            );
            (n[0], n[1], n[2]) = (
                new(_h1, _h2, q[0]),
                new(cosAzimuth * q[1], sinAzimuth * q[1], -T.Sqrt(p2)),
                new(-sinAzimuth, cosAzimuth, default)
            );
        }
        else
            sound = Roots(sign, -squareP, -squareS - 0.2 * (squareS + p2), q);
        for (int i = 0; i < 3; i++)
        {
            if (!_layer.IsIsotropic)
                n[i] = Polarization(q[i]);
            traction[i] = Traction(q[i], n[i]);
            T carriesAway = T.IfPositive(T.Abs(q[i].Im), 1.0, sign * n[i].Dot(traction[i]).Re);
            sound = T.IfPositive(
                carriesAway,
                i == 0 ? sound : T.IfPositive((q[i] * q[i]).Re - (q[0] * q[0]).Re, sound, default),
                default
            );
        }
        return sound;
    }

    private readonly T Linear(int at) => _coupling[at] + _coupling[at % 3 * 3 + at / 3];

    // The determinant is a sextic. It splits into three real quadratics, each with one root going up and one going down.
    // The guess for the shear waves lies outside both of them: from between them, the iteration wanders.
    [MethodImpl(AggressiveOptimization)]
    private readonly T Roots(double sign, T guessP, T guessS, Span<ComplexOf<T>> q)
    {
        Span<T> sextic = stackalloc T[7],
            quartic = stackalloc T[5],
            quadratic = stackalloc T[3];
        sextic.Clear();
        AddProduct(sextic, 1, 0, 4, 8);
        AddProduct(sextic, 2, 1, 2, 5);
        AddProduct(sextic, -1, 0, 5, 5);
        AddProduct(sextic, -1, 4, 2, 2);
        AddProduct(sextic, -1, 8, 1, 1);
        T u = default,
            uS = default;
        T sound = T.IfPositive(
            Deflate(sextic, ref u, ref guessP, quartic),
            Deflate(quartic, ref uS, ref guessS, quadratic),
            default
        );
        ReadOnlySpan<T> factors = [u, guessP, uS, guessS, quadratic[1] / quadratic[2], quadratic[0] / quadratic[2]];
        for (int i = 0; i < 3; i++)
        {
            T half = -0.5 * factors[2 * i],
                square = half * half - factors[2 * i + 1];
            q[i] = half + (T)sign * ComplexOf<T>.RootOf(square);
            // A polynomial blurs roots that lie close: a shear singularity, or a critical angle.
            sound = T.IfPositive(T.Abs(square) - LeastGap * LeastGap, sound, default);
            for (int j = 0; j < i; j++)
                sound = T.IfPositive((q[i] - q[j]).SquaredSize - LeastGap * LeastGap, sound, default);
        }
        return sound;
    }

    [MethodImpl(AggressiveOptimization)]
    private readonly void AddProduct(Span<T> sum, double factor, int a, int b, int c)
    {
        T a0 = _constant[a],
            a1 = Linear(a),
            a2 = _vertical[a],
            b0 = _constant[b],
            b1 = Linear(b),
            b2 = _vertical[b];
        T c0 = factor * _constant[c],
            c1 = factor * Linear(c),
            c2 = factor * _vertical[c];
        ReadOnlySpan<T> ab = [a0 * b0, a0 * b1 + a1 * b0, a0 * b2 + a1 * b1 + a2 * b0, a1 * b2 + a2 * b1, a2 * b2];
        for (int i = 0; i < ab.Length; i++)
            (sum[i], sum[i + 1], sum[i + 2]) = (sum[i] + ab[i] * c0, sum[i + 1] + ab[i] * c1, sum[i + 2] + ab[i] * c2);
    }

    /// <summary>Bairstow's method: splits off a factor q² + uq + v. A lane stops once it has converged, so that it does not depend on the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T Deflate(ReadOnlySpan<T> a, ref T u, ref T v, Span<T> quotient)
    {
        T settled = default;
        for (int step = 0; ; step++)
        {
            T b1 = default,
                b2 = default,
                c1 = default,
                c2 = default,
                c3 = default;
            for (int i = a.Length - 1; i >= 1; i--)
            {
                (b1, b2) = (a[i] - u * b1 - v * b2, b1);
                (c1, c2, c3) = (b1 - u * c1 - v * c2, c1, c2);
                quotient[Math.Max(i - 2, 0)] = i >= 2 ? b1 : b2;
            }
            if (step == 30 || Lanes.AllPositive(settled))
                return settled;
            T b0 = a[0] - u * b1 - v * b2,
                inverse = 1.0 / (c2 * c2 - c1 * c3),
                du = (b1 * c2 - b0 * c3) * inverse,
                dv = (b0 * c2 - b1 * c1) * inverse;
            (u, v) = (T.IfPositive(settled, u, u + du), T.IfPositive(settled, v, v + dv));
            settled = T.IfPositive(1e-10 - T.Abs(du) - T.Abs(dv), 1.0, settled);
        }
    }

    [InlineArray(9)]
    private struct Nine
    {
        private T _first;
    }
}
