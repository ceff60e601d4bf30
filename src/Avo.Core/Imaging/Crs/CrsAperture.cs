using System.Numerics;
using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The traces around one central point, and a short window of each along a travel time. Here the lanes of a vector hold the window.</summary>
internal sealed class CrsAperture
{
    private readonly CrsPlan _plan;
    private readonly LineTrace[] _near, _chosen;
    private readonly float[] _windows, _stack, _sourceHeights, _receiverHeights, _signs;
    private readonly double[] _furthest;
    private readonly int _length, _stride;

    /// <summary>Chooses from the given traces, on one thread.</summary>
    public CrsAperture(CrsPlan plan, LineTrace[] near)
    {
        (_plan, _near, _chosen, _length) = (plan, near, new LineTrace[near.Length], 2 * plan.HalfWindow + 1);
        _stride = Floats.Whole(_length);
        double furthest = double.NegativeInfinity;
        _furthest = Array.ConvertAll(near, trace => furthest = Math.Max(furthest, trace.Station.Midpoint));
        float[] Column() => new float[Floats.Whole(near.Length)];
        (M, H, Times, _sourceHeights, _receiverHeights, _signs) = (Column(), Column(), Column(), Column(), Column(), Column());
        (_windows, _stack) = (new float[near.Length * _stride], new float[_stride]);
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
    public void Choose(double x0, double reach, double leastHalfOffset, double mostHalfOffset, double source = double.NaN)
    {
        int count = 0;
        // The traces are in order of their bins, so a midpoint is out of order by less than one bin.
        int first = Interpolation.FirstAtOrAbove(_furthest, x0 - reach), end = Interpolation.FirstAtOrAbove(_furthest, x0 + reach + 1.01 * _plan.Line.Spacing);
        foreach (var trace in _near.AsSpan(first..end))
        {
            var (midpoint, half, sourceHeight, receiverHeight) = trace.Station;
            if (Math.Abs(midpoint - x0) > reach || Math.Abs(half) > mostHalfOffset || Math.Abs(half) < leastHalfOffset || Math.Abs(midpoint - half - source) > _plan.Line.Spacing / 2)
                continue;
            (_chosen[count], M[count], H[count], _signs[count]) = (trace, (float)(midpoint - x0), Math.Abs(half), half < 0 ? -1 : 1);
            (_sourceHeights[count], _receiverHeights[count]) = (sourceHeight, receiverHeight);
            count++;
        }
        Count = count;
    }

    /// <summary>The x of the source nearest to a point.</summary>
    public double NearestSource(double x) => _near.Select(trace => trace.Station.Midpoint - trace.Station.HalfOffset).MinBy(source => Math.Abs(source - x));

    /// <summary>Reads and stacks the windows centred a lag in samples after an event's time, by cubic interpolation, and returns their semblance.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Measure(in CrsEvent at, double lag = 0)
    {
        Travel(at);
        _stack.AsSpan().Clear();
        var (energy, live, rate, lanes) = (Vector<float>.Zero, 0, (float)(1 / _plan.Line.Time.Dt), Vector<float>.Count);
        ref float stack = ref _stack[0];
        for (int i = 0; i < Count; i++)
        {
            var trace = _chosen[i];
            float centre = Times[i] * rate + (float)lag;
            if (!(centre >= trace.From && centre <= trace.To))
            {
                _windows.AsSpan(i * _stride, _stride).Clear();
                continue;
            }
            live++;
            float position = centre - trace.Start, whole = MathF.Floor(position), f = position - whole, outer = f * (f - 1) * (1f / 6), inner = (f + 1) * (f - 2) * 0.5f;
            Vector<float> a = new(outer * (2 - f)), b = new(inner * (f - 1)), c = new(-inner * f), d = new(outer * (f + 1));
            ref float samples = ref trace.Padded[LineTrace.Margin + (int)whole - _plan.HalfWindow - 1], window = ref _windows[i * _stride];
            for (int j = 0; j < _length; j += lanes)
            {
                var value = a * Floats.Load<Vector<float>>(ref samples, j) + b * Floats.Load<Vector<float>>(ref samples, j + 1)
                    + (c * Floats.Load<Vector<float>>(ref samples, j + 2) + d * Floats.Load<Vector<float>>(ref samples, j + 3));
                value = Vector.ConditionalSelect(Vector.LessThan(Vector<int>.Indices, new(_length - j)), value, Vector<float>.Zero);
                Floats.Store(value, ref window, j);
                Floats.Store(value + Floats.Load<Vector<float>>(ref stack, j), ref stack, j);
                energy += value * value;
            }
        }
        Live = live;
        TensorPrimitives.Divide(_stack, Math.Max(live, 1), _stack);
        return live < 2 || Vector.Sum(energy) == 0 ? 0 : Math.Min(live * TensorPrimitives.SumOfSquares(_stack) / Vector.Sum(energy), 1);
    }

    /// <summary>The product of each trace's last window with a pattern of the window's length.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Project(ReadOnlySpan<float> pattern, Span<float> products)
    {
        Span<float> padded = stackalloc float[_stride];
        pattern.CopyTo(padded);
        for (int i = 0; i < Count; i++)
        {
            var sum = Vector<float>.Zero;
            for (int j = 0; j < _length; j += Vector<float>.Count)
                sum += Floats.Load<Vector<float>>(ref _windows[i * _stride], j) * Floats.Load<Vector<float>>(ref padded[0], j);
            products[i] = Vector.Sum(sum);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Travel(in CrsEvent at)
    {
        float a = (float)at.A, b = (float)at.B, c = (float)at.C, d = (float)at.D, e = (float)at.E, f = (float)at.F, g = (float)at.G, v0 = (float)_plan.Line.V0;
        for (int i = 0; i < Count; i += Vector<float>.Count)
        {
            Vector<float> m = new(M, i), h = new(H, i), h2 = h * h, linear = new Vector<float>((float)at.T0) + a * m;
            var time = Vector.SquareRoot(linear * linear + m * m * (new Vector<float>(b) + f * m) + h2 * (new Vector<float>(c) + m * (new Vector<float>(d) + g * m) + e * h2));
            if (_plan.Line.HasRelief)
            {
                // The traces were shifted as if their rays were vertical. The travel time itself says how they lean.
                Vector<float> shared = v0 / 2 * (a * linear + b * m) / time, apart = v0 / 2 * c * h * new Vector<float>(_signs, i) / time;
                static Vector<float> Shortfall(Vector<float> sin) => Vector.SquareRoot(Vector.Max(Vector<float>.One - sin * sin, new(0.1f))) - Vector<float>.One;
                time += (new Vector<float>(_sourceHeights, i) * Shortfall(shared - apart) + new Vector<float>(_receiverHeights, i) * Shortfall(shared + apart)) / v0;
            }
            time.CopyTo(Times, i);
        }
    }
}
