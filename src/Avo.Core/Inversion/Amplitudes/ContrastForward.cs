using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>
/// Predicts picks from (δZ, δα, δμ), and from k if that is unknown too, by any isotropic method, with exact
/// derivatives. A pick is the real part of its coefficient.
/// </summary>
public sealed class ContrastForward : ForwardModel
{
    // In place of the index of a parameter to differentiate by: asks for the coefficients themselves.
    private const int NoDerivative = -1;

    // A solid's vp/vs is at least √(4/3), so a k above this may be one.
    private const double LeastVpVs = 1.15;

    private static readonly Parameter[] s_contrasts = [Parameter.Dz, Parameter.Dalpha, Parameter.Dmu];
    private static readonly Parameter[] s_contrastsAndK = [.. s_contrasts, Parameter.K];

    private readonly Method _method;
    private readonly double _k;
    private readonly WaveGroup[] _groups;

    /// <summary>The model of the picks' waves and angles. If k = vs/vp is unknown, it starts as given.</summary>
    public ContrastForward(Method method, Amplitudes data, double k, bool unknownK = false)
        : this(method, [.. data.Waves.Select(wave => WaveGroup.Of(data, wave))], data.Picks.Count, k, unknownK) { }

    private ContrastForward(Method method, WaveGroup[] groups, int count, double k, bool unknownK)
    {
        if (!(k >= 0 && k < Parameter.K.Highest))
        {
            string hint = k > LeastVpVs ? Invariant($" If that is vp/vs, give {1 / k:G4}.") : "";
            throw new AvoException($"k is {k}, but it is vs/vp and must be between 0 and 0.866.{hint}");
        }

        _method = method;
        _groups = groups;
        _k = k;
        Count = count;
        Parameters = unknownK ? s_contrastsAndK : s_contrasts;
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Parameter> Parameters { get; }

    /// <inheritdoc/>
    public override int Count { get; }

    /// <inheritdoc/>
    public override bool IsLinear => _method.IsLinear() && KIsKnown;

    /// <inheritdoc/>
    public override ForwardModel? Linearized =>
        IsLinear ? null : new ContrastForward(Method.Linear, _groups, Count, _k, unknownK: false);

    private bool KIsKnown => Parameters.Count == s_contrasts.Length;

    /// <inheritdoc/>
    public override double[] Start() => KIsKnown ? [0, 0, 0] : [0, 0, 0, _k];

    /// <inheritdoc/>
    public override void Predict(ReadOnlySpan<double> parameters, Span<double> data)
    {
        // Beyond these limits one of the rocks would have no density, or a negative vs.
        var contrasts = ContrastsAt(parameters);
        bool areRocks = Math.Abs(contrasts.Drho) < 1 && Math.Abs(contrasts.Dbeta) <= 1;
        if (_method == Method.Exact && !areRocks)
            data.Fill(double.NaN);
        else
            Run(contrasts, NoDerivative, data);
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
            var loop = new AngleLoop(contrasts, by, group, results);
            Kernels.Run(_method, group.Wave, Lanes.Width, ref loop);
        }
    }

    /// <summary>The picks of one wave: their places in the data, and the sine and cosine of their angles.</summary>
    private sealed record WaveGroup(Wave Wave, int[] Rows, double[] Sin, double[] Cos)
    {
        public static WaveGroup Of(Amplitudes data, Wave wave)
        {
            int[] rows = [.. Enumerable.Range(0, data.Picks.Count).Where(i => data.Picks[i].Wave == wave)];
            double[] angles = Array.ConvertAll(rows, i => data.Picks[i].Angle);
            return new(wave, rows, Array.ConvertAll(angles, Math.Sin), Array.ConvertAll(angles, Math.Cos));
        }
    }

    /// <summary>One angle in each lane. It gives the coefficients, or their derivatives by one parameter.</summary>
    private readonly ref struct AngleLoop(Contrasts c, int by, WaveGroup group, Span<double> results) : IKernelLoop
    {
        private readonly Span<double> _results = results;

        public void Run<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            if (by <= NoDerivative)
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
            {
                T sin = Lanes.Load<T>(group.Sin, i);
                T cos = Lanes.Load<T>(group.Cos, i);
                Scatter(kernel.Evaluate(terms, sin, cos).Re, i);
            }
        }

        private void Slopes<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            var terms = kernel.Prepare(
                ContrastsOf<Dual<T>>.From(Seed<T>(c.Dz, 0), Seed<T>(c.Dalpha, 1), Seed<T>(c.Dmu, 2), Seed<T>(c.K, 3))
            );
            for (int i = 0; i < group.Rows.Length; i += T.Count)
            {
                var sin = new Dual<T>(Lanes.Load<T>(group.Sin, i), default);
                var cos = new Dual<T>(Lanes.Load<T>(group.Cos, i), default);
                Scatter(kernel.Evaluate(terms, sin, cos).Re.Slope, i);
            }
        }

        /// <summary>Writes each lane to the place of its pick.</summary>
        private void Scatter<T>(T values, int first)
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            ReadOnlySpan<int> rows = group.Rows.AsSpan(first, Math.Min(T.Count, group.Rows.Length - first));
            for (int lane = 0; lane < rows.Length; lane++)
                _results[rows[lane]] = Unsafe.Add(ref Unsafe.As<T, double>(ref values), lane);
        }

        /// <summary>A parameter as a dual number, whose slope is 1 if it is the one to differentiate by.</summary>
        private Dual<T> Seed<T>(double value, int index)
            where T : struct, IArithmetic<T>, IReal<T> => new(value, index == by ? 1 : 0);
    }
}
