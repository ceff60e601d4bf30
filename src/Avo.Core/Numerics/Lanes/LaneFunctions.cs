using System.Runtime.Intrinsics;

namespace Avo.Core.Numerics;

/// <summary>Transcendental functions of complex lanes.</summary>
internal static class LaneFunctions
{
    /// <summary>The exponential in each lane.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static ComplexOf<T> Exp<T>(in ComplexOf<T> z)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        if (typeof(T) == typeof(Lanes8))
        {
            var size = Vector512.Exp(Unsafe.BitCast<T, Vector512<double>>(z.Re));
            var (sin, cos) = Vector512.SinCos(Unsafe.BitCast<T, Vector512<double>>(z.Im));
            return Pair<Vector512<double>, T>(size * cos, size * sin);
        }
        else if (typeof(T) == typeof(Lanes4))
        {
            var size = Vector256.Exp(Unsafe.BitCast<T, Vector256<double>>(z.Re));
            var (sin, cos) = Vector256.SinCos(Unsafe.BitCast<T, Vector256<double>>(z.Im));
            return Pair<Vector256<double>, T>(size * cos, size * sin);
        }
        else
        {
            var size = Vector128.Exp(Unsafe.BitCast<T, Vector128<double>>(z.Re));
            var (sin, cos) = Vector128.SinCos(Unsafe.BitCast<T, Vector128<double>>(z.Im));
            return Pair<Vector128<double>, T>(size * cos, size * sin);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexOf<T> Pair<TVector, T>(TVector real, TVector imaginary)
        where TVector : struct
        where T : unmanaged, IArithmetic<T>, ILanes<T> =>
        new(Unsafe.BitCast<TVector, T>(real), Unsafe.BitCast<TVector, T>(imaginary));
}
