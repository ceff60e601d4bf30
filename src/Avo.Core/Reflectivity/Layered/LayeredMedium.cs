using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>A level, uniform, isotropic layer of a stack.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Rock">Its rock or fluid. With a finite Q, the velocities are those at the reference frequency.</param>
/// <param name="Thickness">
/// In m. The first layer goes on upwards, and its thickness is the height from which a gather's time counts. The last
/// goes on downwards, and its thickness is not used.
/// </param>
/// <param name="Qp">The quality factor of P waves; infinite for no loss.</param>
/// <param name="Qs">The quality factor of S waves; infinite for no loss.</param>
public readonly record struct StackLayer(
    string Name,
    IsotropicRock Rock,
    double Thickness,
    double Qp = double.PositiveInfinity,
    double Qs = double.PositiveInfinity
)
{
    internal bool IsLossy => double.IsFinite(Qp) || (double.IsFinite(Qs) && !Rock.IsFluid);
}

/// <summary>Which parts of the response of a stack are kept. By default, all.</summary>
public sealed record LayeredEffects
{
    /// <summary>Whether waves reverberate between interfaces.</summary>
    public bool Multiples { get; init; } = true;

    /// <summary>
    /// Whether waves change type on their way. Without, PP stays P, and PS converts only as it reflects.
    /// </summary>
    public bool Conversions { get; init; } = true;

    /// <summary>Whether a wave changes its amplitude as it crosses an interface.</summary>
    public bool TransmissionLoss { get; init; } = true;

    /// <summary>
    /// Whether waves take their true, oblique times through a layer, so that flattening a gather stretches the
    /// wavelet. Without, they take vertical times, as in a convolutional gather.
    /// </summary>
    public bool Stretch { get; init; } = true;
}

/// <summary>
/// Level layers between two half-spaces, and their response to a plane P wave from above, with every internal multiple
/// and conversion and no free surface. Waves are exp[iω(s·x − t)], so a delay τ is the factor exp(+iωτ).
/// </summary>
public sealed class LayeredMedium : IPrintable
{
    // Exactly at a critical slowness of a layer the recursion is singular, though the response is smooth.
    private const double CriticalNearness = 1e-12;

    private readonly StackLayer[] _layers;

    /// <summary>
    /// Checks the layers, which run from the top down. If any has a Q, give the reference frequency in Hz.
    /// </summary>
    public LayeredMedium(IEnumerable<StackLayer> layers, double? referenceFrequency = null)
    {
        _layers = [.. layers];
        if (_layers.Length < 2)
            throw new AvoException("A layered response needs at least two layers.");
        foreach (var layer in _layers)
            Check(layer);

        IsLossy = _layers.Any(layer => layer.IsLossy);
        if (IsLossy && referenceFrequency is null)
            throw new AvoException(
                "With a Q, velocities change with frequency. Give the referenceFrequency at which the model's hold."
            );
        ReferenceFrequency = Guard.Positive(referenceFrequency ?? 1, "The reference frequency", "Hz");
    }

    /// <summary>The layers, from the top down.</summary>
    public IReadOnlyList<StackLayer> Layers => _layers;

    internal bool IsLossy { get; }

    internal double ReferenceFrequency { get; }

    /// <summary>
    /// The displacement of a wave for a unit P wave, at a frequency in Hz and a horizontal slowness in s/m. The
    /// incident and reflected waves have their phase at the top interface, and transmitted ones at the bottom one.
    /// </summary>
    public Complex Response(Wave wave, double frequency, double slowness, LayeredEffects? effects = null)
    {
        CheckFrequency(frequency);
        return Spectrum(wave, slowness, new FrequencyAxis(frequency, 0, 1), effects ?? new(), Lanes.Width)[0];
    }

    /// <summary>
    /// The response at a horizontal slowness in s/m, for so many frequencies in Hz from a first, a step apart.
    /// </summary>
    public Complex[] Spectrum(
        Wave wave,
        double slowness,
        double first,
        double step,
        int count,
        LayeredEffects? effects = null
    )
    {
        CheckFrequency(first);
        Guard.NotNegative(step, "The step in frequency", "Hz");
        Guard.Positive(count, "The number of frequencies");
        return Spectrum(wave, slowness, new FrequencyAxis(first, step, count), effects ?? new(), Lanes.Width);
    }

    /// <inheritdoc/>
    public override string ToString() => $"stack of {Counted(_layers.Length, "layer")}";

    internal Complex[] Spectrum(Wave wave, double slowness, FrequencyAxis axis, LayeredEffects effects, int width) =>
        Run(new(this, wave, slowness, effects), axis, width);

    /// <summary>The response to a request, with lanes of a width.</summary>
    internal Complex[] Run(StackRequest request, FrequencyAxis axis, int width)
    {
        CheckSlowness(request.Slowness);
        request = request with { Slowness = OffCritical(request.Slowness) };
        var values = width switch
        {
            8 => Kennett<Lanes8>.Spectrum(request, axis),
            4 => Kennett<Lanes4>.Spectrum(request, axis),
            _ => Kennett<Lanes2>.Spectrum(request, axis),
        };

        if (!values.All(Complex.IsFinite))
            throw new AvoException(
                $"The layered response is not finite at a slowness of {request.Slowness:G6} s/m: a wave is trapped "
                    + $"or grows without bound. Change the slowness a little, or turn every effect on."
            );
        return values;
    }

    private static void Check(StackLayer layer)
    {
        if (layer.Rock.IsValid && layer.Thickness is >= 0 and < double.MaxValue && layer.Qp >= 1 && layer.Qs >= 1)
            return;

        string name = $"Layer {Quoted(layer.Name)}";
        layer.Rock.Checked(name);
        Guard.NotNegative(layer.Thickness, $"{name}: its thickness", "m");
        throw new AvoException(
            $"{name} has Qp = {layer.Qp} and Qs = {layer.Qs}. Each must be at least 1, or infinity for no loss."
        );
    }

    private void CheckFrequency(double frequency)
    {
        if (Guard.NotNegative(frequency, "The frequency", "Hz") > 0)
            return;
        if (IsLossy)
            throw new AvoException("With a constant Q, waves have no speed at 0 Hz. Use a frequency above zero.");
        if (_layers.Length > 2 && _layers.Any(layer => layer.Rock.IsFluid) && _layers.Any(layer => !layer.Rock.IsFluid))
            throw new AvoException("At 0 Hz a solid layer slides freely on a fluid. Use a frequency above zero.");
    }

    private void CheckSlowness(double slowness)
    {
        double grazing = 1 / _layers[0].Rock.Vp;
        if (Guard.NotNegative(slowness, "The horizontal slowness", "s/m") >= grazing)
            throw new AvoException(
                $"No P wave comes down through layer {Quoted(_layers[0].Name)} with a horizontal slowness of "
                    + $"{slowness:G6} s/m. It must be below 1/vp = {grazing:G6} s/m."
            );
    }

    private double OffCritical(double slowness)
    {
        bool IsCritical(double speed) => Math.Abs(slowness * speed - 1) < CriticalNearness / 2;
        foreach (var layer in _layers.AsSpan(1..^1))
        {
            if (IsCritical(layer.Rock.Vp) || IsCritical(layer.Rock.Vs))
                return slowness * (1 - CriticalNearness);
        }
        return slowness;
    }
}

/// <summary>Even frequencies in Hz. A damping σ in 1/s makes each angular frequency ω + iσ.</summary>
internal readonly record struct FrequencyAxis(double First, double Step, int Count, double Damping = 0)
{
    public Complex Omega(int index) => new(2 * Math.PI * (First + index * Step), Damping);
}

/// <summary>One wave of a stack, at a horizontal slowness in s/m.</summary>
internal readonly record struct StackRequest(LayeredMedium Stack, Wave Wave, double Slowness, LayeredEffects Effects)
{
    /// <summary>The layer that is taken as the lower half-space.</summary>
    public int Deepest { get; init; } = Stack.Layers.Count - 1;

    /// <summary>Whether reflections have their phase at the top of the first layer, as a gather needs.</summary>
    public bool IsForGather { get; init; }

    public CancellationToken Cancellation { get; init; }
}
