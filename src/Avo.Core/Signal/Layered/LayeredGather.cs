using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>An angle gather from the full plane-wave response of a stack of layers, with what was assumed.</summary>
public sealed class LayeredGather : IPrintable
{
    private LayeredGather(AngleGather gather, IReadOnlyList<string> notes)
    {
        Gather = gather;
        Notes = notes;
    }

    /// <summary>The traces, flattened to vertical two-way P time from the top of the first layer.</summary>
    public AngleGather Gather { get; }

    /// <summary>What was assumed, and what was muted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The PP or PS gather of layers, on the time axis of their convolutional gather.</summary>
    /// <param name="layers">The layers, from the top down.</param>
    /// <param name="wave">PP or PS.</param>
    /// <param name="wavelet">The incident pulse, which also sets the sample interval.</param>
    /// <param name="angles">Angles of incidence in radians, below 90°.</param>
    /// <param name="effects">What is kept of the response; by default, all.</param>
    /// <param name="anglesIn">
    /// The index of the layer in which the angles hold, so that each trace is one plane wave. By default they hold at
    /// every time, in the mean vp of the two periods above it.
    /// </param>
    /// <param name="referenceFrequency">In Hz, for layers with a Q; by default the wavelet's peak.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static LayeredGather Of(
        IReadOnlyList<StackLayer> layers,
        Wave wave,
        Wavelet wavelet,
        IReadOnlyList<double> angles,
        LayeredEffects? effects = null,
        int? anglesIn = null,
        double? referenceFrequency = null,
        Work? work = null
    )
    {
        var synthesis = new PlaneWaveTrace(wavelet);
        var stack = new LayeredMedium(layers, referenceFrequency ?? synthesis.PeakFrequency);
        Check(stack, wave, angles);

        double lastInterface = layers.SkipLast(1).Sum(layer => 2 * layer.Thickness / layer.Rock.Vp);
        var time = TimeAxis.Covering(0, lastInterface + wavelet.Times()[^1], wavelet.Dt);
        var fan = anglesIn is { } index
            ? SlownessFan.InLayer(stack, index, angles, time)
            : SlownessFan.AtEveryTime(stack, angles, time, synthesis.PeakFrequency);

        work ??= Work.AllCores;
        var request = new StackRequest(stack, wave, 0, effects ?? new())
        {
            IsForGather = true,
            Cancellation = work.Cancellation,
        };
        Flattened Flatten(int i) =>
            Flattened.Of(request with { Slowness = fan.Slownesses[i] }, synthesis, time, fan.SamplesNeeded[i]);
        var planeWaves = work.Map("layered gather", fan.Slownesses.Length, Flatten);

        double[][] traces = fan.Traces(Array.ConvertAll(planeWaves, planeWave => planeWave.Values));
        List<string> notes = [fan.Note, .. Mute(traces, angles, time, planeWaves), .. WrapAround(planeWaves)];
        if (stack.IsLossy && referenceFrequency is null)
            notes.Add(
                Invariant($"The velocities were taken to hold at {synthesis.PeakFrequency:G3} Hz, the wavelet's peak.")
            );
        return new(new(wave, angles, time, traces), notes);
    }

    /// <summary>The same gather, with some notes before its own.</summary>
    public LayeredGather Noting(IEnumerable<string> notes) => new(Gather, [.. notes, .. Notes]);

    /// <inheritdoc/>
    public override string ToString() => WithNotes($"layered {Gather}", Notes);

    private static void Check(LayeredMedium stack, Wave wave, IReadOnlyList<double> angles)
    {
        if (wave is not (Wave.PP or Wave.PS))
            throw new AvoException($"A gather records reflections, so its wave is PP or PS, not {wave}.");
        if (wave == Wave.PS && stack.Layers[0].Rock.IsFluid)
            throw new AvoException(
                $"The first layer, {Quoted(stack.Layers[0].Name)}, is a fluid, so no S wave comes up through it. "
                    + $"For a PS gather, start the model below it."
            );

        Guard.Positive(angles.Count, "The number of angles");
        Guard.IncidenceAngles([.. angles]);
        if (Math.Sin(angles.Max()) == 1)
            throw new AvoException("At 90° no wave comes down. Use angles below it.");
    }

    // Sets to zero the samples that no plane wave reached, which are NaN.
    private static string[] Mute(double[][] traces, IReadOnlyList<double> angles, TimeAxis time, Flattened[] planeWaves)
    {
        int[] muted = [.. Enumerable.Range(0, traces.Length).Where(i => traces[i].Any(double.IsNaN))];
        if (muted.Length == 0)
            return [];

        double leastAngle = double.RadiansToDegrees(muted.Min(i => angles[i]));
        double earliest = time[muted.Min(i => Array.FindIndex(traces[i], double.IsNaN))];
        foreach (int i in muted)
            traces[i] = Array.ConvertAll(traces[i], value => double.IsNaN(value) ? 0 : value);

        // The greatest slowness meets the shallowest barrier.
        var barriers = planeWaves.Select(planeWave => planeWave.Barrier).OfType<string>().Reverse();
        string names = Listed(barriers.Distinct(StringComparer.Ordinal).Select(name => Quoted(name)), most: 3);
        return
        [
            Invariant(
                $"From {leastAngle:G4}° and {earliest:G4} s, parts of {Counted(muted.Length, "trace")} are muted: "
                    + $"the P wave is past its critical angle in {names}. "
                    + $"It tunnels only through thin beds, and only with multiples, conversions and transmission loss."
            ),
        ];
    }

    private static string[] WrapAround(Flattened[] planeWaves)
    {
        // Beyond this share of a trace's peak, what has wrapped round could be taken for an event.
        const double mostWrapped = 0.02;

        double wrapped = planeWaves.Max(planeWave => planeWave.Wrapped);
        if (wrapped > mostWrapped)
            throw new AvoException(
                $"Past a critical angle, waves are trapped in this model and ring for too long: {100 * wrapped:G2} % "
                    + $"of a trace's peak would wrap round in time. Use smaller angles, or give the layers a Q."
            );
        if (wrapped <= PlaneWaveTrace.Settled)
            return [];
        return [Invariant($"Past a critical angle, up to {100 * wrapped:G2} % of a trace's peak wraps round in time.")];
    }

    /// <summary>One plane wave in vertical time; NaN where it is not needed, or lies under a barrier.</summary>
    private sealed record Flattened(double[] Values, string? Barrier, double Wrapped)
    {
        public static Flattened Of(StackRequest request, PlaneWaveTrace synthesis, TimeAxis time, int needed)
        {
            double[] values = new double[time.Count];
            Array.Fill(values, double.NaN);
            var first = request.Stack.Layers[0];
            if (request.Slowness >= 1 / first.Rock.Vp)
                return new(values, first.Name, 0);

            var map = new Flattening(request, synthesis.PeakFrequency);
            double reach = map.IsBarrierThin ? -synthesis.Length / 2 : synthesis.Length / 2;
            double end = map.Barrier is null ? double.PositiveInfinity : map.End + reach;
            double[] times = [.. time.ToArray().Take(needed).TakeWhile(t => t <= end).Select(map.InterceptTime)];
            if (times.Length == 0)
                return new(values, map.Barrier, 0);

            // Layers too deep to be heard in time are left out.
            var heard = request with { Deepest = map.DeepestHeardBy(times[^1] + 2 * synthesis.Length) };
            var (live, wrapped) = synthesis.At(heard, times);
            live.CopyTo(values, 0);
            return new(values, live.Length < needed ? map.Barrier : null, wrapped);
        }
    }
}
