namespace Avo.Core.Signal;

/// <summary>Gains that make weak events visible in a figure. They are for the eye, not for measurement.</summary>
public static class DisplayGains
{
    // The level is measured in half-overlapping windows, each this share of the trace: long enough to span several
    // events, so that a bright one stays brighter than its neighbours.
    private const int WindowsPerTrace = 12;
    private const int Steps = 2 * WindowsPerTrace;

    // Events up to a quarter of the trace apart share a level.
    private const int BridgedSteps = Steps / 4;

    // Until a trace first reaches this share of its greatest level, it holds only the noise before the first arrival.
    private const double OnsetShare = 0.05;

    // Nothing is raised by more than this: further down there is only the rounding noise of a synthetic.
    private const double LargestGain = 1e5;

    // Traces fade if, below their first strong event, 40 % of their length is ten times weaker than the strongest.
    private const double FadedRatio = 10;
    private const double FadedShare = 0.4;

    // Gaussian noise of rms 1 stays within 2.6 at this percentile, and a stack of separate events within about 4.
    private const double TestedPercentile = 99;
    private const double LargestEvenClip = 10;

    /// <summary>
    /// Whether traces that were multiplied by <see cref="InTime"/> still differ so much from each other that the
    /// strong ones would hide the rest.
    /// </summary>
    public static bool AreUneven(IReadOnlyList<double[]> balanced) =>
        DisplayScale.Clip(balanced, TestedPercentile) > LargestEvenClip;

    /// <summary>Whether much of the traces' length would look blank on the scale of their strongest part.</summary>
    public static bool Fade(IReadOnlyList<double[]> traces)
    {
        double[] levels = Levels(traces);
        double strongest = levels.Max();
        bool IsWeak(double level) => level < strongest / FadedRatio;
        bool IsHeard(double level) => level > strongest / LargestGain;
        int faded = levels.SkipWhile(IsWeak).Where(IsHeard).Count(IsWeak);
        return faded >= FadedShare * levels.Length;
    }

    /// <summary>
    /// A smooth factor for each sample that evens out the level of traces of one length. It is the same for every
    /// trace, so their ratios at any one time are kept.
    /// </summary>
    public static double[] InTime(IReadOnlyList<double[]> traces)
    {
        double[] levels = Levels(traces);
        double least = levels.Max() / LargestGain;
        double[] logLevels = FilledLogarithms(levels, least);

        double[] gain = new double[traces[0].Length];
        for (int i = 0; i < gain.Length; i++)
        {
            double place = (i + 0.5) / gain.Length * (levels.Length - 1);
            int before = (int)place;
            gain[i] = Math.Exp(-double.Lerp(logLevels[before], logLevels[before + 1], place - before));
        }
        return gain;
    }

    /// <summary>Each sample over the rms of the live samples within so many of it (automatic gain control).</summary>
    public static double[] Agc(double[] trace, int reach)
    {
        double[] energy = new double[trace.Length + 1];
        int[] live = new int[trace.Length + 1];
        for (int i = 0; i < trace.Length; i++)
        {
            energy[i + 1] = energy[i] + (IsLive(trace[i]) ? trace[i] * trace[i] : 0);
            live[i + 1] = live[i] + (IsLive(trace[i]) ? 1 : 0);
        }

        double least = Math.Sqrt(energy[^1] / Math.Max(1, live[^1])) / LargestGain;
        double[] gained = [.. trace];
        for (int i = 0; i < trace.Length; i++)
        {
            int from = i - Math.Min(reach, i);
            int to = i + 1 + Math.Min(reach, trace.Length - 1 - i);
            if (IsLive(trace[i]))
                gained[i] /= Math.Max(least, Math.Sqrt((energy[to] - energy[from]) / (live[to] - live[from])));
        }
        return gained;
    }

    /// <summary>The factor t to a power for each time t in s, and zero up to time zero.</summary>
    public static double[] Power(double[] times, double exponent) =>
        Array.ConvertAll(times, time => time > 0 ? Math.Pow(time, exponent) : 0);

    private static bool IsLive(double sample) => sample != 0 && double.IsFinite(sample);

    // The rms of the median trace in each window, among those that have begun and are not muted there.
    private static double[] Levels(IReadOnlyList<double[]> traces)
    {
        double[][] ofTraces = [.. traces.Select(LevelsAfterOnset)];
        double[] levels = new double[Steps + 1];
        for (int step = 0; step <= Steps; step++)
        {
            double[] heard = [.. ofTraces.Select(own => own[step]).Where(rms => rms > 0)];
            Array.Sort(heard);
            levels[step] = heard.Length > 0 ? heard[(heard.Length - 1) / 2] : 0;
        }
        return Bridged(levels);
    }

    // A quiet stretch between two events is not a fading: it takes the level of the weaker of them.
    private static double[] Bridged(double[] levels)
    {
        double[] bridged = new double[levels.Length];
        for (int step = 0; step < levels.Length; step++)
        {
            double above = levels[Math.Max(step - BridgedSteps, 0)..(step + 1)].Max();
            double below = levels[step..Math.Min(step + BridgedSteps + 1, levels.Length)].Max();
            bridged[step] = Math.Min(above, below);
        }
        return bridged;
    }

    // The rms in windows centred at even steps from the first sample to the last, and zero before the first arrival.
    private static double[] LevelsAfterOnset(double[] trace)
    {
        double[] levels = new double[Steps + 1];
        for (int step = 0; step <= Steps; step++)
        {
            int from = (int)((long)Math.Max(step - 1, 0) * trace.Length / Steps);
            int to = (int)((long)Math.Min(step + 1, Steps) * trace.Length / Steps);
            levels[step] = LiveRms(trace.AsSpan(from..to));
        }

        double onset = OnsetShare * levels.Max();
        for (int step = 0; levels[step] < onset; step++)
            levels[step] = 0;
        return levels;
    }

    private static double LiveRms(ReadOnlySpan<double> samples)
    {
        double energy = 0;
        int live = 0;
        foreach (double sample in samples)
        {
            if (!IsLive(sample))
                continue;
            energy += sample * sample;
            live++;
        }
        return live > 0 ? Math.Sqrt(energy / live) : 0;
    }

    // A silent window takes the level of the nearest one that is not, so that the edge of a mute is not blown up.
    private static double[] FilledLogarithms(double[] levels, double least)
    {
        int[] heard = [.. Enumerable.Range(0, levels.Length).Where(i => levels[i] > least)];
        double LogLevel(int at) => heard.Length > 0 ? Math.Log(levels[heard.MinBy(i => Math.Abs(i - at))]) : 0;
        return [.. Enumerable.Range(0, levels.Length).Select(LogLevel)];
    }
}
