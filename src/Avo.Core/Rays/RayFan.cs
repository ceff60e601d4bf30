namespace Avo.Core.Rays;

/// <summary>
/// The rays of one source off one reflector, close enough that the place where they come up is monotonic between neighbours.
/// Each pair that straddles a receiver then holds one arrival.
/// </summary>
internal sealed class RayFan
{
    private const int FirstRays = 120,
        MostHalvings = 22;
    private readonly RayModel _model;
    private readonly int _boundary;
    private readonly double _source,
        _reach;
    private readonly List<Shot> _shots = [];

    /// <summary>Shoots the fan, finely enough for receivers within a distance in m of the source.</summary>
    public RayFan(RayModel model, int boundary, double sourceX, double reach)
    {
        (_model, _boundary, _source, _reach) = (model, boundary, sourceX, 1.05 * reach + 1);
        double first = -Math.PI / 2 - Math.Atan(model.Interfaces[0].Near(sourceX).Slope);
        _shots.Add(new(first, double.NaN, double.NaN));
        for (int i = 1; i <= FirstRays; i++)
            FillTo(
                i < FirstRays ? Shoot(first + Math.PI * i / FirstRays) : new(first + Math.PI, double.NaN, double.NaN),
                0
            );
    }

    /// <summary>Adds every arrival at a receiver.</summary>
    public void Find(double receiverX, List<Arrival> arrivals)
    {
        var shots = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_shots);
        for (int i = 1; i < shots.Length; i++)
        {
            double a = shots[i - 1].X,
                b = shots[i].X;
            if (
                ((a <= receiverX && receiverX < b) || (b <= receiverX && receiverX < a))
                && Aim(shots[i - 1], shots[i], receiverX) is { } angle
                && Shooting.Describe(_model, _boundary, _source, angle) is { } arrival
            )
                arrivals.Add(arrival with { ReceiverX = receiverX });
        }
    }

    private Shot Shoot(double angle)
    {
        if (Shooting.Reflect(_model, _boundary, _source, angle) is not { } end)
            return new(angle, double.NaN, double.NaN);
        double slope = _model.Interfaces[0].Near(end.X).Slope,
            atSource = _model.Velocity(0, _source, _model.Interfaces[0].At(_source)).V;
        return new(angle, end.X, end.Q / (atSource * (end.Cos - end.Sin * slope)));
    }

    private void FillTo(Shot next, int halvings)
    {
        if (halvings < MostHalvings && NeedsMore(_shots[^1], next, halvings))
        {
            FillTo(Shoot((_shots[^1].Angle + next.Angle) / 2), halvings + 1);
            FillTo(next, halvings + 1);
        }
        else
        {
            _shots.Add(next);
        }
    }

    private bool NeedsMore(Shot a, Shot b, int halvings)
    {
        int Side(Shot shot) =>
            shot.X > _source + _reach ? 1
            : shot.X < _source - _reach ? -1
            : 0;
        // At the edge of the rays that come back, look closer unless they are already out of reach and moving away.
        if (double.IsNaN(a.X) || double.IsNaN(b.X))
            return double.IsNaN(a.X) ? !double.IsNaN(b.X) && Side(b) * b.Rate >= 0 : Side(a) * a.Rate <= 0;
        if (Side(a) != 0 && Side(a) == Side(b) && (halvings > 3 || a.Rate * b.Rate > 0))
            return false;
        double mean = (b.X - a.X) / (b.Angle - a.Angle),
            spread = Math.Max(Math.Abs(a.Rate - mean), Math.Abs(b.Rate - mean));
        return spread > 0.25 * Math.Abs(mean) && spread * (b.Angle - a.Angle) > 1e-3;
    }

    // Newton's method, kept inside the pair. A pair across the edge of a shadow never converges.
    private double? Aim(Shot a, Shot b, double target)
    {
        double width = b.X - a.X,
            s = (target - a.X) / width,
            step = b.Angle - a.Angle;
        double angle = a.Angle + s * s * (3 - 2 * s) * step + s * (1 - s) * width * ((1 - s) / a.Rate - s / b.Rate);
        for (int tries = 0; tries < 60; tries++)
        {
            var shot = Shoot(angle >= a.Angle && angle <= b.Angle ? angle : (a.Angle + b.Angle) / 2);
            double miss = shot.X - target;
            if (double.IsNaN(miss) || Math.Abs(miss) < 1e-7)
                return double.IsNaN(miss) ? null : shot.Angle;
            angle = shot.Angle - miss / shot.Rate;
            // The miss after a Newton step is about its square over the length in which the rate changes.
            if (Math.Abs(miss) < 1e-2 && Math.Abs(angle - shot.Angle) < 1e-4 * step)
                return angle;
            (a, b) = miss * width > 0 ? (a, shot) : (shot, b);
        }
        return null;
    }

    /// <summary>A take-off angle, where the ray comes up (NaN if it does not), and how fast that moves with the angle.</summary>
    private readonly record struct Shot(double Angle, double X, double Rate);
}
