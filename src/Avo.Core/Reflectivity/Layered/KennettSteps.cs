using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The factors by which P and S waves change as they cross a layer once.</summary>
internal struct Phases<T>(ComplexOf<T> p, ComplexOf<T> s)
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    public ComplexOf<T> P = p;
    public ComplexOf<T> S = s;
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
        var p = first.P;
        var s = first.S;
        foreach (ref var r in reflections)
        {
            var mixed = p * s;
            r.PP *= p * p;
            r.PS *= mixed;
            r.SP *= mixed;
            r.SS *= s * s;
            p *= factor.P;
            s *= factor.S;
        }
    }

    /// <summary>
    /// R ← R (I − ru R)⁻¹, the sum of all reverberations under the interface. For 2 × 2 matrices that is
    /// (R − det R adj ru)/(1 − tr(ru R) + det ru det R). Returns the least real part of that denominator.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static T Reverberate(Span<WaveMatrix<T>> reflections, in WaveMatrix<T> ru)
    {
        var ruDeterminant = ru.Determinant;
        T least = 1.0;
        foreach (ref var r in reflections)
        {
            var determinant = r.Determinant;
            var trace = (ru.PP * r.PP + ru.SP * r.PS) + (ru.PS * r.SP + ru.SS * r.SS);
            var denominator = (T)1.0 + (ruDeterminant * determinant - trace);
            least = T.IfPositive(least - denominator.Re, denominator.Re, least);

            var inverse = (1.0 / denominator.SquaredSize) * denominator.Conjugate;
            r.PP = (r.PP - determinant * ru.SS) * inverse;
            r.PS = (r.PS + determinant * ru.PS) * inverse;
            r.SP = (r.SP + determinant * ru.SP) * inverse;
            r.SS = (r.SS - determinant * ru.PP) * inverse;
        }
        return least;
    }

    /// <summary>R ← rd + tu R td.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Cross(Span<WaveMatrix<T>> reflections, in StackInterface<T> at)
    {
        ref readonly var rd = ref at.Down.Reflection;
        ref readonly var td = ref at.Down.Transmission;
        ref readonly var tu = ref at.Up.Transmission;
        foreach (ref var r in reflections)
        {
            var pp = r.PP * td.PP + r.SP * td.PS;
            var ps = r.PS * td.PP + r.SS * td.PS;
            var sp = r.PP * td.SP + r.SP * td.SS;
            var ss = r.PS * td.SP + r.SS * td.SS;
            r.PP = rd.PP + (tu.PP * pp + tu.SP * ps);
            r.PS = rd.PS + (tu.PS * pp + tu.SS * ps);
            r.SP = rd.SP + (tu.PP * sp + tu.SP * ss);
            r.SS = rd.SS + (tu.PS * sp + tu.SS * ss);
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
