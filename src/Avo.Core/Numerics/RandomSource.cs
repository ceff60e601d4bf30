namespace Avo.Core.Numerics;

/// <summary>
/// A seeded stream (SplitMix64) that splits into independent streams by key. Splitting by item, never by thread,
/// makes parallel results repeatable. One stream is not safe to share between threads.
/// </summary>
public sealed class RandomSource : Random, IIdentified
{
    // The step of the state: 2⁶⁴ over the golden ratio.
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    // The bits of precision in a double.
    private const int DoubleBits = 53;

    private readonly ulong _identity;
    private ulong _state;

    /// <summary>The stream of a seed.</summary>
    public RandomSource(long seed)
    {
        _identity = Mix(unchecked((ulong)seed + GoldenGamma));
        _state = _identity;
    }

    string IIdentified.Identity => Invariant($"{_identity} {_state}");

    /// <summary>The child stream of a key. It does not depend on what has been drawn from this one.</summary>
    public RandomSource Split(long key) => new(unchecked((long)(_identity ^ Mix(~(ulong)key * GoldenGamma))));

    /// <summary>A draw from the normal distribution with mean 0 and sd 1.</summary>
    public double NextGaussian() => MathNet.Numerics.Distributions.Normal.Sample(this, 0, 1);

    /// <summary>A uniform draw between two bounds.</summary>
    public double NextUniform(double lowest, double highest) => lowest + (highest - lowest) * Sample();

    /// <inheritdoc/>
    public override int Next() => (int)(Sample() * int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) =>
        (int)(minValue + (long)(Sample() * ((long)maxValue - minValue)));

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    /// <inheritdoc/>
    protected override double Sample()
    {
        _state += GoldenGamma;
        ulong topBits = Mix(_state) >> (64 - DoubleBits);
        return topBits * (1.0 / (1UL << DoubleBits));
    }

    /// <summary>SplitMix64's scrambling of a state into an output, with its published shifts and multipliers.</summary>
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
