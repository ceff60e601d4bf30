using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>Improves the travel time of one event on the prestack traces, and tests it, on one thread.</summary>
internal sealed class CrsRefiner
{
    // The best of many trials on noise gives a semblance of up to about 10 over the number of traces. An event must
    // have about this much over their number.
    private const double CoherenceOverNoise = 14;

    // The coherence of an impossible event, which no threshold passes.
    private const double Impossible = -1;

    // |A| v0 is 2 |sin β0|, so this allows sines up to 0.99.
    private const double LargestDoubleSine = 1.98;

    // Newton's method takes a few steps on trust. After those it gives up on an event that is well under the threshold.
    private const int MostSteps = 10;
    private const int TrustedSteps = 2;
    private const double HopefulShareOfThreshold = 0.8;

    // It has converged when a step moves the times by less than either of these.
    private const double ConvergedPeriods = 0.001;
    private const double ConvergedSds = 0.5;

    // A reversal of polarity weakens the plain stack, so it is looked for from this share of the threshold on.
    private const double ReversalShareOfThreshold = 0.5;

    // Empirical: the excess of a trend must pass a fixed part, and a part that grows as the stack gets noisier.
    private const double LeastExcess = 0.06;
    private const double ExcessOfNoise = 2;

    // Trials on each side of the first guess, when the hyperbola is turned and in the thesis's finer scan of C.
    private const int TurnsEachWay = 6;
    private const int FineTrialsEachWay = 20;

    // A shot with fewer traces is not asked for β0 and K_N.
    private const int LeastShotTraces = 6;

    // At the ends of a line only far offsets may be left, and they fit many pairs of time and velocity. So the
    // shortest offset must be within this share of the longest.
    private const float NearOffsetShare = 0.7f;

    // A wrong travel time that only crosses or touches a strong event is coherent in one part of the aperture. So
    // each part must have this share of the mean strength.
    private const double LeastShareOfMeanStrength = 0.4;

    private readonly CrsPlan _plan;
    private readonly CrsAperture _aperture;
    private readonly EventStack _stack;
    private readonly CrsNewton _newton;
    private readonly float[] _strengths;

    public CrsRefiner(CrsPlan plan, CrsAperture aperture)
    {
        _plan = plan;
        _aperture = aperture;
        _stack = new(plan, aperture);
        _newton = new(plan, aperture, _stack);
        _strengths = new float[aperture.M.Length];
    }

    /// <summary>The event that a first guess leads to on all traces of its aperture; null if there is none.</summary>
    public CrsEvent? OnWholeAperture(double x0, CrsEvent at)
    {
        _stack.FollowsTrend = false;
        at = Converged(x0, at);
        double semblance = Coherence(x0, at);
        if (!MayReverse(at, semblance))
            return Confirmed(at, semblance);

        _stack.FollowsTrend = true;
        at = Converged(x0, Turned(at));
        return Confirmed(at, Coherence(x0, at));
    }

    /// <summary>
    /// The last steps of Biloti (2001), chapter 3: a finer scan of the midpoint gather, then β0 and K_N on the nearest
    /// shot, with the NMO velocity kept. Null if they lead to no event.
    /// </summary>
    public CrsEvent? OnShot(double x0, CrsEvent at)
    {
        _stack.FollowsTrend = false;
        double halfOffset = _plan.HalfOffset(at);

        // Each search may move the time at the edge of its traces by this much either way.
        double edgeShift = _plan.Period / 4;
        at = WithFinerVelocity(x0, at, halfOffset, edgeShift);
        at = FittedToShot(x0, at, halfOffset, edgeShift);
        return Confirmed(at, Coherence(x0, at));
    }

    /// <summary>The least semblance of an event among the traces last measured.</summary>
    public double Threshold() =>
        Math.Max(_plan.Options.Threshold, CoherenceOverNoise / (_aperture.Live + CoherenceOverNoise));

    private CrsEvent WithFinerVelocity(double x0, CrsEvent at, double halfOffset, double edgeShift)
    {
        // A change of C moves the time at a half-offset h by δC h² / (2 T0).
        CrsEvent Trial(double share) =>
            at with
            {
                C = at.C + share * 2 * at.T0 * edgeShift / (halfOffset * halfOffset),
            };

        _aperture.Choose(x0, _plan.Line.Spacing / 2, 0, halfOffset);
        return Steps
            .EachWay(FineTrialsEachWay)
            .Select(i => Trial((double)i / FineTrialsEachWay))
            .MaxBy(trial => _aperture.Measure(trial));
    }

    // Maximises semblance over A and B by the spectral projected gradient method.
    private CrsEvent FittedToShot(double x0, CrsEvent at, double halfOffset, double edgeShift)
    {
        // On a shot the midpoint moves with the offset, so the aperture limits both.
        double reach = Math.Min(halfOffset, 2 * _plan.Aperture(at.T0));
        _aperture.Choose(x0, reach, 0, reach, _aperture.NearestSource(x0));
        if (_aperture.Count < LeastShotTraces)
            return at;

        CrsEvent Moved(double[] shares) =>
            at with
            {
                A = at.A + shares[0] * edgeShift / reach,
                B = at.B + shares[1] * 2 * at.T0 * edgeShift / (reach * reach),
            };

        return Moved(SpectralGradient.Minimize(shares => -_aperture.Measure(Moved(shares)), 2, 1));
    }

    private bool IsPossible(in CrsEvent at) =>
        at.T0 > 0 && at.C > 0 && Math.Abs(at.A) * _plan.Line.V0 < LargestDoubleSine;

    // Chooses and measures the event's own aperture.
    private double Coherence(double x0, in CrsEvent at)
    {
        if (!IsPossible(at))
            return Impossible;
        _aperture.Choose(x0, at);
        return _stack.Measure(at);
    }

    private CrsEvent Converged(double x0, CrsEvent at)
    {
        _aperture.Choose(x0, at);
        for (int i = 0; i < MostSteps; i++)
        {
            double coherence = _stack.Measure(at);
            double needed = i < TrustedSteps ? 0 : HopefulShareOfThreshold * Threshold();
            if (!(coherence > needed))
                break;
            if (_newton.Step(at) is not { } step)
                break;

            at = step.Next;
            if (step.Moved < Math.Max(ConvergedPeriods * _plan.Period, ConvergedSds * at.TimeSd))
                break;
        }
        return at;
    }

    // Where polarity reverses, a plain stack is strongest along a wrong moveout that slips from a peak to the trough
    // beside it. That leaves a trend of amplitude.
    private bool MayReverse(in CrsEvent at, double semblance)
    {
        if (!(semblance > ReversalShareOfThreshold * Threshold()))
            return false;

        double explained = _stack.Trend.Fit(at, semblance);
        return explained > 0 && _stack.Trend.Excess > LeastExcess + ExcessOfNoise / (_aperture.Live * semblance);
    }

    // The best of the hyperbolas that turn, by up to a period, about the offset where the event is strongest.
    private CrsEvent Turned(CrsEvent at)
    {
        double half = _plan.HalfOffset(at);
        double squaredPivot = StrongestSquaredHalfOffset();
        double squaredTime = Math.Pow(at.Time(0, Math.Sqrt(squaredPivot)), 2);
        CrsEvent Hyperbola(double c) => at with { T0 = Math.Sqrt(squaredTime - c * squaredPivot), C = c, E = 0, G = 0 };

        double middle = at.C + at.E * half * half;
        double step = 2 * at.T0 * _plan.Period / (TurnsEachWay * half * half);
        return Steps
            .EachWay(TurnsEachWay)
            .Select(i => Hyperbola(middle + i * step))
            .Where(trial => IsPossible(trial))
            .DefaultIfEmpty(at)
            .MaxBy(trial => _stack.Measure(trial));
    }

    // The mean of h², weighted by the energy that the trend gives each trace.
    private double StrongestSquaredHalfOffset()
    {
        float[] weights = _stack.Trend.Weights;
        double energy = 0;
        double moment = 0;
        for (int i = 0; i < _aperture.Count; i++)
        {
            energy += weights[i] * weights[i];
            moment += Math.Pow(weights[i] * _aperture.H[i], 2);
        }
        return moment / energy;
    }

    // The event last measured, with its amplitude, at the peak of its stack; null if it is no event.
    private CrsEvent? Confirmed(CrsEvent at, double coherence)
    {
        if (coherence < Threshold() || _stack.PeakLag() is not { } peakLag)
            return null;
        if (HasOnlyFarOffsets() || IsMissingFromAPart())
            return null;

        return at with
        {
            T0 = at.T0 + peakLag * _plan.Line.Time.Dt,
            Coherence = (float)coherence,
            Amplitude = _stack.Pulse[_plan.HalfWindow],
        };
    }

    private bool HasOnlyFarOffsets()
    {
        var halfOffsets = _aperture.H.AsSpan(0, _aperture.Count);
        return TensorPrimitives.Min(halfOffsets) > NearOffsetShare * TensorPrimitives.Max(halfOffsets);
    }

    // An event must be there in the left, middle and right thirds of the aperture, and at near offsets.
    private bool IsMissingFromAPart()
    {
        const int Thirds = 3;
        int count = _aperture.Count;
        var midpoints = _aperture.M.AsSpan(0, count);
        var halfOffsets = _aperture.H.AsSpan(0, count);
        float left = TensorPrimitives.Min(midpoints);
        float width = TensorPrimitives.Max(midpoints) - left + (float)CrsPlan.RoundingSlack;
        float meanHalfOffset = TensorPrimitives.Sum(halfOffsets) / count;
        _aperture.Project(_stack.Pulse, _strengths);

        Span<Part> thirds = stackalloc Part[Thirds];
        Part nearOffsets = default;
        for (int i = 0; i < count; i++)
        {
            int third = Math.Min((int)(Thirds * (midpoints[i] - left) / width), Thirds - 1);
            thirds[third].Add(_strengths[i], _stack.FollowsTrend ? _stack.Trend.Weights[i] : 1);
            if (halfOffsets[i] <= meanHalfOffset)
                nearOffsets.Add(_strengths[i], weight: 1);
        }

        double mean = TensorPrimitives.Sum<double>([thirds[0].Sum, thirds[1].Sum, thirds[2].Sum]) / count;
        double least = LeastShareOfMeanStrength * mean;
        foreach (var third in thirds)
        {
            if (third.IsWeakerThan(least))
                return true;
        }
        return nearOffsets.IsWeakerThan(least);
    }

    /// <summary>The least-squares strength of the event in some traces: Σ weight × strength over Σ weight².</summary>
    private struct Part
    {
        private double _squaredWeights;

        public double Sum { get; private set; }

        public void Add(float strength, float weight)
        {
            Sum += weight * strength;
            _squaredWeights += weight * weight;
        }

        public readonly bool IsWeakerThan(double strength) => Sum < strength * _squaredWeights;
    }
}
