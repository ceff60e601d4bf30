using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>
/// Picks one record. Arrivals are peaks of the envelope at the middle level. Each is followed across the array: the
/// slope of its times is its vertical slowness, and the main axis of its motion is its polarization.
/// </summary>
internal sealed class RecordPicker(VspRecord record)
{
    // A peak of power must exceed so many medians, which is the noise, and in clean data this share of the largest.
    private const double LeastPowerOverMedian = 12;
    private const double LeastShareOfLargestPower = 1e-6;

    // A peak with this share of another's power, a tenth of its amplitude, is comparable to it.
    private const double ComparablePower = 0.01;

    // Arrivals that are fewer half periods apart than this overlap.
    private const double LeastSeparation = 7;

    // So many of the strongest later arrivals are tried for one that comes up.
    private const int ReflectionCandidates = 3;

    // In m/s. Vertical slownesses up to that of so slow a rock are searched.
    private const double SlowestRock = 1000;

    // The rate of the phase is measured over this fraction of a half period either side of the summit.
    private const double NudgesPerHalfPeriod = 50;

    // The slowness from phase is believed if it is within so many sds of that from the envelope.
    private const double AgreementInSds = 3;

    // A parabola in depth has so many terms.
    private const int MoveoutTerms = 3;

    private readonly DemodulatedRecord _signal = new(record);

    private double Separation => LeastSeparation * _signal.HalfPeriod;

    /// <summary>The direct wave if it is clear, and then the reflected wave if there is a clear one.</summary>
    public List<VspPick> Pick()
    {
        if (!_signal.HasSignal)
            return [];

        var envelope = MiddleEnvelope();
        double largestPower = envelope.Select(point => point.Power).DefaultIfEmpty().Max();
        var peaks = PeaksOf(envelope, largestPower);
        int first = peaks.FindIndex(peak => peak.Power > ComparablePower * largestPower);
        if (first < 0 || !IsClear(peaks[first], peaks))
            return [];

        var direct = peaks[first];
        List<VspPick> picks = [Follow(direct.Time, VspWave.Direct)];
        var later = peaks.Where(peak => peak.Time - direct.Time > Separation && IsClear(peak, peaks));
        foreach (var peak in later.OrderByDescending(peak => peak.Power).Take(ReflectionCandidates))
        {
            var pick = Follow(peak.Time, VspWave.Reflected);
            if (pick.P3 < 0)
            {
                picks.Add(pick);
                break;
            }
        }
        return picks;
    }

    private static List<EnvelopePoint> PeaksOf(EnvelopePoint[] envelope, double largestPower)
    {
        double medianPower = envelope.Select(point => point.Power).Median();
        double floor = Math.Max(LeastPowerOverMedian * medianPower, LeastShareOfLargestPower * largestPower);

        List<EnvelopePoint> peaks = [];
        for (int i = 1; i < envelope.Length - 1; i++)
        {
            double power = envelope[i].Power;
            if (power > floor && power > envelope[i - 1].Power && power >= envelope[i + 1].Power)
                peaks.Add(envelope[i]);
        }
        return peaks;
    }

    /// <summary>The main axis of the motion at all levels. Its sign is arbitrary.</summary>
    private static Vector3D Polarization(ComplexMotion[] motions)
    {
        static Matrix3 OuterSquare(Vector3D v) => new(v.X * v, v.Y * v, v.Z * v);
        Matrix3 covariance = default;
        foreach (var motion in motions)
            covariance = covariance + OuterSquare(motion.Real) + OuterSquare(motion.Imaginary);
        return covariance.Eigen().Vectors[0];
    }

    /// <summary>The least-squares parabola through times at depths z from the array's centre, taken at z = 0.</summary>
    private static Moveout FitMoveout(double[] z, double[] times)
    {
        var design = Matrix<double>.Build.Dense(z.Length, MoveoutTerms, (i, j) => Math.Pow(z[i], j));
        var data = Vector<double>.Build.Dense(times);
        var inverse = design.TransposeThisAndMultiply(design).Inverse();
        var terms = inverse * design.TransposeThisAndMultiply(data);

        int freedom = Math.Max(z.Length - MoveoutTerms, 1);
        double slownessSd = (design * terms - data).L2Norm() * Math.Sqrt(inverse[1, 1] / freedom);
        return new(Time: terms[0], Slowness: terms[1], slownessSd);
    }

    /// <summary>The power at the middle level, every quarter of a period.</summary>
    private EnvelopePoint[] MiddleEnvelope()
    {
        int count = (int)(2 * (record.Time.End - record.Time.Start) / _signal.HalfPeriod);
        var times = Enumerable.Range(0, count).Select(i => record.Time.Start + i * _signal.HalfPeriod / 2);
        return [.. times.Select(time => new EnvelopePoint(time, _signal.Power(_signal.MiddleLevel, time)))];
    }

    /// <summary>Whether no comparable peak overlaps this one.</summary>
    private bool IsClear(EnvelopePoint peak, List<EnvelopePoint> peaks)
    {
        bool Disturbs(EnvelopePoint other) =>
            other != peak
            && Math.Abs(other.Time - peak.Time) < Separation
            && other.Power > ComparablePower * peak.Power;
        return !peaks.Exists(Disturbs);
    }

    /// <summary>The pick of the arrival that passes the middle level at about a time in s.</summary>
    private VspPick Follow(double time, VspWave wave)
    {
        double centre = record.Depths.Average();
        double[] z = [.. record.Depths.Select(depth => depth - centre)];
        double roughSlowness = RoughSlowness(time, halfLength: z.Max(Math.Abs));
        double[] summits = [.. z.Select((_, level) => _signal.Summit(level, TimeAt(level, time, roughSlowness)))];

        ComplexMotion[] motions = [.. summits.Select((summit, level) => _signal.Motion(level, summit))];
        var polarization = Polarization(motions);

        // Phase gives sharper times than the envelope, but is wrong where a reflection's own phase changes with depth.
        var byEnvelope = FitMoveout(z, summits);
        var byPhase = FitMoveout(z, TimesOfEqualPhase(summits, motions, polarization));
        bool agree = Math.Abs(byEnvelope.Slowness - byPhase.Slowness) < AgreementInSds * byEnvelope.SlownessSd;
        double slowness = agree ? byPhase.Slowness : byEnvelope.Slowness;
        return new(record.Offset, record.Azimuth, wave, slowness, polarization) { Time = byEnvelope.Time };
    }

    /// <summary>The slowness in s/m that stacks the most power, to a quarter period at the array's ends.</summary>
    private double RoughSlowness(double time, double halfLength)
    {
        double StackedPower(double slowness) =>
            Enumerable.Range(0, record.Depths.Count).Sum(level => _signal.Power(level, TimeAt(level, time, slowness)));

        int eachSide = (int)Math.Ceiling(2 * halfLength / (SlowestRock * _signal.HalfPeriod));
        var trials = Enumerable.Range(-eachSide, 2 * eachSide + 1).Select(i => i / (eachSide * SlowestRock));
        return trials.MaxBy(StackedPower);
    }

    private double TimeAt(int level, double middleTime, double slowness) =>
        middleTime + slowness * (record.Depths[level] - record.Depths[_signal.MiddleLevel]);

    /// <summary>When each level has the phase that the middle level has at its summit.</summary>
    private double[] TimesOfEqualPhase(double[] summits, ComplexMotion[] motions, Vector3D polarization)
    {
        int middle = _signal.MiddleLevel;
        double nudge = _signal.HalfPeriod / NudgesPerHalfPeriod;
        var before = _signal.Motion(middle, summits[middle] - nudge).Along(polarization);
        var after = _signal.Motion(middle, summits[middle] + nudge).Along(polarization);
        double phaseRate = (before / after).Phase / (2 * nudge);

        var reference = motions[middle].Along(polarization);
        double[] times = new double[summits.Length];
        for (int level = 0; level < times.Length; level++)
        {
            double phase = (motions[level].Along(polarization) / reference).Phase;
            times[level] = summits[level] + phase / phaseRate;
        }
        return times;
    }

    /// <summary>A time in s, and the square of the envelope then.</summary>
    private readonly record struct EnvelopePoint(double Time, double Power);

    /// <summary>An arrival at the array's centre: its time in s, and its vertical slowness and sd in s/m.</summary>
    private readonly record struct Moveout(double Time, double Slowness, double SlownessSd);
}
