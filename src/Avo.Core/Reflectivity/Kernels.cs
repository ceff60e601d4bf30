using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>Finds the kernel of a method and hands it to a loop.</summary>
internal static class Kernels
{
    /// <summary>Runs the loop with the method's formula for the wave, in vectors of 2, 4 or 8 doubles.</summary>
    public static void Run<TLoop>(Method method, Wave wave, int width, scoped ref TLoop loop)
        where TLoop : IKernelLoop, allows ref struct
    {
        if (!method.Covers(wave))
            throw new AvoException(
                $"{method} has no formula for {wave.Symbol()}. Use Exact, or a Linear or Quadratic form."
            );
        if (wave == Wave.PSH)
        {
            Run(default(NoWave), width, ref loop);
            return;
        }

        bool quadratic = IsQuadratic(method);
        switch (method)
        {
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
                Run(new SlownessSeries(wave, atIncidence: method == Method.PseudoQuadratic), width, ref loop);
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

    private static bool IsQuadratic(Method method) =>
        method
            is Method.Quadratic
                or Method.QuadraticAverage
                or Method.QuadraticTruncated
                or Method.QuadraticAverageTruncated;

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
