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

    private SlownessFan(IReadOnlyList<double> angles, double[] speeds, string note)
    {
        _sines = [.. angles.Select(Math.Sin)];
        _speeds = speeds;
        Note = note;

        // Where the speed is that of the first sample, each angle has a plane wave of its own.
        double step = SineStep / speeds.Max();
        int steps = (int)Guard.Within(_sines.Max() / speeds.Min() / step, 0, 1e5, "The number of plane waves") + 2;
        var even = Enumerable.Range(0, steps).Select(i => i * step);
        double[] candidates = [.. even.Concat(_sines.Select(sine => sine / speeds[0])).Distinct().Order()];

        int[] needed = new int[candidates.Length];
        for (int sample = 0; sample < speeds.Length; sample++)
        {
            foreach (double sine in _sines)
            {
                var (below, above) = Around(candidates, sine / speeds[sample]);
                needed[below] = needed[above] = sample + 1;
            }
        }
        Slownesses = [.. candidates.Where((_, i) => needed[i] > 0)];
        SamplesNeeded = [.. needed.Where(count => count > 0)];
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
        double At(double slowness, int sample)
        {
            var (below, above) = Around(Slownesses, slowness);
            if (below == above)
                return planeWaves[above][sample];

            double share = (slowness - Slownesses[below]) / (Slownesses[above] - Slownesses[below]);
            return double.Lerp(planeWaves[below][sample], planeWaves[above][sample], share);
        }

        return Array.ConvertAll(_sines, sine => _speeds.Select((speed, sample) => At(sine / speed, sample)).ToArray());
    }

    private static (int Below, int Above) Around(double[] rising, double value)
    {
        int above = Interpolation.FirstAtOrAbove(rising, value);
        return (rising[above] == value ? above : above - 1, above);
    }
}
