using System.Runtime.InteropServices;

namespace Avo.Core.Rays;

/// <summary>
/// The rays of one source off one reflector, close enough that the place where they come up is monotonic between
/// neighbours. Each pair that straddles a receiver then holds one arrival. Lengths are in m, and angles in radians.
/// </summary>
internal sealed class RayFan
{
    // The fan starts with a ray every 1.5°, and each gap may be halved this often.
    private const int FirstRays = 120;
    private const int MostHalvings = 22;

    // The fan is kept fine a little beyond the farthest receiver: by this factor, and then this many metres.
    private const double ReachFactor = 1.05;
    private const double ReachMargin = 1;

    // A fold between two rays that are both out of reach may still swing into it. It gets this many halvings.
    private const int MostHalvingsOutOfReach = 3;

    // A gap is halved if the rate at one end differs from the mean by this share, and by this much over the gap.
    private const double LargestRateSpread = 0.25;
    private const double NegligibleBow = 1e-3;

    // A ray that comes up this near to a receiver has hit it.
    private const double Hit = 1e-7;
    private const int MostTries = 60;

    // The miss after a Newton step is about its square over the length in which the rate changes. So a step from this
    // near, and of no more than this share of the gap, need not be checked by another ray.
    private const double NearMiss = 1e-2;
    private const double SmallShareOfGap = 1e-4;

    private readonly RayModel _model;
    private readonly int _boundary;
    private readonly double _source;
    private readonly double _reach;
    private readonly List<Shot> _shots = [];

    /// <summary>Shoots the fan, finely enough for receivers within a distance in m of the source.</summary>
    public RayFan(RayModel model, int boundary, double sourceX, double reach)
    {
        _model = model;
        _boundary = boundary;
        _source = sourceX;
        _reach = ReachFactor * reach + ReachMargin;

        // The first and last rays run along the surface, and count as lost.
        double first = -Math.PI / 2 - Math.Atan(model.Interfaces[0].Near(sourceX).Slope);
        _shots.Add(Shot.Lost(first));
        for (int i = 1; i < FirstRays; i++)
            FillTo(Shoot(first + Math.PI * i / FirstRays), halvings: 0);
        FillTo(Shot.Lost(first + Math.PI), halvings: 0);
    }

    /// <summary>Adds every arrival at a receiver.</summary>
    public void Find(double receiverX, List<Arrival> arrivals)
    {
        var shots = CollectionsMarshal.AsSpan(_shots);
        for (int i = 1; i < shots.Length; i++)
        {
            double a = shots[i - 1].X;
            double b = shots[i].X;
            bool straddles = (a <= receiverX && receiverX < b) || (b <= receiverX && receiverX < a);
            if (!straddles || Aim(shots[i - 1], shots[i], receiverX) is not { } takeOff)
                continue;

            if (Shooting.Describe(_model, _boundary, _source, takeOff) is { } arrival)
                arrivals.Add(arrival with { ReceiverX = receiverX });
        }
    }

    private Shot Shoot(double angle)
    {
        if (Shooting.Reflect(_model, _boundary, _source, angle) is not { } end)
            return Shot.Lost(angle);

        // The tube is Q/v wide for each radian at the source, and meets the surface obliquely.
        double slope = _model.Interfaces[0].Near(end.X).Slope;
        double rate = end.Q / (_model.SurfaceVelocity(_source) * (end.Cos - end.Sin * slope));
        return new(angle, end.X, rate);
    }

    /// <summary>Adds a shot, after any that are needed between the last one and it.</summary>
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
        // At the edge of the rays that come back, look closer unless they are already out of reach and moving away.
        if (a.IsLost)
            return !b.IsLost && Side(b) * b.Rate >= 0;
        if (b.IsLost)
            return Side(a) * a.Rate <= 0;

        bool bothOutOfReach = Side(a) != 0 && Side(a) == Side(b);
        if (bothOutOfReach && (halvings > MostHalvingsOutOfReach || a.Rate * b.Rate > 0))
            return false;

        double gap = b.Angle - a.Angle;
        double meanRate = (b.X - a.X) / gap;
        double spread = Math.Max(Math.Abs(a.Rate - meanRate), Math.Abs(b.Rate - meanRate));
        return spread > LargestRateSpread * Math.Abs(meanRate) && spread * gap > NegligibleBow;
    }

    /// <summary>1 or −1 for a shot that comes up out of reach at larger or smaller x; otherwise 0.</summary>
    private int Side(Shot shot)
    {
        if (shot.X > _source + _reach)
            return 1;
        return shot.X < _source - _reach ? -1 : 0;
    }

    /// <summary>
    /// The take-off angle between two shots whose ray comes up at the target, by Newton's method kept inside the pair.
    /// Null for a pair across the edge of a shadow, which never converges.
    /// </summary>
    private double? Aim(Shot a, Shot b, double target)
    {
        // The first guess is Hermite's cubic for the angle against x.
        double width = b.X - a.X;
        double gap = b.Angle - a.Angle;
        double s = (target - a.X) / width;
        double angle = a.Angle + s * s * (3 - 2 * s) * gap + s * (1 - s) * width * ((1 - s) / a.Rate - s / b.Rate);

        for (int tries = 0; tries < MostTries; tries++)
        {
            bool isInside = angle >= a.Angle && angle <= b.Angle;
            var shot = Shoot(isInside ? angle : (a.Angle + b.Angle) / 2);
            double miss = shot.X - target;
            if (double.IsNaN(miss))
                return null;
            if (Math.Abs(miss) < Hit)
                return shot.Angle;

            angle = shot.Angle - miss / shot.Rate;
            if (Math.Abs(miss) < NearMiss && Math.Abs(angle - shot.Angle) < SmallShareOfGap * gap)
                return angle;

            if (miss * width > 0)
                b = shot;
            else
                a = shot;
        }
        return null;
    }

    /// <summary>A take-off angle, where its ray comes up (NaN if it does not), and the rate dX/dAngle.</summary>
    private readonly record struct Shot(double Angle, double X, double Rate)
    {
        public bool IsLost => double.IsNaN(X);

        public static Shot Lost(double angle) => new(angle, double.NaN, double.NaN);
    }
}
