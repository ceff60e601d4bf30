using System.Runtime.InteropServices;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The coefficients of a log, with one interface in each lane, in blocks whose terms stay in the first-level cache.
/// </summary>
internal struct LogJob(Method method, Wave wave, RockColumn rocks, double[] angles, Complex[] destination, int width)
    : IKernelLoop
{
    /// <summary>The number of interfaces in a block.</summary>
    public const int BlockSize = 512;

    /// <summary>The first interface of the block in hand. Each block runs on its own copy of the job.</summary>
    private int _first;

    public readonly void RunOn(Work work, int blocks)
    {
        var job = this;
        work.For("coefficients", blocks, block => job.RunBlock(block));
    }

    public readonly void RunBlock(int block)
    {
        var job = this;
        job._first = block * BlockSize;
        Kernels.Run(method, wave, width, ref job);
    }

    [SkipLocalsInit]
    [MethodImpl(AggressiveOptimization)]
    public readonly void Run<TKernel, T>(TKernel kernel)
        where TKernel : struct, IKernel
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        int count = Math.Min(BlockSize, rocks.Interfaces - _first);
        ReadOnlySpan<double> vp = rocks.Vp.Span.Slice(_first, count + 1);
        ReadOnlySpan<double> vs = rocks.Vs.Span.Slice(_first, count + 1);
        ReadOnlySpan<double> rho = rocks.Rho.Span.Slice(_first, count + 1);

        // The rocks above the interfaces are all but the last, and those below all but the first.
        Span<Terms<T>> terms = stackalloc Terms<T>[(count + T.Count - 1) / T.Count];
        for (int v = 0; v < terms.Length; v++)
        {
            int i = v * T.Count;
            terms[v] = kernel.Prepare(
                ContrastsOf<T>.Between(
                    Lanes.Load<T>(vp[..^1], i),
                    Lanes.Load<T>(vs[..^1], i),
                    Lanes.Load<T>(rho[..^1], i),
                    Lanes.Load<T>(vp[1..], i),
                    Lanes.Load<T>(vs[1..], i),
                    Lanes.Load<T>(rho[1..], i)
                )
            );
        }

        for (int angle = 0; angle < angles.Length; angle++)
        {
            var (sin, cos) = Math.SinCos(angles[angle]);
            Span<Complex> row = destination.AsSpan(angle * rocks.Interfaces + _first, count);
            Row<TKernel, T>(kernel, terms, sin, cos, MemoryMarshal.Cast<Complex, double>(row));
        }
    }

    /// <summary>One angle for the whole block, stored as (real, imaginary) pairs.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Row<TKernel, T>(
        TKernel kernel,
        ReadOnlySpan<Terms<T>> terms,
        double sine,
        double cosine,
        Span<double> pairs
    )
        where TKernel : struct, IKernel
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        T sin = sine;
        T cos = cosine;
        for (int v = 0; v < terms.Length; v++)
        {
            var value = kernel.Evaluate(terms[v], sin, cos);
            Lanes.StorePairs(value.Re, value.Im, pairs, v * T.Count);
        }
    }
}
