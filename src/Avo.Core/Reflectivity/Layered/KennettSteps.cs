using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The factors by which P and S waves change as they cross a layer once.</summary>
internal struct Phases<T>(ComplexOf<T> p, ComplexOf<T> s)
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    public ComplexOf<T> P = p;
    public ComplexOf<T> S = s;
}

/// <summary>How the coefficients of an interface multiply a wave.</summary>
internal interface IScaling<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    /// <summary>a x.</summary>
    static abstract ComplexOf<T> Times(in ComplexOf<T> a, in ComplexOf<T> x);

    /// <summary>a x + b y.</summary>
    static abstract ComplexOf<T> Sum(in ComplexOf<T> a, in ComplexOf<T> x, in ComplexOf<T> b, in ComplexOf<T> y);
}

/// <summary>Any coefficients.</summary>
internal readonly struct ByComplex<T> : IScaling<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> Times(in ComplexOf<T> a, in ComplexOf<T> x) => a * x;

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> Sum(in ComplexOf<T> a, in ComplexOf<T> x, in ComplexOf<T> b, in ComplexOf<T> y) =>
        a * x + b * y;
}

/// <summary>Real coefficients, which cost less: those of elastic layers before any critical angle.</summary>
internal readonly struct ByReal<T> : IScaling<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> Times(in ComplexOf<T> a, in ComplexOf<T> x) => new(a.Re * x.Re, a.Re * x.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> Sum(in ComplexOf<T> a, in ComplexOf<T> x, in ComplexOf<T> b, in ComplexOf<T> y) =>
        new(a.Re * x.Re + b.Re * y.Re, a.Re * x.Im + b.Re * y.Im);
}

/// <summary>
/// The steps that carry the reflection matrix R of all that lies below up through one layer and the interface on top of
/// it, for a run of frequencies. Each is a loop of its own, small enough for the JIT to inline all its arithmetic.
/// </summary>
internal static class KennettSteps<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    /// <summary>R ← E R E. From one vector of even frequencies to the next, E changes by a constant factor.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Delay(Span<WaveMatrix<T>> reflections, in Phases<T> first, in Phases<T> factor)
    {
        var (pp, ps, ss) = (first.P * first.P, first.P * first.S, first.S * first.S);
        var (nextPP, nextPS, nextSS) = (factor.P * factor.P, factor.P * factor.S, factor.S * factor.S);
        foreach (ref var r in reflections)
        {
            r.PP *= pp;
            r.PS *= ps;
            r.SP *= ps;
            r.SS *= ss;
            pp *= nextPP;
            ps *= nextPS;
            ss *= nextSS;
        }
    }

    /// <summary>
    /// R ← R (I − ru R)⁻¹, the sum of all reverberations under the interface. For 2 × 2 matrices that is
    /// (R − det R adj ru)/(1 − tr(ru R) + det ru det R). Returns the least real part of that denominator.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static T Reverberate<TBy>(Span<WaveMatrix<T>> reflections, in WaveMatrix<T> ru)
        where TBy : struct, IScaling<T>
    {
        var ruDeterminant = ru.Determinant;
        T least = 1.0;
        foreach (ref var r in reflections)
        {
            var determinant = r.Determinant;
            var trace = TBy.Sum(ru.PP, r.PP, ru.SP, r.PS) + TBy.Sum(ru.PS, r.SP, ru.SS, r.SS);
            var denominator = (T)1.0 + (TBy.Times(ruDeterminant, determinant) - trace);
            least = T.IfPositive(least - denominator.Re, denominator.Re, least);

            var inverse = (1.0 / denominator.SquaredSize) * denominator.Conjugate;
            r.PP = (r.PP - TBy.Times(ru.SS, determinant)) * inverse;
            r.PS = (r.PS + TBy.Times(ru.PS, determinant)) * inverse;
            r.SP = (r.SP + TBy.Times(ru.SP, determinant)) * inverse;
            r.SS = (r.SS - TBy.Times(ru.PP, determinant)) * inverse;
        }
        return least;
    }

    /// <summary>R ← rd + tu R td.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Cross<TBy>(Span<WaveMatrix<T>> reflections, in StackInterface<T> at)
        where TBy : struct, IScaling<T>
    {
        ref readonly var rd = ref at.Down.Reflection;
        ref readonly var td = ref at.Down.Transmission;
        ref readonly var tu = ref at.Up.Transmission;
        foreach (ref var r in reflections)
        {
            var pp = TBy.Sum(td.PP, r.PP, td.PS, r.SP);
            var ps = TBy.Sum(td.PP, r.PS, td.PS, r.SS);
            var sp = TBy.Sum(td.SP, r.PP, td.SS, r.SP);
            var ss = TBy.Sum(td.SP, r.PS, td.SS, r.SS);
            r.PP = rd.PP + TBy.Sum(tu.PP, pp, tu.SP, ps);
            r.PS = rd.PS + TBy.Sum(tu.PS, pp, tu.SS, ps);
            r.SP = rd.SP + TBy.Sum(tu.PP, sp, tu.SP, ss);
            r.SS = rd.SS + TBy.Sum(tu.PS, sp, tu.SS, ss);
        }
    }

    /// <summary>T ← T E (I + ru R) td, where R has reverberated; without multiples, T ← T E td.</summary>
    public static void Transmit(
        ref WaveMatrix<T> transmission,
        in WaveMatrix<T> reflection,
        in Phases<T> phases,
        in StackInterface<T> at,
        bool withMultiples
    )
    {
        WaveMatrix<T> reverberation = default;
        if (withMultiples)
            WaveMatrix<T>.Multiply(at.Up.Reflection, reflection, out reverberation);
        reverberation.Add(WaveMatrix<T>.Identity);

        WaveMatrix<T>.Multiply(reverberation, at.Down.Transmission, out var entering);
        WaveMatrix<T>.Multiply(transmission, new() { PP = phases.P, SS = phases.S }, out var below);
        WaveMatrix<T>.Multiply(below, entering, out transmission);
    }
}
