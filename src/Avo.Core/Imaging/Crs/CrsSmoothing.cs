using Avo.Core.Numerics;
using MathNet.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// Event-consistent smoothing (Mann and Duveneck, 2004): an event's attributes are averaged only with those of the
/// same lobe of the same reflection.
/// </summary>
internal static class CrsSmoothing
{
    // A continuation misses the predicted time by less than a period over this, which keeps it on the same lobe.
    private const int MissesInPeriod = 5;

    private const int LineTerms = 2;
    private const int ParabolaTerms = 3;

    /// <summary>The index of the event that continues this one at a bin a distance in m away; −1 if none.</summary>
    public static int Continuation(CrsPlan plan, CrsEvent at, double distance, CrsEvent[] others)
    {
        double time = at.Time(distance, 0);
        double slope = at.Slope(distance);
        int best = -1;
        double leastMiss = plan.Period / MissesInPeriod;
        for (int i = 0; i < others.Length; i++)
        {
            double miss = Math.Abs(others[i].T0 - time);
            bool samePolarity = others[i].Amplitude * at.Amplitude > 0;

            // Doubling the slopes halves the difference in dip that is allowed.
            if (miss < leastMiss && samePolarity && plan.SameDip(2 * others[i].A, 2 * slope, at.T0))
            {
                best = i;
                leastMiss = miss;
            }
        }
        return best;
    }

    /// <summary>The events of a bin, each smoothed over half its aperture.</summary>
    public static CrsEvent[] Smoothed(CrsPlan plan, CrsEvent[][] events, int bin) =>
        Array.ConvertAll(events[bin], at => Smoothed(at, Neighbours(plan, events, bin, at)));

    private static CrsEvent Smoothed(CrsEvent at, List<Neighbour> along)
    {
        if (along.Count < ParabolaTerms)
            return at;

        double Fitted(double[] weights, Func<CrsEvent, double> part)
        {
            double sum = 0;
            for (int i = 0; i < along.Count; i++)
                sum += weights[i] * part(along[i].At);
            return sum;
        }

        // A straight line, and not a mean, so that an event that ends is not biased by its trend. Dip and curvature
        // turn faster, and get a parabola.
        double[] straight = Weights(along, LineTerms);
        double[] curved = Weights(along, ParabolaTerms);
        return at with
        {
            A = Fitted(curved, one => one.A),
            B = Fitted(curved, one => one.B),
            C = Fitted(straight, one => one.C),
            D = Fitted(straight, one => one.D),
            E = Fitted(straight, one => one.E),
            F = Fitted(straight, one => one.F),
            G = Fitted(straight, one => one.G),
        };
    }

    private static List<Neighbour> Neighbours(CrsPlan plan, CrsEvent[][] events, int bin, CrsEvent at)
    {
        var line = plan.Line;
        double x0 = line.X[bin];
        double reach = plan.Aperture(at.T0) / 2;
        List<Neighbour> along = [];
        for (int other = line.FirstBinFrom(x0 - reach); other < line.Count && line.X[other] <= x0 + reach; other++)
        {
            double distance = line.X[other] - x0;
            int index = Continuation(plan, at, distance, events[other]);
            if (index >= 0)
                along.Add(new(distance / reach, events[other][index]));
        }
        return along;
    }

    // The weights with which the neighbours give the value, at the centre, of their least-squares polynomial of so
    // many terms. Each neighbour counts by its coherence.
    private static double[] Weights(List<Neighbour> along, int terms)
    {
        double[] normal = new double[terms * terms];
        for (int row = 0; row < terms; row++)
        {
            for (int column = 0; column < terms; column++)
            {
                foreach (var one in along)
                    normal[row * terms + column] += one.At.Coherence * Math.Pow(one.Place, row + column);
            }
        }

        double[] firstRowOfInverse = new double[terms];
        firstRowOfInverse[0] = 1;
        SmallSystem.SolveDefinite(normal, firstRowOfInverse);
        return [.. along.Select(one => one.At.Coherence * Polynomial.Evaluate(one.Place, firstRowOfInverse))];
    }

    /// <summary>The same event at another bin, whose place runs from −1 to 1 over the reach of the smoothing.</summary>
    private readonly record struct Neighbour(double Place, CrsEvent At);
}
