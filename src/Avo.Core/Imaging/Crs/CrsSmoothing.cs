using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>Event-consistent smoothing: an event's attributes are averaged only with those of the same lobe of the same reflection.</summary>
internal static class CrsSmoothing
{
    /// <summary>The index of the event at a neighbouring bin, a distance in m away, that continues this one; −1 if none does.</summary>
    public static int Continuation(CrsPlan plan, CrsEvent at, double distance, CrsEvent[] others)
    {
        var (time, slope, best, least) = (at.Time(distance, 0), at.Slope(distance), -1, plan.Period / 5);
        for (int i = 0; i < others.Length; i++)
        {
            double miss = Math.Abs(others[i].T0 - time);
            if (
                miss < least
                && others[i].Amplitude * at.Amplitude > 0
                && plan.SameDip(2 * others[i].A, 2 * slope, at.T0)
            )
                (best, least) = (i, miss);
        }
        return best;
    }

    /// <summary>The events of a bin, each smoothed over half its aperture.</summary>
    public static CrsEvent[] Smoothed(CrsPlan plan, CrsEvent[][] events, int bin) => Array.ConvertAll(events[bin], at =>
        {
            var (line, reach) = (plan.Line, plan.Aperture(at.T0) / 2);
            List<(double M, CrsEvent At)> along = [];
            for (
                int other = line.FirstBinFrom(line.X[bin] - reach);
                other < line.Count && line.X[other] <= line.X[bin] + reach;
                other++
            )
            {
                if (Continuation(plan, at, line.X[other] - line.X[bin], events[other]) is var index and >= 0)
                    along.Add((line.X[other] - line.X[bin], events[other][index]));
            }
            if (along.Count < 3)
                return at;
            // A straight line, and not a mean, so that an event that ends is not biased by its trend. Dip and curvature turn faster, and get a parabola.
            double[] Weights(int terms)
            {
                double[] normal =

                    [
                        .. Enumerable
                            .Range(0, terms * terms)
                            .Select(k =>
                                along.Sum(one => one.At.Coherence * Math.Pow(one.M / reach, k / terms + k % terms))
                            ),
                    ],
                    first = new double[terms];
                first[0] = 1;
                SmallSystem.SolveDefinite(normal, first);
                return
                [
                    .. along.Select(one =>
                        one.At.Coherence * MathNet.Numerics.Polynomial.Evaluate(one.M / reach, first)
                    ),
                ];
            }
            double[] straight = Weights(2),
                curved = Weights(3);
            double Fitted(Func<CrsEvent, double> part, double[]? weights = null) =>
                along.Zip(weights ?? straight, (one, weight) => weight * part(one.At)).Sum();
            return at with
            {
                A = Fitted(one => one.A, curved),
                B = Fitted(one => one.B, curved),
                C = Fitted(one => one.C),
                D = Fitted(one => one.D),
                E = Fitted(one => one.E),
                F = Fitted(one => one.F),
                G = Fitted(one => one.G),
            };
        });
}
