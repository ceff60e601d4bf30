using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// One formula for one wave. T is a vector of doubles, or a dual number when the formula is to be differentiated.
/// </summary>
internal interface IKernel
{
    /// <summary>Works out, once for an interface, all that does not depend on the angle.</summary>
    Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>;

    /// <summary>The coefficient at the angle of incidence that has this sine and cosine.</summary>
    ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>;
}

/// <summary>Up to six numbers for each interface, whose meaning each kernel gives where it prepares them.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Terms<T>(T a, T b, T c, T d = default, T e = default, T f = default)
    where T : struct
{
    public readonly T A = a;
    public readonly T B = b;
    public readonly T C = c;
    public readonly T D = d;
    public readonly T E = e;
    public readonly T F = f;
}

/// <summary>A wave that an isotropic interface does not make.</summary>
internal readonly struct NoWave : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => default;

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T> => default;
}

/// <summary>A loop over data, compiled afresh for each kernel and vector width.</summary>
internal interface IKernelLoop
{
    void Run<TKernel, T>(TKernel kernel)
        where TKernel : struct, IKernel
        where T : unmanaged, IArithmetic<T>, ILanes<T>;
}
