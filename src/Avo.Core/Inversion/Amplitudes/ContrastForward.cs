using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>Picks from (δZ, δα, δμ), and from k if that is unknown too, by any isotropic method, with exact derivatives.</summary>
public sealed class ContrastForward : ForwardModel
{
    private static readonly Parameter[] s_all = [Parameter.Dz, Parameter.Dalpha, Parameter.Dmu, Parameter.K],
        s_contrasts = s_all[..3];
    private readonly Method _method;
    private readonly double _k;
    private readonly WaveGroup[] _groups;

    /// <summary>The model of the given picks' waves and angles. If k is unknown, the value given is the first guess.</summary>
    public ContrastForward(Method method, Amplitudes data, double k, bool unknownK = false)
        : this(method, [.. data.Waves.Select(wave => WaveGroup.Of(data, wave))], data.Picks.Count, k, unknownK) { }

    private ContrastForward(Method method, WaveGroup[] groups, int count, double k, bool unknownK)
    {
        if (!(k >= 0 && k < Parameter.K.Highest))
            throw new AvoException(
                $"k is {k}, but it is vs/vp and must be between 0 and 0.866.{(k > 1.15 ? Invariant($" If that is vp/vs, give {1 / k:G4}.") : "")}"
            );
        (_method, _groups, Count, _k, Parameters) = (method, groups, count, k, unknownK ? s_all : s_contrasts);
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Parameter> Parameters { get; }

    /// <inheritdoc/>
    public override int Count { get; }

    /// <inheritdoc/>
    public override bool IsLinear => _method.IsLinear() && Parameters.Count == 3;

    /// <inheritdoc/>
    public override ForwardModel? Linearized =>
        IsLinear ? null : new ContrastForward(Method.Linear, _groups, Count, _k, unknownK: false);

    /// <inheritdoc/>
    public override double[] Start() => Parameters.Count == 3 ? [0, 0, 0] : [0, 0, 0, _k];

    /// <inheritdoc/>
    public override void Predict(ReadOnlySpan<double> parameters, Span<double> data)
    {
        var c = ContrastsAt(parameters);
        if (_method == Method.Exact && !(Math.Abs(c.Drho) < 1 && Math.Abs(c.Dbeta) <= 1))
            data.Fill(double.NaN);
        else
            Run(c, by: -1, data);
    }

    /// <inheritdoc/>
    public override void Differentiate(ReadOnlySpan<double> parameters, int by, Span<double> slopes) =>
        Run(ContrastsAt(parameters), by, slopes);

    // Two plain evaluations cost a fraction of one on dual numbers, and ten digits are enough to choose a step.
    internal override void DifferentiateForSearch(ReadOnlySpan<double> parameters, int by, Span<double> slopes)
    {
        base.Differentiate(parameters, by, slopes);
        if (slopes.Contains(double.NaN))
            Differentiate(parameters, by, slopes);
    }

    private Contrasts ContrastsAt(ReadOnlySpan<double> p) => new(p[0], p[1], p[2], p.Length > 3 ? p[3] : _k);

    private void Run(Contrasts contrasts, int by, Span<double> results)
    {
        foreach (var group in _groups)
        {
            var loop = new Loop(contrasts, by, group, results);
            Kernels.Run(_method, group.Wave, Lanes.Width, ref loop);
        }
    }

    private sealed record WaveGroup(Wave Wave, int[] Rows, double[] Sin, double[] Cos)
    {
        public static WaveGroup Of(Amplitudes data, Wave wave)
        {
            int[] rows = [.. Enumerable.Range(0, data.Picks.Count).Where(i => data.Picks[i].Wave == wave)];
            return new(
                wave,
                rows,
                Array.ConvertAll(rows, i => Math.Sin(data.Picks[i].Angle)),
                Array.ConvertAll(rows, i => Math.Cos(data.Picks[i].Angle))
            );
        }
    }

    /// <summary>One angle in each lane. With by = −1 it gives values, otherwise derivatives by that parameter.</summary>
    private readonly ref struct Loop(Contrasts c, int by, WaveGroup group, Span<double> results) : IKernelLoop
    {
        private readonly Span<double> _results = results;

        public void Run<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            if (by < 0)
                Values<TKernel, T>(kernel);
            else
                Slopes<TKernel, T>(kernel);
        }

        private void Values<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            var terms = kernel.Prepare(ContrastsOf<T>.From(c.Dz, c.Dalpha, c.Dmu, c.K));
            for (int i = 0; i < group.Rows.Length; i += T.Count)
                Scatter(kernel.Evaluate(terms, Lanes.Load<T>(group.Sin, i), Lanes.Load<T>(group.Cos, i)).Re, i);
        }

        private void Slopes<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            var terms = kernel.Prepare(
                ContrastsOf<Dual<T>>.From(Seed<T>(c.Dz, 0), Seed<T>(c.Dalpha, 1), Seed<T>(c.Dmu, 2), Seed<T>(c.K, 3))
            );
            for (int i = 0; i < group.Rows.Length; i += T.Count)
                Scatter(
                    kernel
                        .Evaluate(
                            terms,
                            new(Lanes.Load<T>(group.Sin, i), default),
                            new(Lanes.Load<T>(group.Cos, i), default)
                        )
                        .Re.Slope,
                    i
                );
        }

        private void Scatter<T>(T values, int first)
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            ReadOnlySpan<int> rows = group.Rows.AsSpan(first, Math.Min(T.Count, group.Rows.Length - first));
            for (int lane = 0; lane < rows.Length; lane++)
                _results[rows[lane]] = Unsafe.Add(ref Unsafe.As<T, double>(ref values), lane);
        }

        private Dual<T> Seed<T>(double value, int index)
            where T : struct, IArithmetic<T>, IReal<T> => new(value, index == by ? 1 : 0);
    }
}
