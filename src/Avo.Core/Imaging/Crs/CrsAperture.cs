using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// The traces around one central point, and a short window of each along a travel time. Here the lanes of a vector
/// hold the window. It serves one thread.
/// </summary>
internal sealed class CrsAperture
{
    // The rows of the taps: for each trace, the index of its window and the four weights of its cubic.
    private const int TapRows = 5;

    // The traces are in order of their bins, so a midpoint is out of order by less than this many bins.
    private const double MostDisorder = 1.01;

    // It keeps the cosine of a ray real where a trial travel time is too steep for v0.
    private const float LeastSquaredCosine = 0.1f;

    private readonly CrsPlan _plan;

    // For each trace that can be chosen: itself, its padded samples, and the largest midpoint up to it.
    private readonly LineTrace[] _near;
    private readonly float[][] _samples;
    private readonly double[] _furthest;

    // For each chosen trace: its index among those, and copies of its geometry and times for vectors to load.
    private readonly int[] _chosen;
    private readonly float[] _sourceHeights;
    private readonly float[] _receiverHeights;
    private readonly float[] _offsetSigns;
    private readonly float[] _starts;
    private readonly float[] _froms;
    private readonly float[] _tos;
    private readonly float[] _taps;

    // The windows, each _length samples long, lie _stride apart from _origin on.
    private readonly float[] _windows;
    private readonly int _length;
    private readonly int _stride;
    private readonly int _origin;
    private readonly float[] _stack;

    /// <summary>An aperture that chooses from the given traces, which are in order of their bins.</summary>
    public CrsAperture(CrsPlan plan, LineTrace[] near)
    {
        _plan = plan;
        _near = near;
        _samples = Array.ConvertAll(near, trace => trace.Padded);
        _furthest = new double[near.Length];
        double furthest = double.NegativeInfinity;
        for (int i = 0; i < near.Length; i++)
        {
            furthest = Math.Max(furthest, near[i].Station.Midpoint);
            _furthest[i] = furthest;
        }

        int capacity = Floats.Whole(near.Length);
        _chosen = new int[near.Length];
        M = new float[capacity];
        H = new float[capacity];
        Times = new float[capacity];
        _sourceHeights = new float[capacity];
        _receiverHeights = new float[capacity];
        _offsetSigns = new float[capacity];
        _starts = new float[capacity];
        _froms = new float[capacity];
        _tos = new float[capacity];
        _taps = new float[TapRows * capacity];

        _length = 2 * plan.HalfWindow + 1;
        _stride = Floats.Whole(_length);
        _windows = new float[near.Length * _stride + Floats.Widest];
        _origin = Floats.AlignedStart(_windows);
        _stack = new float[_stride];
    }

    /// <summary>The number of chosen traces.</summary>
    public int Count { get; private set; }

    /// <summary>How many of the chosen traces were live in the last window.</summary>
    public int Live { get; private set; }

    /// <summary>Each chosen trace's distance from the central point in m.</summary>
    public float[] M { get; }

    /// <summary>Each chosen trace's half-offset in m, without a sign.</summary>
    public float[] H { get; }

    /// <summary>Each chosen trace's time in s along the last travel time.</summary>
    public float[] Times { get; }

    /// <summary>The mean of the last windows.</summary>
    public ReadOnlySpan<float> Stack => _stack.AsSpan(0, _length);

    /// <summary>Chooses the traces of an event's aperture.</summary>
    public void Choose(double x0, in CrsEvent at) => Choose(x0, _plan.Aperture(at.T0), 0, _plan.HalfOffset(at));

    /// <summary>
    /// Chooses the traces within a distance of a midpoint and between two half-offsets, all in m. If a source's x is
    /// given, only that shot's are chosen.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Choose(
        double x0,
        double reach,
        double leastHalfOffset,
        double mostHalfOffset,
        double source = double.NaN
    )
    {
        double spacing = _plan.Line.Spacing;
        int first = Interpolation.FirstAtOrAbove(_furthest, x0 - reach);
        int end = Interpolation.FirstAtOrAbove(_furthest, x0 + reach + MostDisorder * spacing);
        int count = 0;
        for (int i = first; i < end; i++)
        {
            var trace = _near[i];
            var (midpoint, half, sourceHeight, receiverHeight) = trace.Station;
            if (Math.Abs(midpoint - x0) > reach || Math.Abs(half) > mostHalfOffset || Math.Abs(half) < leastHalfOffset)
                continue;
            bool isOtherShot = Math.Abs(midpoint - half - source) > spacing / 2;
            if (isOtherShot)
                continue;

            _chosen[count] = i;
            M[count] = (float)(midpoint - x0);
            H[count] = Math.Abs(half);
            _offsetSigns[count] = half < 0 ? -1 : 1;
            _sourceHeights[count] = sourceHeight;
            _receiverHeights[count] = receiverHeight;
            _starts[count] = trace.Start;
            _froms[count] = trace.From;
            _tos[count] = trace.To;
            count++;
        }
        Count = count;
    }

    /// <summary>The x of the source nearest to a point.</summary>
    public double NearestSource(double x) =>
        _near.Select(trace => trace.Station.SourceX).MinBy(source => Math.Abs(source - x));

    /// <summary>
    /// Reads and stacks the windows centred a lag in samples after an event's time, and returns their semblance,
    /// Σj (Σi uij)² / (N Σj Σi uij²) over the N live traces i and the samples j. Biloti (2001), eq. 3.6.
    /// </summary>
    public double Measure(in CrsEvent at, double lag = 0)
    {
        FillTimes(at);
        if (_plan.Line.HasRelief)
            CorrectForRelief(at);
        Live = FillTaps((float)lag);

        float energy = Floats.Width switch
        {
            16 => ReadWindows<Floats16>(),
            8 => ReadWindows<Floats8>(),
            _ => ReadWindows<Floats4>(),
        };
        TensorPrimitives.Divide(_stack, Math.Max(Live, 1), _stack);
        if (Live < 2 || energy == 0)
            return 0;
        return Math.Min(Live * TensorPrimitives.SumOfSquares(_stack) / energy, 1);
    }

    /// <summary>The product of each trace's last window with a pattern of the window's length.</summary>
    public void Project(ReadOnlySpan<float> pattern, float[] products)
    {
        Span<float> padded = stackalloc float[_stride];
        pattern.CopyTo(padded);
        if (Floats.Width == 16)
            Project<Floats16>(ref padded[0], products);
        else if (Floats.Width == 8)
            Project<Floats8>(ref padded[0], products);
        else
            Project<Floats4>(ref padded[0], products);
    }

    /// <summary>The mean of the last windows, each times its trace's weight.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Weighted(ReadOnlySpan<float> weights, Span<float> mean)
    {
        Span<float> padded = stackalloc float[_stride];
        for (int j = 0; j < _length; j += Vector<float>.Count)
        {
            var sum = Vector<float>.Zero;
            for (int i = 0; i < Count; i++)
                sum += weights[i] * new Vector<float>(_windows, _origin + i * _stride + j);
            sum.CopyTo(padded[j..]);
        }
        TensorPrimitives.Divide(padded[.._length], Math.Max(Live, 1), mean);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Project<T>(ref float pattern, float[] products)
        where T : unmanaged, IFloats<T>
    {
        ref float window = ref _windows[_origin];
        nint length = _length;
        nint stride = _stride;
        foreach (ref float product in products.AsSpan(0, Count))
        {
            T sum = Floats.Load<T>(ref window, 0) * Floats.Load<T>(ref pattern, 0);
            for (nint j = T.Count; j < length; j += T.Count)
                sum = T.MultiplyAdd(Floats.Load<T>(ref window, j), Floats.Load<T>(ref pattern, j), sum);
            product = sum.Sum;
            window = ref Unsafe.Add(ref window, stride);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void FillTimes(in CrsEvent at)
    {
        var surface = at.InLanes();
        for (int i = 0; i < Count; i += Vector<float>.Count)
        {
            var m = new FloatVector(new(M, i));
            var h = new FloatVector(new(H, i));
            Vector.SquareRoot(surface.SquaredTime(m, h).Value).CopyTo(Times, i);
        }
    }

    // The traces were shifted to the datum as if their rays were vertical: by height / v0, where height × cos / v0
    // was due. The travel time itself says how they lean: sin = v0 (∂T/∂m ∓ ∂T/∂h) / 2 at source and receiver.
    [MethodImpl(AggressiveOptimization)]
    private void CorrectForRelief(in CrsEvent at)
    {
        static Vector<float> CosLessOne(Vector<float> sin) =>
            Vector.SquareRoot(Vector.Max(Vector<float>.One - sin * sin, new(LeastSquaredCosine))) - Vector<float>.One;

        var surface = at.InLanes();
        float a = (float)at.A;
        float b = (float)at.B;
        float c = (float)at.C;
        float v0 = (float)_plan.Line.V0;
        for (int i = 0; i < Count; i += Vector<float>.Count)
        {
            Vector<float> m = new(M, i);
            Vector<float> h = new(H, i);
            Vector<float> time = new(Times, i);
            var sinFromDip = v0 / 2 * (a * surface.PlaneTime(new(m)).Value + b * m) / time;
            var sinFromOffset = v0 / 2 * c * h * new Vector<float>(_offsetSigns, i) / time;

            var atSource = new Vector<float>(_sourceHeights, i) * CosLessOne(sinFromDip - sinFromOffset);
            var atReceiver = new Vector<float>(_receiverHeights, i) * CosLessOne(sinFromDip + sinFromOffset);
            (time + (atSource + atReceiver) / v0).CopyTo(Times, i);
        }
    }

    // Fills the taps, with a trace in each lane, and counts the live traces. A muted one gets weights of zero.
    [MethodImpl(AggressiveOptimization)]
    private int FillTaps(float lag)
    {
        var live = Vector<int>.Zero;
        float rate = (float)(1 / _plan.Line.Time.Dt);
        int row = M.Length;
        var one = Vector<float>.One;
        var two = one + one;
        var toFirstTap = new Vector<int>(LineTrace.Margin - _plan.HalfWindow - 1);
        for (int i = 0; i < Count; i += Vector<float>.Count)
        {
            var centre = new Vector<float>(Times, i) * rate + new Vector<float>(lag);
            var isLive =
                Vector.GreaterThanOrEqual(centre, new(_froms, i))
                & Vector.LessThanOrEqual(centre, new(_tos, i))
                & Vector.LessThan(Vector<int>.Indices, new(Count - i));
            var position = Vector.ConditionalSelect(isLive, centre - new Vector<float>(_starts, i), default);
            var whole = Vector.Floor(position);
            Vector.AsVectorSingle(Vector.ConvertToInt32Native(whole) + toFirstTap).CopyTo(_taps, i);

            // Lagrange's cubic through the samples at −1, 0, 1 and 2, at the fraction f.
            var f = position - whole;
            var outer = f * (f - one) * (1f / 6);
            var inner = Vector.ConditionalSelect(isLive, (f + one) * (f - two) * 0.5f, default);
            (outer * (two - f)).CopyTo(_taps, row + i);
            (inner * (f - one)).CopyTo(_taps, 2 * row + i);
            (-inner * f).CopyTo(_taps, 3 * row + i);
            (outer * (f + one)).CopyTo(_taps, 4 * row + i);

            // A lane that is true holds −1.
            live -= isLive;
        }
        return Vector.Sum(live);
    }

    // Fills the windows and their sum, and returns their energy.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private float ReadWindows<T>()
        where T : unmanaged, IFloats<T>
    {
        T energy = 0;
        nint row = M.Length;
        nint stride = _stride;
        float[][] all = _samples;
        for (nint j = 0; j < _length; j += T.Count)
        {
            T stack = 0;
            T inWindow = T.IfAtLeast(T.Indices, _length - j, 0, 1);
            ref float taps = ref MemoryMarshal.GetArrayDataReference(_taps);
            ref float window = ref _windows[_origin + j];
            foreach (int trace in _chosen.AsSpan(0, Count))
            {
                ref float padded = ref MemoryMarshal.GetArrayDataReference(all[trace]);
                ref float samples = ref Unsafe.Add(ref padded, j + Unsafe.As<float, int>(ref taps));
                T second = Floats.Load<T>(ref samples, 1) * Unsafe.Add(ref taps, 2 * row);
                T firstTwo = T.MultiplyAdd(Floats.Load<T>(ref samples, 0), Unsafe.Add(ref taps, row), second);
                T fourth = Floats.Load<T>(ref samples, 3) * Unsafe.Add(ref taps, 4 * row);
                T lastTwo = T.MultiplyAdd(Floats.Load<T>(ref samples, 2), Unsafe.Add(ref taps, 3 * row), fourth);
                T value = inWindow * (firstTwo + lastTwo);

                Floats.Store(value, ref window, 0);
                stack += value;
                energy = T.MultiplyAdd(value, value, energy);
                taps = ref Unsafe.Add(ref taps, 1);
                window = ref Unsafe.Add(ref window, stride);
            }
            Floats.Store(stack, ref _stack[0], j);
        }
        return energy.Sum;
    }
}
