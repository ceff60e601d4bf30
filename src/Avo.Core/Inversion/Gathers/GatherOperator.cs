using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>One trace of a gather as an inversion sees it.</summary>
/// <param name="Wave">PP or PS.</param>
/// <param name="Angle">The angle of incidence in radians.</param>
/// <param name="Wavelet">The wavelet, at the trace's sample interval.</param>
/// <param name="Weights">1/variance of each sample, and zero where a sample is not data.</param>
internal sealed record TraceModel(Wave Wave, double Angle, Wavelet Wavelet, double[] Weights);

/// <summary>
/// The convolutional model: trace = wavelet ∗ Re R, where R[i] is the exact coefficient between samples i and i + 1.
/// A model holds (ln vp, ln vs, ln ρ) of each sample in turn, on the time axis of the data. Below, J is the derivative
/// of the traces by the model at the point of the last <see cref="Linearize"/>, and W is the diagonal of the weights.
/// </summary>
internal sealed class GatherOperator
{
    // Reflection i depends on six unknowns, model[3i] to model[3i + 5]: those of the rock above and of the rock below.
    private const int Unknowns = 6;
    private const int UnknownPairs = Unknowns * Unknowns;

    private readonly int _count;

    // Zeros at each end of a work array, so that a wavelet can slide off the trace.
    private readonly int _margin;

    // Convolving is correlating with the reversed wavelet.
    private readonly double[][] _reversedWavelets;

    // The derivatives of the coefficients, as [trace][unknown][reflection].
    private readonly double[][][] _slopes;

    /// <summary>The operator for traces of so many samples.</summary>
    public GatherOperator(IReadOnlyList<TraceModel> traces, int count)
    {
        Traces = traces;
        _count = count;
        _margin = traces.Max(trace => trace.Wavelet.Samples.Length + Math.Abs(trace.Wavelet.ZeroIndex));
        _reversedWavelets = new double[traces.Count][];
        _slopes = new double[traces.Count][][];
        for (int t = 0; t < traces.Count; t++)
        {
            _reversedWavelets[t] = traces[t].Wavelet.Samples.ToArray();
            Array.Reverse(_reversedWavelets[t]);
            _slopes[t] = [.. Enumerable.Range(0, Unknowns).Select(_ => new double[count])];
        }
    }

    public IReadOnlyList<TraceModel> Traces { get; }

    /// <summary>How far from the diagonal JᵀWJ reaches: reflections interact only within one wavelet length.</summary>
    public int Band => 3 * Traces.Max(trace => trace.Wavelet.Samples.Length) + 2;

    /// <summary>The traces of a model, by the exact coefficients.</summary>
    public double[][] Predict(double[] model)
    {
        double[][] rocks = RocksOf(model);
        double[] reflections = new double[_count];
        double[][] predicted = new double[Traces.Count][];
        for (int t = 0; t < Traces.Count; t++)
        {
            var loop = new InterfaceLoop(rocks, Traces[t].Angle, reflections, slopes: null);
            Kernels.Run(Method.Exact, Traces[t].Wave, Lanes.Width, ref loop);
            predicted[t] = Convolve(t, reflections);
        }
        return predicted;
    }

    /// <summary>Sets the model at which J is taken.</summary>
    public void Linearize(double[] model)
    {
        double[][] rocks = RocksOf(model);
        for (int t = 0; t < Traces.Count; t++)
        {
            var loop = new InterfaceLoop(rocks, Traces[t].Angle, values: null, _slopes[t]);
            Kernels.Run(Method.Exact, Traces[t].Wave, Lanes.Width, ref loop);
        }
    }

    /// <summary>J times a small change of the model: the change of the traces.</summary>
    public double[][] Apply(double[] change)
    {
        double[][] traces = new double[Traces.Count][];
        for (int t = 0; t < Traces.Count; t++)
        {
            double[] reflections = new double[_count];
            for (int i = 0; i < _count - 1; i++)
            {
                for (int c = 0; c < Unknowns; c++)
                    reflections[i] += _slopes[t][c][i] * change[3 * i + c];
            }
            traces[t] = Convolve(t, reflections);
        }
        return traces;
    }

    /// <summary>JᵀW times traces: the adjoint of <see cref="Apply"/>, on traces times their weights.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] WeightedAdjoint(IReadOnlyList<double[]> traces)
    {
        double[] padded = new double[_count + 2 * _margin];
        double[] correlated = new double[_count];
        double[] sums = new double[Unknowns * _count];
        for (int t = 0; t < Traces.Count; t++)
        {
            var wavelet = Traces[t].Wavelet;
            TensorPrimitives.Multiply<double>(traces[t], Traces[t].Weights, padded.AsSpan(_margin, _count));
            Filtering.Correlate(wavelet.Samples, padded.AsSpan(_margin - wavelet.ZeroIndex), correlated);
            for (int c = 0; c < Unknowns; c++)
            {
                var sum = sums.AsSpan(c * _count, _count);
                TensorPrimitives.MultiplyAdd(_slopes[t][c], correlated, sum, sum);
            }
        }

        // From [unknown][reflection] to the order of the model.
        double[] result = new double[3 * _count];
        for (int c = 0; c < Unknowns; c++)
        {
            for (int i = 0; i < _count - 1; i++)
                result[3 * i + c] += sums[c * _count + i];
        }
        return result;
    }

    /// <summary>
    /// Adds JᵀWJ, one lag between reflections at a time, so that the long loops run along time. Unknown c of reflection
    /// i and unknown d of reflection i + lag get the sum over traces of slope[c][i] overlap[i] slope[d][i + lag].
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddNormalEquations(BandedMatrix matrix)
    {
        double[] sums = new double[UnknownPairs * _count];
        double[] overlap = new double[_count];
        double[] weighted = new double[_count];
        double[] padded = new double[_count + 2 * _margin];
        int lags = Math.Min(Band / 3, _count - 1);
        for (int lag = 0; lag < lags; lag++)
        {
            int pairs = _count - 1 - lag;
            Array.Clear(sums);
            for (int t = 0; t < Traces.Count; t++)
            {
                if (lag >= Traces[t].Wavelet.Samples.Length)
                    continue;
                if (!SharesOverlapWithPrevious(t))
                    FindOverlap(Traces[t], lag, padded, overlap);

                for (int c = 0; c < Unknowns; c++)
                {
                    TensorPrimitives.Multiply<double>(_slopes[t][c], overlap, weighted);
                    for (int d = 0; d < Unknowns; d++)
                    {
                        var laterSlopes = _slopes[t][d].AsSpan(lag, pairs);
                        var sum = sums.AsSpan((Unknowns * c + d) * _count, pairs);
                        TensorPrimitives.MultiplyAdd(weighted.AsSpan(0, pairs), laterSlopes, sum, sum);
                    }
                }
            }
            AddToMatrix(sums, lag, matrix);
        }
    }

    /// <summary>vp, vs and density, as [property][sample].</summary>
    private static double[][] RocksOf(double[] model)
    {
        int samples = model.Length / 3;
        double[][] rocks = [new double[samples], new double[samples], new double[samples]];
        for (int i = 0; i < samples; i++)
        {
            for (int p = 0; p < 3; p++)
                rocks[p][i] = Math.Exp(model[3 * i + p]);
        }
        return rocks;
    }

    private bool SharesOverlapWithPrevious(int t) =>
        t > 0
        && ReferenceEquals(Traces[t].Wavelet, Traces[t - 1].Wavelet)
        && ReferenceEquals(Traces[t].Weights, Traces[t - 1].Weights);

    /// <summary>overlap[i] is the weighted sum of the product of the wavelets of reflections i and i + lag.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FindOverlap(TraceModel trace, int lag, double[] padded, double[] overlap)
    {
        var wavelet = trace.Wavelet;
        double[] product = new double[wavelet.Samples.Length - lag];
        TensorPrimitives.Multiply(wavelet.Samples[lag..], wavelet.Samples[..product.Length], product);

        trace.Weights.CopyTo(padded, _margin);
        Filtering.Correlate(product, padded.AsSpan(_margin - wavelet.ZeroIndex + lag), overlap);
    }

    /// <summary>Adds the sums of one lag to the upper triangle, which is all that the matrix stores.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddToMatrix(double[] sums, int lag, BandedMatrix matrix)
    {
        for (int i = 0; i < _count - 1 - lag; i++)
        {
            for (int pair = 0; pair < UnknownPairs; pair++)
            {
                int row = 3 * i + pair / Unknowns;
                int column = 3 * (i + lag) + pair % Unknowns;
                if (lag == 0 && row > column)
                    continue;

                // Two different reflections also give the mirror image of their entry. On the diagonal both fall in
                // one place; elsewhere, the one above the diagonal is stored.
                int copies = lag > 0 && row == column ? 2 : 1;
                matrix[Math.Min(row, column), Math.Max(row, column)] += copies * sums[pair * _count + i];
            }
        }
    }

    private double[] Convolve(int trace, double[] reflections)
    {
        double[] padded = new double[_count + 2 * _margin];
        reflections.CopyTo(padded, _margin);

        double[] reversed = _reversedWavelets[trace];
        int first = _margin + Traces[trace].Wavelet.ZeroIndex + 1 - reversed.Length;
        double[] result = new double[_count];
        Filtering.Correlate(reversed, padded.AsSpan(first), result);
        return result;
    }

    /// <summary>One interface in each lane: either its coefficient, or the slopes of that by the unknowns.</summary>
    private readonly struct InterfaceLoop(double[][] rocks, double angle, double[]? values, double[][]? slopes)
        : IKernelLoop
    {
        // The places of the upper (1) and lower (2) rock's properties among the unknowns of a reflection.
        private const int Vp1 = 0;
        private const int Vs1 = 1;
        private const int Rho1 = 2;
        private const int Vp2 = 3;
        private const int Vs2 = 4;
        private const int Rho2 = 5;

        [MethodImpl(AggressiveOptimization)]
        public void Run<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            var (sin, cos) = Math.SinCos(angle);
            int interfaces = rocks[0].Length - 1;
            Span<T> x = stackalloc T[Unknowns];
            Span<Dual<T>> duals = stackalloc Dual<T>[Unknowns];
            for (int i = 0; i < interfaces; i += T.Count)
            {
                for (int c = 0; c < Unknowns; c++)
                    x[c] = Lanes.Load<T>(rocks[c % 3].AsSpan(c / 3, interfaces), i);
                if (slopes is null)
                {
                    Lanes.Store(Reflect<TKernel, T>(kernel, x, sin, cos), values.AsSpan(0, interfaces), i);
                    continue;
                }

                T byVp1 = Slope(kernel, x, duals, Vp1, sin, cos);
                T byVs1 = Slope(kernel, x, duals, Vs1, sin, cos);
                T byRho1 = Slope(kernel, x, duals, Rho1, sin, cos);
                T byVs2 = Slope(kernel, x, duals, Vs2, sin, cos);

                // The slopes take the place of the rocks in x. Scaling all four velocities, or both densities, changes
                // no coefficient, which gives the last two.
                x[Vp1] = byVp1;
                x[Vs1] = byVs1;
                x[Rho1] = byRho1;
                x[Vs2] = byVs2;
                x[Vp2] = -(byVp1 + byVs1 + byVs2);
                x[Rho2] = -byRho1;
                for (int c = 0; c < Unknowns; c++)
                    Lanes.Store(x[c], slopes[c].AsSpan(0, interfaces), i);
            }
        }

        /// <summary>The derivative of the coefficient by ln x[by], which is x[by] times that by x[by].</summary>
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
            for (int c = 0; c < Unknowns; c++)
                duals[c] = new(x[c], c == by ? x[c] : default);
            return Reflect<TKernel, Dual<T>>(kernel, duals, sin, cos).Slope;
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        private static T Reflect<TKernel, T>(TKernel kernel, ReadOnlySpan<T> x, double sin, double cos)
            where TKernel : struct, IKernel
            where T : struct, IArithmetic<T>, IReal<T>
        {
            var contrasts = ContrastsOf<T>.Between(x[Vp1], x[Vs1], x[Rho1], x[Vp2], x[Vs2], x[Rho2]);
            return kernel.Evaluate(kernel.Prepare(contrasts), sin, cos).Re;
        }
    }
}
