using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>
/// An inversion whose noise, prior and scale have been settled on some gathers, ready for any number of others, on any
/// thread.
/// </summary>
/// <remarks>
/// <see cref="GatherSetup"/> fixes the times and wavelets, <see cref="GatherCalibrator"/> the noise, prior and scale.
/// For each place, <see cref="GatherSolver"/> then fits the convolutional model of <see cref="GatherOperator"/>.
/// </remarks>
public sealed class GatherInverter
{
    // Limits the memory that factored solvers take if mutes differ from place to place.
    private const int MostLinearSolvers = 16;

    private readonly ConcurrentDictionary<GatherLayout, Lazy<GatherSolver>> _linearSolvers = new();
    private readonly List<string> _notes = [];
    private readonly GatherSetup _setup;
    private readonly GatherCalibration _calibration;
    private readonly PriorPrecision _precision;

    /// <summary>Settles the inversion on the gathers of a few example places, for a job of so many places.</summary>
    public GatherInverter(GatherInversion settings, IReadOnlyList<IReadOnlyList<AngleGather>> examples, int places)
    {
        var gathers = examples.SelectMany(place => place);
        var first = gathers.FirstOrDefault() ?? throw new AvoException("There is no gather to invert.");

        IsExact = settings.Exact ?? places <= GatherInversion.SmallJob;
        _setup = new GatherSetup(settings, first, _notes);
        _calibration = new GatherCalibrator(settings, _setup, IsExact, _notes).Calibrate(gathers);
        _precision = Prior.PrecisionOn(_setup.ModelTime);
    }

    /// <summary>The times that are inverted.</summary>
    public TimeAxis Time => _setup.DataTime;

    /// <summary>Whether it iterates on the exact coefficients.</summary>
    public bool IsExact { get; }

    /// <summary>The prior in use.</summary>
    public ElasticPrior Prior => _calibration.Prior;

    /// <summary>The factor on the wavelet; 1 unless the scale is matched.</summary>
    public double Scale => _calibration.Scale;

    /// <summary>The sd of the noise for each wave, in the data's unit.</summary>
    public IReadOnlyDictionary<Wave, double> Noise => _calibration.Noise;

    /// <summary>What was assumed.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>
    /// Inverts the gathers of one place. Muted, dead and NaN samples are left out; with none live, the answer is the
    /// background.
    /// </summary>
    public GatherEstimate Invert(IReadOnlyList<AngleGather> gathers, CancellationToken cancellation = default)
    {
        List<double[]> data = [];
        List<TraceLayout> traces = [];
        foreach (var gather in gathers)
        {
            for (int a = 0; a < gather.Traces.Count; a++)
            {
                double[] samples = GatherWindow.Cut(gather.Traces[a], gather.Time, Time, _setup.Padding);
                bool[]? live = ZeroDeadSamples(samples);
                // Dividing the data and their noise does what multiplying the wavelet would.
                if (Scale != 1)
                    TensorPrimitives.Divide<double>(samples, Scale, samples);
                data.Add(samples);
                traces.Add(new(gather.Wave, gather.Angles[a], live));
            }
        }

        var layout = new GatherLayout([.. traces]);
        var solution = IsExact
            ? NewSolver(layout).SolveExact(data, cancellation)
            : SharedLinearSolver(layout).SolveLinear(data);
        return ToEstimate(solution);
    }

    /// <summary>Zeroes what is not data, and returns which samples are live; null for the whole window.</summary>
    private bool[]? ZeroDeadSamples(double[] samples)
    {
        bool hasZeros = samples.AsSpan(_setup.Padding, Time.Count).Contains(0);
        if (!hasZeros && double.IsFinite(TensorPrimitives.Sum<double>(samples)))
            return null;

        bool[] live = AngleProcessing.Live(samples);
        for (int i = 0; i < live.Length; i++)
        {
            if (!live[i])
                samples[i] = 0;
        }
        return live;
    }

    /// <summary>The one factored solver of all gathers that have these angles and mutes.</summary>
    private GatherSolver SharedLinearSolver(GatherLayout layout)
    {
        if (_linearSolvers.Count >= MostLinearSolvers && !_linearSolvers.ContainsKey(layout))
            _linearSolvers.Clear();

        Lazy<GatherSolver> FactorOnce(GatherLayout key) => new(() => NewSolver(key).Factored());
        return _linearSolvers.GetOrAdd(layout, FactorOnce).Value;
    }

    private GatherSolver NewSolver(GatherLayout layout)
    {
        List<TraceModel> models = [];
        foreach (var trace in layout.Traces)
        {
            // The operator saves work if neighbouring traces have the very same array of weights.
            double[] weights = WeightsOf(trace);
            if (models.Count > 0 && models[^1].Weights.AsSpan().SequenceEqual(weights))
                weights = models[^1].Weights;
            models.Add(new(trace.Wave, trace.Angle, _setup.WaveletOf(trace.Wave, trace.Angle), weights));
        }

        var forward = new GatherOperator(models, _setup.ModelTime.Count);
        return new(forward, _precision, _setup.Background);
    }

    /// <summary>1/variance at each live sample. A wave that the examples lacked gets no weight.</summary>
    private double[] WeightsOf(TraceLayout trace)
    {
        double weight = Noise.TryGetValue(trace.Wave, out double sd) ? Math.Pow(Scale / sd, 2) : 0;
        if (trace.Live is not null)
            return Array.ConvertAll(trace.Live, isLive => isLive ? weight : 0);

        double[] weights = new double[_setup.ModelTime.Count];
        weights.AsSpan(_setup.Padding, Time.Count).Fill(weight);
        return weights;
    }

    /// <summary>From logarithms to rocks, without the padding. To first order, sd(x) = x sd(ln x).</summary>
    private GatherEstimate ToEstimate(GatherSolution solution)
    {
        double[] rocks = new double[solution.Model.Length];
        TensorPrimitives.Exp<double>(solution.Model, rocks);

        int count = Time.Count;
        double[][] values = [new double[count], new double[count], new double[count]];
        double[][] sd = [new double[count], new double[count], new double[count]];
        for (int i = 0; i < count; i++)
        {
            for (int p = 0; p < 3; p++)
            {
                int at = 3 * (_setup.Padding + i) + p;
                values[p][i] = rocks[at];
                sd[p][i] = rocks[at] * Math.Sqrt(solution.Covariance[0][at]);
            }
        }
        return new(Time, values, sd, solution.Stop)
        {
            Misfit = solution.Misfit,
            LogCovariance = new(solution.Covariance, 3 * _setup.Padding),
        };
    }
}
