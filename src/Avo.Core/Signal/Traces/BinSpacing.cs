using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>Finds the spacing of a 2-D line's midpoints: a guess, then the strongest period near it.</summary>
internal static class BinSpacing
{
    // Midpoints closer than this, in m, are one place.
    private const double SamePlace = 0.05;

    // CDP numbers count along the line if they place the midpoints to within this share of a bin, rms.
    private const double MostMisfitOfNumbers = 0.4;

    // So many midpoints show the period as well as all of them do.
    private const int MostPositions = 2000;

    // Periods are tried to this fraction either side of a guess: about one trial for each bin, within these limits.
    private const double SearchWidth = 0.06;
    private const int LeastTrials = 50;
    private const int MostTrials = 2000;

    // Where the spacings of shots and receivers share only a smaller divisor, midpoints fall between the guessed bins.
    private const int MostDivisor = 6;

    // The strength that confirms a guess as it is, a period near it, and (being less likely) a fraction of it.
    private const double StrengthOfExactGuess = 0.99;
    private const double StrengthNearGuess = 0.5;
    private const double StrengthOfFraction = 0.8;

    /// <summary>The spacing in m of midpoints that lie so far along the line; 1 if all are at one place.</summary>
    public static double Natural(IEnumerable<TraceHeader> headers, double[] along)
    {
        double? numbered = FromCdpNumbers([.. headers.Select(header => (double)header.Cdp)], along);
        double guess = numbered ?? FromStations(headers, along);
        if (!double.IsFinite(guess))
            return 1;

        int stride = along.Length / MostPositions + 1;
        double[] positions = [.. along.Where((_, i) => i % stride == 0)];
        if (numbered is not null && Strength(positions, guess) > StrengthOfExactGuess)
            return guess;

        // Coordinates are rounded, so the guess is a little off, and that adds up along the line.
        int trials = (int)Math.Clamp((along.Max() - along.Min()) / guess, LeastTrials, MostTrials);
        int lastDivisor = numbered is null ? MostDivisor : 1;
        for (int divisor = 1; divisor <= lastDivisor; divisor++)
        {
            double best = StrongestPeriod(positions, guess, divisor, trials);
            double needed = divisor == 1 ? StrengthNearGuess : StrengthOfFraction;
            if (Strength(positions, best) > needed)
                return best;
        }
        return guess;
    }

    // The distance between CDP numbers, if they count along the line.
    private static double? FromCdpNumbers(double[] numbers, double[] along)
    {
        if (numbers.Min() == numbers.Max())
            return null;
        var (start, slope) = MathNet.Numerics.Fit.Line(numbers, along);
        double misfit = numbers.Zip(along, (number, position) => position - start - slope * number).RootMeanSquare();
        return misfit < MostMisfitOfNumbers * Math.Abs(slope) ? Math.Abs(slope) : null;
    }

    // Neighbouring receivers of a shot, or shots of a receiver, make midpoints one bin apart, or a multiple of it.
    private static double FromStations(IEnumerable<TraceHeader> headers, double[] along)
    {
        double StepWithin(Func<TraceHeader, (double X, double Y)> station) =>
            MedianStep(headers.Zip(along).GroupBy(trace => station(trace.First), trace => trace.Second));

        double[] steps =
        [
            StepWithin(header => (header.SourceX, header.SourceY)),
            StepWithin(header => (header.ReceiverX, header.ReceiverY)),
        ];
        return steps.Any(double.IsFinite) ? steps.Where(double.IsFinite).Min() : MedianStep([along]);
    }

    // The median distance between neighbours within groups of positions; NaN if no group has two places.
    private static double MedianStep(IEnumerable<IEnumerable<double>> groups)
    {
        List<double> steps = [];
        foreach (var group in groups)
        {
            double[] sorted = [.. group.Order()];
            steps.AddRange(sorted.Zip(sorted.Skip(1), (left, right) => right - left));
        }
        return steps.Where(step => step > SamePlace).Median();
    }

    private static double StrongestPeriod(double[] positions, double guess, int divisor, int trials)
    {
        double Period(int trial) => guess / divisor * (1 + SearchWidth * trial / trials / divisor);
        return Enumerable.Range(-trials, 2 * trials + 1).Select(Period).MaxBy(period => Strength(positions, period));
    }

    // |mean of exp(2πi x / period)|: 1 if all positions lie on a grid of this period, and near 0 if they ignore it.
    private static double Strength(double[] positions, double period)
    {
        var sum = Complex.Zero;
        foreach (double position in positions)
            sum += Complex.FromPolarCoordinates(1, 2 * Math.PI * position / period);
        return sum.Magnitude / positions.Length;
    }
}
