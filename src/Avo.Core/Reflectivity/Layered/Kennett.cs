using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Kennett's recursion from the bottom of a stack to its top, for one block of frequencies, with a frequency in each
/// lane. No phase factor exceeds 1, so it is stable in thick evanescent beds.
/// </summary>
internal sealed class Kennett<T>
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    // The reflection matrices of so many frequencies take 16 kB, and stay in the first cache.
    private const int FrequenciesInBlock = 256;

    private readonly StackRequest _request;
    private readonly IReadOnlyList<StackLayer> _layers;
    private readonly ComplexOf<T>[] _omegas;
    private readonly double _omegaStride;
    private readonly WaveMatrix<T>[] _reflections;
    private readonly WaveMatrix<T>[]? _transmissions;
    private readonly ConstantQ<T>? _lossOfP;
    private readonly ConstantQ<T>? _lossOfS;

    // Without Q all frequencies share their waves and interfaces, so there is one of these; else one for each vector.
    private readonly LayerWaves<T>[] _waves;
    private StackInterface<T> _interface;

    private Kennett(StackRequest request, FrequencyAxis axis)
    {
        int vectors = (axis.Count + T.Count - 1) / T.Count;
        _request = request;
        _layers = request.Stack.Layers;
        _omegas = InLanes(vectors, axis.Omega);
        _omegaStride = 2 * Math.PI * axis.Step * T.Count;
        _reflections = new WaveMatrix<T>[vectors];
        _waves = new LayerWaves<T>[request.Stack.IsLossy ? vectors : 1];

        if (request.Wave is Wave.TransmittedPP or Wave.TransmittedPS)
            _transmissions = new WaveMatrix<T>[vectors];

        if (request.Stack.IsLossy)
        {
            double reference = 2 * Math.PI * request.Stack.ReferenceFrequency;
            var logarithms = InLanes(vectors, i => Complex.Log(-Complex.ImaginaryOne * axis.Omega(i) / reference));
            _lossOfP = new(logarithms);
            _lossOfS = new(logarithms);
        }
    }

    /// <summary>The wave that is asked for, at each frequency.</summary>
    public static Complex[] Spectrum(StackRequest request, FrequencyAxis axis)
    {
        var values = new Complex[axis.Count];
        if (!Exists(request))
            return values;

        for (int first = 0; first < axis.Count; first += FrequenciesInBlock)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(FrequenciesInBlock, axis.Count - first);
            var block = new Kennett<T>(request, axis with { First = axis.First + first * axis.Step, Count = count });
            block.Climb();
            block.Read(values.AsSpan(first, count));
        }
        return values;
    }

    private static bool Exists(StackRequest request) =>
        request.Wave switch
        {
            Wave.PP or Wave.TransmittedPP => true,
            Wave.PS => !request.Stack.Layers[0].Rock.IsFluid,
            Wave.TransmittedPS => !request.Stack.Layers[request.Deepest].Rock.IsFluid,
            _ => false,
        };

    private static ComplexOf<T>[] InLanes(int vectors, Func<int, Complex> valueAt)
    {
        Span<double> real = stackalloc double[T.Count];
        Span<double> imaginary = stackalloc double[T.Count];
        var values = new ComplexOf<T>[vectors];
        for (int vector = 0; vector < vectors; vector++)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                var value = valueAt(vector * T.Count + lane);
                real[lane] = value.Real;
                imaginary[lane] = value.Imaginary;
            }
            values[vector] = new(Lanes.Load<T>(real, 0), Lanes.Load<T>(imaginary, 0));
        }
        return values;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Climb()
    {
        for (int group = 0; group < _waves.Length; group++)
            _waves[group] = WavesOf(_layers[_request.Deepest], group);

        for (int index = _request.Deepest; index > 0; index--)
        {
            var upperLayer = _layers[index - 1];
            double thickness = _layers[index].Thickness;
            double fastest = Math.Max(upperLayer.Rock.Vp, _layers[index].Rock.Vp);
            bool isReal = !_request.Stack.IsLossy && _request.Slowness * fastest < 1;
            for (int group = 0; group < _waves.Length; group++)
            {
                var upper = WavesOf(upperLayer, group);
                _interface.Set(upper, _waves[group], _request.Slowness, _request.Effects);
                if (index == _request.Deepest)
                    Start(group);
                else if (isReal)
                    AddLayer<ByReal<T>>(group, thickness);
                else
                    AddLayer<ByComplex<T>>(group, thickness);
                _waves[group] = upper;
            }
        }

        for (int group = 0; _request.IsForGather && group < _waves.Length; group++)
            Delay(group, Exponents(_waves[group], _layers[0].Thickness));
    }

    private Span<WaveMatrix<T>> Share(WaveMatrix<T>[] matrices, int group) =>
        _waves.Length == 1 ? matrices : matrices.AsSpan(group, 1);

    private void Start(int group)
    {
        Share(_reflections, group).Fill(_interface.Down.Reflection);
        if (_transmissions is not null)
            Share(_transmissions, group).Fill(_interface.Down.Transmission);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddLayer<TBy>(int group, double thickness)
        where TBy : struct, IScaling<T>
    {
        var reflections = Share(_reflections, group);
        var exponents = Exponents(_waves[group], thickness);
        Delay(group, exponents);

        if (_request.Effects.Multiples)
        {
            T leastDenominator = KennettSteps<T>.Reverberate<TBy>(reflections, _interface.Up.Reflection);
            if (_request.IsForGather && !_request.Effects.TransmissionLoss && !Lanes.AllPositive(leastDenominator))
                throw new AvoException(
                    "Without transmission loss the multiples of this model gain energy, and may have no sum. "
                        + "Use smaller angles, turn multiples off too, or leave transmissionLoss on."
                );
        }

        for (int i = 0; _transmissions is not null && i < reflections.Length; i++)
        {
            var phases = PhasesAt(_omegas[group + i], exponents, _waves[group].IsFluid);
            ref var transmission = ref _transmissions[group + i];
            KennettSteps<T>.Transmit(ref transmission, reflections[i], phases, _interface, _request.Effects.Multiples);
        }

        KennettSteps<T>.Cross<TBy>(reflections, _interface);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Delay(int group, in Phases<T> exponents)
    {
        var reflections = Share(_reflections, group);
        bool isFluid = _waves[group].IsFluid;
        var first = PhasesAt(_omegas[group], exponents, isFluid);
        var factor = reflections.Length > 1 ? PhasesAt(_omegaStride, exponents, isFluid) : default;
        KennettSteps<T>.Delay(reflections, first, factor);
    }

    // A fluid lets no S wave across.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static Phases<T> PhasesAt(in ComplexOf<T> omega, in Phases<T> exponents, bool isFluid) =>
        new(LaneFunctions.Exp(omega * exponents.P), isFluid ? default : LaneFunctions.Exp(omega * exponents.S));

    /// <summary>i q h for each wave: the logarithm of its phase factor, over ω.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Phases<T> Exponents(in LayerWaves<T> waves, T thickness)
    {
        var p = waves.Q;
        var s = waves.IsFluid ? default : waves.CosS / waves.Vs;

        // The decay stays. A convolutional PS gather is in PP time, so there S takes the time of P.
        if (!_request.Effects.Stretch)
        {
            bool takesTimeOfP = waves.IsFluid || (_request.IsForGather && _request.Wave == Wave.PS);
            p = new(waves.InverseVp.Re, p.Im);
            s = new(takesTimeOfP ? p.Re : waves.Vs.Re / waves.Vs.SquaredSize, s.Im);
        }

        return new(new(-thickness * p.Im, thickness * p.Re), new(-thickness * s.Im, thickness * s.Re));
    }

    [MethodImpl(AggressiveOptimization)]
    private LayerWaves<T> WavesOf(in StackLayer layer, int group)
    {
        ComplexOf<T> vp = layer.Rock.Vp;
        ComplexOf<T> vs = layer.Rock.Vs;
        if (_lossOfP is not null && _lossOfS is not null)
        {
            vp = vp.Re * _lossOfP.Factors(layer.Qp)[group];
            vs = vs.Re * _lossOfS.Factors(layer.Qs)[group];
        }
        return new(layer, vp, vs, _request.Slowness);
    }

    private void Read(Span<Complex> values)
    {
        var pairs = System.Runtime.InteropServices.MemoryMarshal.Cast<Complex, double>(values);
        var matrices = _transmissions ?? _reflections;
        for (int vector = 0; vector < matrices.Length; vector++)
        {
            var value = _request.Wave is Wave.PP or Wave.TransmittedPP ? matrices[vector].PP : matrices[vector].PS;
            Lanes.StorePairs(value.Re, value.Im, pairs, vector * T.Count);
        }
    }
}

/// <summary>
/// Kjartansson's constant Q: a speed v0 at the reference frequency becomes v0 cos(πγ/2) (−iω/ω0)^γ, where
/// γ = arctan(1/Q)/π. It is made from ln(−iω/ω0) at each frequency.
/// </summary>
internal sealed class ConstantQ<T>(ComplexOf<T>[] logarithms)
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    private readonly ComplexOf<T>[] _factors = new ComplexOf<T>[logarithms.Length];

    // Most layers have the Q of their neighbour, so the last factors are kept.
    private double _quality;

    /// <summary>The complex speed over v0, at each frequency.</summary>
    public ComplexOf<T>[] Factors(double quality)
    {
        if (quality == _quality)
            return _factors;

        double gamma = Math.Atan(1 / quality) / Math.PI;
        T scale = double.CosPi(gamma / 2);
        for (int i = 0; i < _factors.Length; i++)
            _factors[i] = scale * LaneFunctions.Exp((T)gamma * logarithms[i]);
        _quality = quality;
        return _factors;
    }
}
