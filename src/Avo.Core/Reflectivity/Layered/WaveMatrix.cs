using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>What P and SV waves turn into. The incident wave is named first, so PS is the S made by a P.</summary>
internal struct WaveMatrix<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    public ComplexOf<T> PP;
    public ComplexOf<T> PS;
    public ComplexOf<T> SP;
    public ComplexOf<T> SS;

    public static WaveMatrix<T> Identity => new() { PP = 1.0, SS = 1.0 };

    public readonly ComplexOf<T> Determinant
    {
        [MethodImpl(AggressiveInlining)]
        get => PP * SS - PS * SP;
    }

    /// <summary>The product a b, which is the scattering b and then a. The result must be neither of them.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Multiply(in WaveMatrix<T> a, in WaveMatrix<T> b, out WaveMatrix<T> product)
    {
        product.PP = a.PP * b.PP + a.SP * b.PS;
        product.PS = a.PS * b.PP + a.SS * b.PS;
        product.SP = a.PP * b.SP + a.SP * b.SS;
        product.SS = a.PS * b.SP + a.SS * b.SS;
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(in WaveMatrix<T> other)
    {
        PP += other.PP;
        PS += other.PS;
        SP += other.SP;
        SS += other.SS;
    }
}
