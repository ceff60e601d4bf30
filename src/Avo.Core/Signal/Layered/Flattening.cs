using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>Where the primaries of one plane wave lie: their intercept time against vertical two-way P time.</summary>
internal sealed class Flattening
{
    // A wave tunnels through evanescent beds until they have taken this much, in nepers, of its two-way amplitude at
    // the peak frequency. Below that there is no primary to flatten.
    private const double MostDecay = 1;

    private readonly List<double> _vertical = [0];
    private readonly List<double> _intercept = [0];
    private readonly List<double> _earliest = [0];
    private readonly int _deepest;
    private readonly double _slopeAbove;
    private readonly double _slopeBelow;

    /// <summary>The map of a request, for a wavelet with a peak frequency in Hz.</summary>
    public Flattening(StackRequest request, double peakFrequency)
    {
        var layers = request.Stack.Layers;
        _deepest = layers.Count - 1;
        _slopeAbove = Slope(request, layers[0]);

        // Tunnelling is the sum of all paths in a bed. Any part of that sum can be far larger than the whole.
        bool canTunnel = request.Effects is { Multiples: true, Conversions: true, TransmissionLoss: true };

        double decay = 0;
        foreach (var layer in layers.SkipLast(1))
        {
            double time = 2 * layer.Thickness / layer.Rock.Vp;
            var cosP = Cosine(request.Slowness, layer.Rock.Vp);
            decay += 2 * Math.PI * peakFrequency * time * cosP.Imaginary;
            if (decay > (canTunnel ? MostDecay : 0))
            {
                Barrier = layer.Name;
                IsBarrierThin = decay <= MostDecay;
                if (!canTunnel)
                    _deepest = _vertical.Count - (IsBarrierThin ? 2 : 1);
                break;
            }

            _vertical.Add(_vertical[^1] + time);
            _intercept.Add(_intercept[^1] + time * Slope(request, layer));
            _earliest.Add(_earliest[^1] + time * (request.Effects.Stretch ? cosP.Real : 1));
        }

        // The last wavelet keeps its shape if the map goes on as it did through the period before.
        double period = 1 / peakFrequency;
        _slopeBelow = (_intercept[^1] - InterceptTime(End - period)) / period;
    }

    /// <summary>The name of the layer that the wave cannot cross, if there is one.</summary>
    public string? Barrier { get; }

    /// <summary>Whether the wave would cross that layer with every effect on. Then its top is muted too.</summary>
    public bool IsBarrierThin { get; }

    /// <summary>The vertical time in s of the last interface that the wave reaches.</summary>
    public double End => _vertical[^1];

    /// <summary>The intercept time of the primary that has a vertical time, both in s.</summary>
    public double InterceptTime(double vertical)
    {
        if (vertical <= 0)
            return vertical * _slopeAbove;
        if (vertical > End)
            return _intercept[^1] + (vertical - End) * _slopeBelow;
        return Interpolation.Linear(AsSpan(_vertical), AsSpan(_intercept), vertical);
    }

    /// <summary>The first layer from whose base nothing can come back by an intercept time in s.</summary>
    public int DeepestHeardBy(double time)
    {
        int unheard = Interpolation.FirstAtOrAbove(AsSpan(_earliest), time);
        return Math.Max(unheard == _earliest.Count ? _deepest : Math.Min(unheard - 1, _deepest), 1);
    }

    private static Span<double> AsSpan(List<double> list) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(list);

    private static Complex Cosine(double slowness, double speed) => Complex.Sqrt(1 - Math.Pow(slowness * speed, 2));

    // Intercept time over vertical time: cos θ for PP, and vp (qp + qs)/2 for PS.
    private static double Slope(StackRequest request, StackLayer layer)
    {
        if (!request.Effects.Stretch)
            return 1;

        var rock = layer.Rock;
        double down = Cosine(request.Slowness, rock.Vp).Real;
        if (request.Wave == Wave.PP || rock.IsFluid)
            return down;
        return (down + Cosine(request.Slowness, rock.Vs).Real * rock.Vp / rock.Vs) / 2;
    }
}
