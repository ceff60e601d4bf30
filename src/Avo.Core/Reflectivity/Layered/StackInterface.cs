using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The plane waves of one layer at one horizontal slowness. With a Q, the speeds are complex.</summary>
internal struct LayerWaves<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    public double Rho;
    public bool IsFluid;
    public ComplexOf<T> Vp;
    public ComplexOf<T> Vs;
    public ComplexOf<T> InverseVp;
    public ComplexOf<T> ShearModulus;

    /// <summary>The vertical slowness of P, whose imaginary part is not negative.</summary>
    public ComplexOf<T> Q;

    /// <summary>The cosine of the angle of S. Unlike its vertical slowness, this is finite in a fluid.</summary>
    public ComplexOf<T> CosS;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public LayerWaves(in StackLayer layer, in ComplexOf<T> vp, in ComplexOf<T> vs, double slowness)
    {
        ComplexOf<T> one = 1.0;
        T p2 = slowness * slowness;
        var vsSquared = vs * vs;
        Rho = layer.Rock.Rho;
        IsFluid = layer.Rock.IsFluid;
        Vp = vp;
        Vs = vs;
        InverseVp = one / vp;
        ShearModulus = (T)Rho * vsSquared;
        Q = ComplexOf<T>.Sqrt(one - p2 * (vp * vp)) * InverseVp;
        CosS = ComplexOf<T>.Sqrt(one - p2 * vsSquared);
    }
}

/// <summary>The reflection and transmission of P and SV waves that meet an interface from one side.</summary>
/// <remarks>
/// These are the closed forms of <see cref="Zoeppritz"/>, in its notation, carried to an incident S wave and to complex
/// speeds. With e = b q1 + c q2, g = vs2 (a − d q1 η2) and k = vs2 (a b + c d q2 η2), the denominator is e f + g h p².
/// Waves from below have the same forms with the media swapped.
/// </remarks>
internal struct HalfInterface<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    public WaveMatrix<T> Reflection;
    public WaveMatrix<T> Transmission;

    [MethodImpl(AggressiveOptimization)]
    public void Set(in LayerWaves<T> from, in LayerWaves<T> into, double slowness)
    {
        var terms = new Shared(from, into, slowness);
        SetIncidentP(terms, from, into, slowness);
        SetIncidentS(terms, from, into, slowness);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void SetIncidentP(in Shared x, in LayerWaves<T> from, in LayerWaves<T> into, T p)
    {
        var scale = x.InverseDenominator * from.Q * from.Vp;
        var transmitted = (T)(2 * from.Rho) * scale;
        Reflection.PP = (x.OddE * x.F - p * p * (x.OddG * x.H)) * x.InverseDenominator;
        Reflection.PS = -2.0 * p * (scale * x.K);
        Transmission.PP = transmitted * x.F * into.InverseVp;
        Transmission.PS = p * (transmitted * x.H);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void SetIncidentS(in Shared x, in LayerWaves<T> from, in LayerWaves<T> into, T p)
    {
        var scale = x.InverseDenominator * from.CosS * from.Vs;
        var transmitted = (T)(2 * from.Rho) * scale;
        Reflection.SS = (p * p * (x.OddH * x.G) - x.OddF * x.E) * x.InverseDenominator;
        Reflection.SP = -2.0 * p * (scale * x.K * from.InverseVp);
        Transmission.SS = transmitted * x.E;
        Transmission.SP = -p * (transmitted * x.G * into.InverseVp);
    }

    /// <summary>The terms that all coefficients share. An odd one has the sign of its second part reversed.</summary>
    private struct Shared
    {
        public ComplexOf<T> E;
        public ComplexOf<T> F;
        public ComplexOf<T> G;
        public ComplexOf<T> H;
        public ComplexOf<T> K;
        public ComplexOf<T> OddE;
        public ComplexOf<T> OddF;
        public ComplexOf<T> OddG;
        public ComplexOf<T> OddH;
        public ComplexOf<T> InverseDenominator;

        [MethodImpl(AggressiveOptimization | NoInlining)]
        public Shared(in LayerWaves<T> from, in LayerWaves<T> into, double slowness)
        {
            T p2 = slowness * slowness;
            var d = (T)2.0 * (into.ShearModulus - from.ShearModulus);
            var b = (T)into.Rho + -p2 * d;
            var c = (T)from.Rho + p2 * d;
            var a = (T)(-from.Rho) + b;

            SumAndDifference(b, from.Q, c, into.Q, out E, out OddE);
            SumAndDifference(b, from.CosS * into.Vs, c, into.CosS * from.Vs, out F, out OddF);
            SumAndDifference(a, into.Vs, d, from.Q * into.CosS, out OddG, out G);
            SumAndDifference(a, from.Vs, d, into.Q * from.CosS, out OddH, out H);
            K = a * b * into.Vs + c * d * (into.Q * into.CosS);

            // Between two fluids f would be zero above and below the line; any other value cancels.
            if (from.IsFluid && into.IsFluid)
                F = 1.0;
            InverseDenominator = (ComplexOf<T>)1.0 / (E * F + p2 * (G * H));
        }

        // w x + y z, and w x − y z.
        [MethodImpl(AggressiveOptimization | NoInlining)]
        private static void SumAndDifference(
            in ComplexOf<T> w,
            in ComplexOf<T> x,
            in ComplexOf<T> y,
            in ComplexOf<T> z,
            out ComplexOf<T> sum,
            out ComplexOf<T> difference
        )
        {
            var first = w * x;
            var second = y * z;
            sum = first + second;
            difference = first - second;
        }
    }
}

/// <summary>All that an interface does to waves from above and from below, less the effects that are off.</summary>
internal struct StackInterface<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    public HalfInterface<T> Down;
    public HalfInterface<T> Up;

    [MethodImpl(AggressiveOptimization)]
    public void Set(in LayerWaves<T> upper, in LayerWaves<T> lower, double slowness, LayeredEffects effects)
    {
        Down.Set(upper, lower, slowness);
        Up.Set(lower, upper, slowness);

        // The one conversion left is that of P to S as it turns upwards, which never comes back to P.
        if (!effects.Conversions)
        {
            Down.Reflection.SP = Up.Reflection.SP = Up.Reflection.PS = default;
            Down.Transmission.SP = Down.Transmission.PS = Up.Transmission.SP = Up.Transmission.PS = default;
        }

        if (!effects.TransmissionLoss)
            Down.Transmission.PP = Down.Transmission.SS = Up.Transmission.PP = Up.Transmission.SS = 1.0;
    }
}
