namespace Avo.Core.Elasticity;

/// <summary>A set of randomly oriented inclusions.</summary>
/// <param name="Fraction">Their share of the whole rock's volume.</param>
/// <param name="Fill">What is in them; zero for dry pores. A fluid is sealed in, as at ultrasonic frequency.</param>
/// <param name="Shape">Their shape.</param>
public readonly record struct Inclusion(double Fraction, Moduli Fill, Spheroid Shape);

/// <summary>The moduli of a solid with spheroidal inclusions.</summary>
/// <remarks>Below, S_K = Σ x (K_i − K) P_i and S_G = Σ x (G_i − G) Q_i, in a host of moduli K and G.</remarks>
public static class Inclusions
{
    // The self-consistent moduli have settled when a pass changes both by less than this share.
    private const double Settled = 1e-13;

    // Convergence is slow only at the porosity where rigidity is lost, and the moduli are next to nothing there.
    private const int MostPasses = 20_000;

    // Below this share of its start the shear modulus is lost, and going on would only add rounding.
    private const double LostRigidity = 1e-8;

    // The error allowed in ln K and ln G in one step of the differential medium.
    private const double StepError = 1e-9;

    // Below e^-200 Pa a frame is nothing, and a little further on the ratios of its moduli would underflow.
    private const double LeastLogModulus = -200;

    /// <summary>Kuster and Toksöz's (1974) moduli, for inclusions much fewer than their aspect ratio.</summary>
    /// <remarks>K = K0 + S_K M0/(M0 − S_K) and G = G0 + S_G (G0 + ζ0)/(G0 + ζ0 − S_G), in the mineral.</remarks>
    public static Moduli KusterToksoz(Moduli mineral, IReadOnlyList<Inclusion> sets)
    {
        var sums = Sums(mineral, sets);
        double shearScale = mineral.Shear + mineral.Zeta;
        double bulk = mineral.Bulk + sums.Bulk * mineral.PWave / (mineral.PWave - sums.Bulk);
        double shear = mineral.Shear + sums.Shear * shearScale / (shearScale - sums.Shear);
        if (bulk > 0 && shear > 0)
            return new(bulk, shear);

        throw new AvoException(
            $"Kuster and Toksöz's model gives a negative modulus at a porosity of {sets.Sum(set => set.Fraction):G3}: "
                + $"it is for porosities well below the pores' aspect ratio. The differential medium has no such limit."
        );
    }

    /// <summary>Berryman's (1980) self-consistent moduli of phases whose fractions sum to 1: S_K = S_G = 0.</summary>
    /// <remarks>Past the porosity at which rigidity is lost, G is zero and K is Reuss's average.</remarks>
    public static Moduli SelfConsistent(IReadOnlyList<Inclusion> phases)
    {
        var bulks = phases.Select(phase => (phase.Fraction, phase.Fill.Bulk));
        var shears = phases.Select(phase => (phase.Fraction, phase.Fill.Shear));
        Moduli host = new(Mixing.Voigt(bulks), Mixing.Voigt(shears));
        double leastShear = LostRigidity * host.Shear;

        for (int pass = 0; pass < MostPasses; pass++)
        {
            if (host.Shear <= leastShear)
                return new(Mixing.Reuss(bulks), 0);

            var next = StrainWeightedMean(host, phases);
            if (Math.Abs(next.Bulk / host.Bulk - 1) < Settled && Math.Abs(next.Shear / host.Shear - 1) < Settled)
                return next;
            host = next;
        }
        return host;
    }

    /// <summary>The differential effective medium: all sets go in together, a little at a time.</summary>
    /// <remarks>With X = Σx, dK/dτ = S_K/X and dG/dτ = S_G/X from the mineral at τ = 0 to τ = −ln(1 − X).</remarks>
    public static Moduli Differential(Moduli mineral, IReadOnlyList<Inclusion> sets)
    {
        double total = Numerics.Guard.Within(sets.Sum(set => set.Fraction), 0, 0.999, "The inclusions' fraction");
        if (total == 0)
            return mineral;

        // Thin dry cracks make the moduli fall steeply, but their logarithms fall almost in a line.
        Pair Slope(Pair logs)
        {
            // With a fluid in the pores K goes on changing after G has come to nothing.
            Moduli host = new(Math.Exp(logs.Bulk), Math.Exp(Math.Max(logs.Shear, LeastLogModulus)));
            var sums = Sums(host, sets);
            return new(sums.Bulk / (total * host.Bulk), sums.Shear / (total * host.Shear));
        }

        var end = Integrate(Slope, new(Math.Log(mineral.Bulk), Math.Log(mineral.Shear)), -Math.Log(1 - total));
        return new(Math.Exp(end.Bulk), Math.Exp(end.Shear));
    }

    /// <summary>Keys and Xu's (2002) dry frame: K0 (1 − φ)^P and G0 (1 − φ)^Q, with P and Q of the mineral.</summary>
    internal static Moduli KeysXu(Moduli mineral, IReadOnlyList<Inclusion> dryPores)
    {
        double porosity = dryPores.Sum(set => set.Fraction);
        if (porosity == 0)
            return mineral;

        var sums = Sums(mineral, dryPores);
        double p = -sums.Bulk / (porosity * mineral.Bulk);
        double q = -sums.Shear / (porosity * mineral.Shear);
        return new(mineral.Bulk * Math.Pow(1 - porosity, p), mineral.Shear * Math.Pow(1 - porosity, q));
    }

    /// <summary>S_K and S_G.</summary>
    private static Pair Sums(Moduli host, IReadOnlyList<Inclusion> sets)
    {
        Pair sums = default;
        for (int i = 0; i < sets.Count; i++)
        {
            var (fraction, fill, shape) = sets[i];
            var (p, q) = shape.StrainFactors(host, fill);
            sums += fraction * new Pair((fill.Bulk - host.Bulk) * p, (fill.Shear - host.Shear) * q);
        }
        return sums;
    }

    /// <summary>Σ x K_i P_i/Σ x P_i, and likewise G with Q.</summary>
    private static Moduli StrainWeightedMean(Moduli host, IReadOnlyList<Inclusion> phases)
    {
        Pair stress = default;
        Pair strain = default;
        for (int i = 0; i < phases.Count; i++)
        {
            var (fraction, fill, shape) = phases[i];
            var (p, q) = shape.StrainFactors(host, fill);
            stress += fraction * new Pair(fill.Bulk * p, fill.Shear * q);
            strain += fraction * new Pair(p, q);
        }
        return new(stress.Bulk / strain.Bulk, stress.Shear / strain.Shear);
    }

    /// <summary>Runge–Kutta steps, each checked against two of half its length.</summary>
    private static Pair Integrate(Func<Pair, Pair> slope, Pair logs, double length)
    {
        // The first step changes neither modulus by more than about a factor of e.
        double step = Math.Min(length, 1 / slope(logs).Size);
        while (length > 0 && logs.Bulk > LeastLogModulus)
        {
            step = Math.Min(step, length);
            var whole = RungeKutta(slope, logs, step);
            var halves = RungeKutta(slope, RungeKutta(slope, logs, step / 2), step / 2);

            // The method is of fourth order, so the halves have a fifteenth of the difference left in them.
            var correction = 1.0 / 15 * (halves + -1 * whole);
            double error = double.IsFinite(correction.Size) ? correction.Size : double.MaxValue;
            if (error <= StepError)
            {
                logs = halves + correction;
                length -= step;
            }
            step *= Math.Clamp(0.9 * Math.Pow(StepError / error, 0.2), 0.2, 4);
            if (!(step > 0))
                throw new AvoException("The differential medium needs a mineral whose moduli are above zero.");
        }
        return logs;
    }

    private static Pair RungeKutta(Func<Pair, Pair> slope, Pair start, double step)
    {
        var first = slope(start);
        var second = slope(start + step / 2 * first);
        var third = slope(start + step / 2 * second);
        var fourth = slope(start + step * third);
        return start + step / 6 * (first + 2 * (second + third) + fourth);
    }

    /// <summary>Any quantity that has a value for compression and one for shear.</summary>
    private readonly record struct Pair(double Bulk, double Shear)
    {
        public double Size => Math.Max(Math.Abs(Bulk), Math.Abs(Shear));

        public static Pair operator +(Pair a, Pair b) => new(a.Bulk + b.Bulk, a.Shear + b.Shear);

        public static Pair operator *(double a, Pair b) => new(a * b.Bulk, a * b.Shear);
    }
}
