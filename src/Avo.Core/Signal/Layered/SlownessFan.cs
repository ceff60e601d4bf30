using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>The plane waves that an angle gather is made of, and which of them each of its samples reads.</summary>
internal sealed class SlownessFan
{
    // An angle is measured in the mean vp of so many periods above its time. At an isolated interface that is the vp
    // of the upper rock, and within a wavelet it changes little.
    private const double PeriodsAbove = 2;

    // Plane waves lie this far apart in the sine of the angle, in the fastest of those means: about one degree.
    private const double SineStep = 0.0175;

    private readonly double[] _sines;
    private readonly double[] _speeds;
    private readonly double _step;

    private SlownessFan(IReadOnlyList<double> angles, double[] speeds, string note)
    {
        _sines = [.. angles.Select(Math.Sin)];
        _speeds = speeds;
        Note = note;
        _step = SineStep / speeds.Max();

        SortedDictionary<double, int> needed = [];
        for (int sample = 0; sample < speeds.Length; sample++)
        {
            foreach (double sine in _sines)
            {
                var (below, above) = Around(sine, sample);
                needed[below] = needed[above] = sample + 1;
            }
        }
        Slownesses = [.. needed.Keys];
        SamplesNeeded = [.. needed.Values];
    }

    /// <summary>The horizontal slownesses in s/m, rising.</summary>
    public double[] Slownesses { get; }

    /// <summary>For each, how many samples from the first on must be known.</summary>
    public int[] SamplesNeeded { get; }

    /// <summary>What the angles mean.</summary>
    public string Note { get; }

    /// <summary>One plane wave for each angle in radians, which it has in the layer of that index.</summary>
    public static SlownessFan InLayer(LayeredMedium stack, int index, IReadOnlyList<double> angles, TimeAxis time)
    {
        Guard.Within(index, 0, stack.Layers.Count - 1, "The index of the layer in which angles hold");
        var layer = stack.Layers[index];
        var first = stack.Layers[0];
        if (Math.Sin(angles.Max()) / layer.Rock.Vp >= 1 / first.Rock.Vp)
            throw new AvoException(
                $"No wave from the faster layer {Quoted(first.Name)} has an angle of "
                    + $"{double.RadiansToDegrees(angles.Max()):G4}° in {Quoted(layer.Name)}. Use angles below "
                    + $"{double.RadiansToDegrees(Math.Asin(layer.Rock.Vp / first.Rock.Vp)):G4}°."
            );

        double[] speeds = [.. Enumerable.Repeat(layer.Rock.Vp, time.Count)];
        return new(angles, speeds, $"Angles hold in {Quoted(layer.Name)}, and follow Snell's law elsewhere.");
    }

    /// <summary>Plane waves between which each angle in radians can be read at every time, for a peak in Hz.</summary>
    public static SlownessFan AtEveryTime(LayeredMedium stack, IReadOnlyList<double> angles, TimeAxis time, double peak)
    {
        var layers = stack.Layers;
        double window = PeriodsAbove / peak;
        double firstVp = layers[0].Rock.Vp;

        // The integral over time of vp less that of the first layer, at the base of each layer.
        double[] times = new double[layers.Count];
        double[] excess = new double[layers.Count];
        for (int i = 1; i < layers.Count; i++)
        {
            double vp = layers[i - 1].Rock.Vp;
            double crossing = 2 * layers[i - 1].Thickness / vp;
            times[i] = times[i - 1] + crossing;
            excess[i] = excess[i - 1] + crossing * (vp - firstVp);
        }

        double ExcessBy(double t) => Interpolation.Linear(times, excess, t);
        double MeanAbove(double t) => firstVp + (ExcessBy(t) - ExcessBy(t - window)) / window;
        double[] speeds = Array.ConvertAll(time.ToArray(), t => MeanAbove(Math.Min(t, times[^1])));
        string note = Invariant($"Angles hold at every time, in the mean vp of the {1000 * window:F0} ms above it.");
        return new(angles, speeds, note);
    }

    /// <summary>The trace of each angle, from that of each slowness.</summary>
    public double[][] Traces(double[][] planeWaves)
    {
        double At(double sine, int sample)
        {
            double Read(double slowness) => planeWaves[Array.BinarySearch(Slownesses, slowness)][sample];
            var (below, above) = Around(sine, sample);
            if (below == above)
                return Read(below);
            return double.Lerp(Read(below), Read(above), (sine / _speeds[sample] - below) / _step);
        }

        return Array.ConvertAll(_sines, sine => _speeds.Select((_, sample) => At(sine, sample)).ToArray());
    }

    // While the speed is that of the first sample, each angle has a plane wave of its own, and nothing is interpolated.
    private (double Below, double Above) Around(double sine, int sample)
    {
        double slowness = sine / _speeds[sample];
        if (_speeds[sample] == _speeds[0])
            return (slowness, slowness);
        return (Math.Floor(slowness / _step) * _step, Math.Ceiling(slowness / _step) * _step);
    }
}
