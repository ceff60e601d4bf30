using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>One formula for one wave. What does not depend on the angle is worked out once, in the terms.</summary>
internal interface IKernel
{
    Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>;

    ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>;
}

/// <summary>Up to six numbers for each interface, whose meaning is the kernel's own.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Terms<T>(T a, T b, T c, T d = default, T e = default, T f = default)
    where T : struct
{
    public readonly T A = a,
        B = b,
        C = c,
        D = d,
        E = e,
        F = f;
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

/// <summary>Finds the kernel of a method and hands it to a loop.</summary>
internal static class Kernels
{
    public static void Run<TLoop>(Method method, Wave wave, int width, scoped ref TLoop loop)
        where TLoop : IKernelLoop, allows ref struct
    {
        if (!method.Covers(wave))
            throw new AvoException(
                $"{method} has no formula for {wave.Symbol()}. Use Exact, or a Linear or Quadratic form."
            );
        bool quadratic =
            method
            is Method.Quadratic
                or Method.QuadraticAverage
                or Method.QuadraticTruncated
                or Method.QuadraticAverageTruncated;
        switch (method)
        {
            case var _ when wave == Wave.PSH:
                Run(default(NoWave), width, ref loop);
                break;
            case Method.Exact:
                Run(new Zoeppritz(wave), width, ref loop);
                break;
            case Method.Linear or Method.Quadratic or Method.ShueyThreeTerm:
                Run(new ContrastSeries(wave, quadratic, atIncidence: true), width, ref loop);
                break;
            case Method.LinearAverage or Method.QuadraticAverage:
                Run(new ContrastSeries(wave, quadratic, atIncidence: false), width, ref loop);
                break;
            case Method.LinearTruncated or Method.QuadraticTruncated or Method.ShueyTwoTerm:
                Run(new TruncatedSeries(wave, quadratic, atIncidence: true), width, ref loop);
                break;
            case Method.LinearAverageTruncated or Method.QuadraticAverageTruncated:
                Run(new TruncatedSeries(wave, quadratic, atIncidence: false), width, ref loop);
                break;
            case Method.PseudoQuadratic or Method.PseudoQuadraticAverage:
                Run(new SlownessSeries(wave, method == Method.PseudoQuadratic), width, ref loop);
                break;
            case Method.AkiRichards when wave == Wave.PP:
                Run(default(AkiRichardsRpp), width, ref loop);
                break;
            case Method.AkiRichards:
                Run(default(AkiRichardsRps), width, ref loop);
                break;
            case Method.Fatti or Method.SmithGidlow or Method.Hilterman:
                Run(new ThreeTerm(method), width, ref loop);
                break;
            case Method.Bortfeld:
                Run(default(BortfeldRpp), width, ref loop);
                break;
            case Method.Ruger:
                Run(default(RugerRpp), width, ref loop);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(method));
        }
    }

    private static void Run<TKernel, TLoop>(TKernel kernel, int width, scoped ref TLoop loop)
        where TKernel : struct, IKernel
        where TLoop : IKernelLoop, allows ref struct
    {
        if (width == 8)
            loop.Run<TKernel, Lanes8>(kernel);
        else if (width == 4)
            loop.Run<TKernel, Lanes4>(kernel);
        else
            loop.Run<TKernel, Lanes2>(kernel);
    }
}
