using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>One trace of a gather as an inversion sees it. Its weights are 1/variance, and zero where a sample is not data.</summary>
internal sealed record TraceModel(Wave Wave, double Angle, Wavelet Wavelet, double[] Weights);

/// <summary>
/// From (ln vp, ln vs, ln ρ) at each sample to traces: the real part of the exact coefficients, convolved with a wavelet.
/// Data and model share one time axis. The methods that are linear use the point of the last <see cref="Linearize"/>.
/// </summary>
internal sealed class GatherOperator
{
    private readonly int _count,
        _margin;
    private readonly double[][] _reversed;

    // By trace: the slope of reflection i by the three unknowns of sample i, and then by those of sample i + 1.
    private readonly double[][][] _slopes;

    public GatherOperator(IReadOnlyList<TraceModel> traces, int count)
    {
        (Traces, _count) = (traces, count);
        _margin = traces.Max(trace => trace.Wavelet.Samples.Length + Math.Abs(trace.Wavelet.ZeroIndex));
        _reversed = [.. traces.Select(trace => Enumerable.Reverse(trace.Wavelet.Samples.ToArray()).ToArray())];
        _slopes = [.. traces.Select(_ => Enumerable.Range(0, 6).Select(_ => new double[count]).ToArray())];
    }

    public IReadOnlyList<TraceModel> Traces { get; }

    /// <summary>How far from the diagonal the normal equations reach.</summary>
    public int Band => 3 * Traces.Max(trace => trace.Wavelet.Samples.Length) + 2;

    public double[][] Predict(double[] model)
    {
        var (rocks, reflections) = (Exponentials(model), new double[_count]);
        return
        [
            .. Traces.Select(
                (trace, t) =>
                {
                    var loop = new Loop(rocks, trace.Angle, reflections, null);
                    Kernels.Run(Method.Exact, trace.Wave, Lanes.Width, ref loop);
                    return Convolve(t, reflections);
                }
            ),
        ];
    }

    public void Linearize(double[] model)
    {
        var rocks = Exponentials(model);
        foreach (var (t, trace) in Traces.Index())
        {
            var loop = new Loop(rocks, trace.Angle, null, _slopes[t]);
            Kernels.Run(Method.Exact, trace.Wave, Lanes.Width, ref loop);
        }
    }

    /// <summary>The change of the traces for a small change of the model.</summary>
    public double[][] Apply(double[] change) =>
        [
            .. _slopes.Select(
                (slopes, t) =>
                    Convolve(
                        t,
                        [
                            .. Enumerable
                                .Range(0, _count)
                                .Select(i =>
                                    i == _count - 1
                                        ? 0
                                        : Enumerable.Range(0, 6).Sum(c => slopes[c][i] * change[3 * i + c])
                                ),
                        ]
                    )
            ),
        ];

    /// <summary>The adjoint of <see cref="Apply"/>, on traces times their weights.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] WeightedAdjoint(IReadOnlyList<double[]> traces)
    {
        double[] padded = new double[_count + 2 * _margin],
            filtered = new double[_count],
            sums = new double[6 * _count],
            result = new double[3 * _count];
        for (int t = 0; t < Traces.Count; t++)
        {
            var wavelet = Traces[t].Wavelet;
            TensorPrimitives.Multiply<double>(traces[t], Traces[t].Weights, padded.AsSpan(_margin, _count));
            Filtering.Correlate(wavelet.Samples, padded.AsSpan(_margin - wavelet.ZeroIndex), filtered);
            for (int c = 0; c < 6; c++)
                TensorPrimitives.MultiplyAdd(
                    _slopes[t][c],
                    filtered,
                    sums.AsSpan(c * _count, _count),
                    sums.AsSpan(c * _count, _count)
                );
        }
        for (int c = 0; c < 6; c++)
        {
            for (int i = 0; i < _count - 1; i++)
                result[3 * i + c] += sums[c * _count + i];
        }
        return result;
    }

    /// <summary>Adds JᵀWJ, one lag between reflections at a time, so that the long loops run along time.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddNormalEquations(BandedMatrix matrix)
    {
        double[] sums = new double[36 * _count],
            overlap = new double[_count],
            weighted = new double[_count],
            padded = new double[_count + 2 * _margin];
        for (int lag = 0; lag < Math.Min(Band / 3, _count - 1); lag++)
        {
            int n = _count - 1 - lag;
            Array.Clear(sums);
            for (int t = 0; t < Traces.Count; t++)
            {
                var (wavelet, weights) = (Traces[t].Wavelet, Traces[t].Weights);
                if (lag >= wavelet.Samples.Length)
                    continue;
                if (
                    t == 0
                    || !ReferenceEquals(wavelet, Traces[t - 1].Wavelet)
                    || !ReferenceEquals(weights, Traces[t - 1].Weights)
                )
                {
                    // How much the wavelets of reflections i and i + lag overlap on live samples.
                    double[] product = new double[wavelet.Samples.Length - lag];
                    TensorPrimitives.Multiply(wavelet.Samples[lag..], wavelet.Samples[..product.Length], product);
                    weights.CopyTo(padded, _margin);
                    Filtering.Correlate(product, padded.AsSpan(_margin - wavelet.ZeroIndex + lag), overlap);
                }
                for (int c = 0; c < 6; c++)
                {
                    TensorPrimitives.Multiply<double>(_slopes[t][c], overlap, weighted);
                    for (int d = 0; d < 6; d++)
                        TensorPrimitives.MultiplyAdd(
                            weighted.AsSpan(0, n),
                            _slopes[t][d].AsSpan(lag, n),
                            sums.AsSpan((6 * c + d) * _count, n),
                            sums.AsSpan((6 * c + d) * _count, n)
                        );
                }
            }
            Scatter(sums, lag, matrix);
        }
    }

    private static double[][] Exponentials(double[] model) =>
        [
            .. Enumerable
                .Range(0, 3)
                .Select(p => Enumerable.Range(0, model.Length / 3).Select(i => Math.Exp(model[3 * i + p])).ToArray()),
        ];

    // A pair of different reflections counts twice; where its entry falls below the diagonal, its mirror image is the one stored.
    [MethodImpl(AggressiveOptimization)]
    private void Scatter(double[] sums, int lag, BandedMatrix matrix)
    {
        for (int i = 0; i < _count - 1 - lag; i++)
        {
            for (int pair = 0; pair < 36; pair++)
            {
                int row = 3 * i + pair / 6,
                    column = 3 * (i + lag) + pair % 6;
                if (lag > 0 || row <= column)
                    matrix[Math.Min(row, column), Math.Max(row, column)] +=
                        (lag > 0 && row == column ? 2 : 1) * sums[pair * _count + i];
            }
        }
    }

    private double[] Convolve(int trace, double[] reflections)
    {
        double[] padded = new double[_count + 2 * _margin],
            result = new double[_count];
        reflections.CopyTo(padded, _margin);
        Filtering.Correlate(
            _reversed[trace],
            padded.AsSpan(_margin + Traces[trace].Wavelet.ZeroIndex + 1 - _reversed[trace].Length),
            result
        );
        return result;
    }

    /// <summary>One interface in each lane: either its coefficient, or the slopes of that.</summary>
    private readonly struct Loop(double[][] rocks, double angle, double[]? values, double[][]? slopes) : IKernelLoop
    {
        [MethodImpl(AggressiveOptimization)]
        public void Run<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            var (sin, cos) = Math.SinCos(angle);
            int interfaces = rocks[0].Length - 1;
            Span<T> x = stackalloc T[6];
            Span<Dual<T>> duals = stackalloc Dual<T>[6];
            for (int i = 0; i < interfaces; i += T.Count)
            {
                for (int c = 0; c < 6; c++)
                    x[c] = Lanes.Load<T>(rocks[c % 3].AsSpan(c / 3, interfaces), i);
                if (slopes is null)
                {
                    Lanes.Store(Reflect<TKernel, T>(kernel, x, sin, cos), values.AsSpan(0, interfaces), i);
                    continue;
                }
                T vp1 = Slope(kernel, x, duals, 0, sin, cos),
                    vs1 = Slope(kernel, x, duals, 1, sin, cos),
                    rho1 = Slope(kernel, x, duals, 2, sin, cos),
                    vs2 = Slope(kernel, x, duals, 4, sin, cos);
                // Scaling all four velocities, or both densities, changes nothing, which gives the other two slopes.
                (x[0], x[1], x[2], x[3], x[4], x[5]) = (vp1, vs1, rho1, -(vp1 + vs1 + vs2), vs2, -rho1);
                for (int c = 0; c < 6; c++)
                    Lanes.Store(x[c], slopes[c].AsSpan(0, interfaces), i);
            }
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        private static T Slope<TKernel, T>(
            TKernel kernel,
            Span<T> x,
            Span<Dual<T>> duals,
            int by,
            double sin,
            double cos
        )
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            for (int c = 0; c < 6; c++)
                duals[c] = new(x[c], c == by ? x[c] : default);
            return Reflect<TKernel, Dual<T>>(kernel, duals, sin, cos).Slope;
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        private static T Reflect<TKernel, T>(TKernel kernel, ReadOnlySpan<T> x, double sin, double cos)
            where TKernel : struct, IKernel
            where T : struct, IArithmetic<T>, IReal<T> =>
            kernel.Evaluate(kernel.Prepare(ContrastsOf<T>.Between(x[0], x[1], x[2], x[3], x[4], x[5])), sin, cos).Re;
    }
}
