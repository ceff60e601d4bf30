using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The traces around one central point, and a short window of each along a travel time. Here the lanes of a vector hold the window.</summary>
internal sealed class CrsAperture
{
    // For each trace, the index of its window and the four weights of its cubic.
    private const int TapRows = 5;
    private readonly CrsPlan _plan;
    private readonly LineTrace[] _near;
    private readonly int[] _chosen;
    private readonly float[][] _samples;
    private readonly float[] _windows,
        _stack,
        _sourceHeights,
        _receiverHeights,
        _signs,
        _starts,
        _froms,
        _tos,
        _taps;
    private readonly double[] _furthest;
    private readonly int _length,
        _stride,
        _origin;

    /// <summary>Chooses from the given traces, on one thread.</summary>
    public CrsAperture(CrsPlan plan, LineTrace[] near)
    {
        (_plan, _near, _chosen, _length) = (plan, near, new int[near.Length], 2 * plan.HalfWindow + 1);
        _stride = Floats.Whole(_length);
        double furthest = double.NegativeInfinity;
        _furthest = Array.ConvertAll(near, trace => furthest = Math.Max(furthest, trace.Station.Midpoint));
        float[] Column() => new float[Floats.Whole(near.Length)];
        (M, H, Times, _sourceHeights, _receiverHeights, _signs) = (
            Column(),
            Column(),
            Column(),
            Column(),
            Column(),
            Column()
        );
        (_starts, _froms, _tos, _taps) = (Column(), Column(), Column(), new float[TapRows * M.Length]);
        (_samples, _windows, _stack) = (
            Array.ConvertAll(near, trace => trace.Padded),
            new float[near.Length * _stride + Floats.Widest],
            new float[_stride]
        );
        _origin = Floats.AlignedStart(_windows);
    }

    public int Count { get; private set; }

    /// <summary>How many of the chosen traces were live in the last window.</summary>
    public int Live { get; private set; }

    /// <summary>Each chosen trace's distance from the central point in m.</summary>
    public float[] M { get; }

    /// <summary>Its half-offset in m, without a sign.</summary>
    public float[] H { get; }

    /// <summary>Its time in s along the last travel time.</summary>
    public float[] Times { get; }

    /// <summary>The mean of the last windows.</summary>
    public ReadOnlySpan<float> Stack => _stack.AsSpan(0, _length);

    /// <summary>Chooses the traces of an event's aperture.</summary>
    public void Choose(double x0, in CrsEvent at) => Choose(x0, _plan.Aperture(at.T0), 0, _plan.HalfOffset(at));

    /// <summary>Chooses the traces within a distance of a midpoint and between two half-offsets; if a source's x is given, only that shot's.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Choose(
        double x0,
        double reach,
        double leastHalfOffset,
        double mostHalfOffset,
        double source = double.NaN
    )
    {
        int count = 0;
        // The traces are in order of their bins, so a midpoint is out of order by less than one bin.
        int first = Interpolation.FirstAtOrAbove(_furthest, x0 - reach),
            end = Interpolation.FirstAtOrAbove(_furthest, x0 + reach + 1.01 * _plan.Line.Spacing);
        for (int i = first; i < end; i++)
        {
            var trace = _near[i];
            var (midpoint, half, sourceHeight, receiverHeight) = trace.Station;
            if (
                Math.Abs(midpoint - x0) > reach
                || Math.Abs(half) > mostHalfOffset
                || Math.Abs(half) < leastHalfOffset
                || Math.Abs(midpoint - half - source) > _plan.Line.Spacing / 2
            )
                continue;
            (_chosen[count], M[count], H[count], _signs[count]) = (
                i,
                (float)(midpoint - x0),
                Math.Abs(half),
                half < 0 ? -1 : 1
            );
            (_sourceHeights[count], _receiverHeights[count], _starts[count], _froms[count], _tos[count]) = (
                sourceHeight,
                receiverHeight,
                trace.Start,
                trace.From,
                trace.To
            );
            count++;
        }
        Count = count;
    }

    /// <summary>The x of the source nearest to a point.</summary>
    public double NearestSource(double x) =>
        _near.Select(trace => trace.Station.Midpoint - trace.Station.HalfOffset).MinBy(source => Math.Abs(source - x));

    /// <summary>Reads and stacks the windows centred a lag in samples after an event's time, by cubic interpolation, and returns their semblance.</summary>
    public double Measure(in CrsEvent at, double lag = 0)
    {
        Travel(at);
        Live = Locate((float)lag);
        float energy =
            Floats.Width == 16 ? Read<Floats16>()
            : Floats.Width == 8 ? Read<Floats8>()
            : Read<Floats4>();
        TensorPrimitives.Divide(_stack, Math.Max(Live, 1), _stack);
        return Live < 2 || energy == 0 ? 0 : Math.Min(Live * TensorPrimitives.SumOfSquares(_stack) / energy, 1);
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
        nint length = _length,
            stride = _stride;
        foreach (ref float product in products.AsSpan(0, Count))
        {
            T sum = Floats.Load<T>(ref window, 0) * Floats.Load<T>(ref pattern, 0);
            for (nint j = T.Count; j < length; j += T.Count)
                sum = T.MultiplyAdd(Floats.Load<T>(ref window, j), Floats.Load<T>(ref pattern, j), sum);
            product = sum.Sum;
            window = ref Unsafe.Add(ref window, stride);
        }
    }

    // Fills the taps, with a trace in each lane, and counts the live traces. A muted one gets weights of zero.
    [MethodImpl(AggressiveOptimization)]
    private int Locate(float lag)
    {
        var (live, rate, row) = (Vector<int>.Zero, (float)(1 / _plan.Line.Time.Dt), M.Length);
        for (int i = 0; i < Count; i += Vector<float>.Count)
        {
            Vector<float> centre = new Vector<float>(Times, i) * rate + new Vector<float>(lag),
                one = Vector<float>.One,
                two = one + one;
            var isLive =
                Vector.GreaterThanOrEqual(centre, new(_froms, i))
                & Vector.LessThanOrEqual(centre, new(_tos, i))
                & Vector.LessThan(Vector<int>.Indices, new(Count - i));
            Vector<float> position = Vector.ConditionalSelect(isLive, centre - new Vector<float>(_starts, i), default),
                whole = Vector.Floor(position),
                f = position - whole;
            Vector<float> outer = f * (f - one) * (1f / 6),
                inner = Vector.ConditionalSelect(isLive, (f + one) * (f - two) * 0.5f, default);
            Vector
                .AsVectorSingle(
                    Vector.ConvertToInt32Native(whole) + new Vector<int>(LineTrace.Margin - _plan.HalfWindow - 1)
                )
                .CopyTo(_taps, i);
            (outer * (two - f)).CopyTo(_taps, row + i);
            (inner * (f - one)).CopyTo(_taps, 2 * row + i);
            (-inner * f).CopyTo(_taps, 3 * row + i);
            (outer * (f + one)).CopyTo(_taps, 4 * row + i);
            live -= isLive;
        }
        return Vector.Sum(live);
    }

    // Fills the windows and their sum, and returns their energy.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private float Read<T>()
        where T : unmanaged, IFloats<T>
    {
        T energy = 0;
        nint row = M.Length,
            stride = _stride;
        float[][] all = _samples;
        for (nint j = 0; j < _length; j += T.Count)
        {
            T stack = 0,
                inside = T.IfAtLeast(T.Indices, _length - j, 0, 1);
            ref float taps = ref MemoryMarshal.GetArrayDataReference(_taps),
                window = ref _windows[_origin + j];
            foreach (int trace in _chosen.AsSpan(0, Count))
            {
                ref float samples = ref Unsafe.Add(
                    ref MemoryMarshal.GetArrayDataReference(all[trace]),
                    j + Unsafe.As<float, int>(ref taps)
                );
                T value =
                    inside
                    * (
                        T.MultiplyAdd(
                            Floats.Load<T>(ref samples, 0),
                            Unsafe.Add(ref taps, row),
                            Floats.Load<T>(ref samples, 1) * Unsafe.Add(ref taps, 2 * row)
                        )
                        + T.MultiplyAdd(
                            Floats.Load<T>(ref samples, 2),
                            Unsafe.Add(ref taps, 3 * row),
                            Floats.Load<T>(ref samples, 3) * Unsafe.Add(ref taps, 4 * row)
                        )
                    );
                Floats.Store(value, ref window, 0);
                (stack, energy) = (stack + value, T.MultiplyAdd(value, value, energy));
                taps = ref Unsafe.Add(ref taps, 1);
                window = ref Unsafe.Add(ref window, stride);
            }
            Floats.Store(stack, ref _stack[0], j);
        }
        return energy.Sum;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Travel(in CrsEvent at)
    {
        float a = (float)at.A,
            b = (float)at.B,
            c = (float)at.C,
            d = (float)at.D,
            e = (float)at.E,
            f = (float)at.F,
            g = (float)at.G,
            v0 = (float)_plan.Line.V0;
        for (int i = 0; i < Count; i += Vector<float>.Count)
        {
            Vector<float> m = new(M, i),
                h = new(H, i),
                h2 = h * h,
                linear = new Vector<float>((float)at.T0) + a * m;
            var time = Vector.SquareRoot(
                linear * linear
                    + m * m * (new Vector<float>(b) + f * m)
                    + h2 * (new Vector<float>(c) + m * (new Vector<float>(d) + g * m) + e * h2)
            );
            if (_plan.Line.HasRelief)
            {
                // The traces were shifted as if their rays were vertical. The travel time itself says how they lean.
                Vector<float> shared = v0 / 2 * (a * linear + b * m) / time,
                    apart = v0 / 2 * c * h * new Vector<float>(_signs, i) / time;
                static Vector<float> Shortfall(Vector<float> sin) =>
                    Vector.SquareRoot(Vector.Max(Vector<float>.One - sin * sin, new(0.1f))) - Vector<float>.One;
                time +=
                    (
                        new Vector<float>(_sourceHeights, i) * Shortfall(shared - apart)
                        + new Vector<float>(_receiverHeights, i) * Shortfall(shared + apart)
                    ) / v0;
            }
            time.CopyTo(Times, i);
        }
    }
}
