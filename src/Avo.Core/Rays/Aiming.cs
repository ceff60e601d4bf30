namespace Avo.Core.Rays;

/// <summary>An aim that hits its target, and the area of the surface in m² that a unit area of aims covers.</summary>
internal readonly record struct FoundAim(Complex Aim, double Area);

/// <summary>
/// Damped Newton's method for the two numbers that aim a ray in space. Aims and misses are pairs of reals, held as
/// complex numbers. An aim of 0 is vertical, and one of size 1 is level.
/// </summary>
internal static class Aiming
{
    private const int MostIterations = 80;

    // A ray has hit once it misses by less than this share of the distance.
    private const double RelativeMiss = 1e-11;

    // The change of aim that gives the derivatives.
    private const double DifferenceStep = 1e-8;

    // The miss is far from linear in the aim, so one move goes no farther than this.
    private const double LongestMove = 0.3;

    // When no move down to this size gains anything, the ray still counts if it misses by less than so many metres.
    private const double LeastMove = 1e-13;
    private const double AcceptableMiss = 1e-4;

    /// <summary>
    /// The aim whose miss is zero, searched from the vertical; null if there is none. The miss is in m, and NaN where
    /// no ray exists. The distance in m that the ray covers sets the tolerance.
    /// </summary>
    public static FoundAim? Find(Func<Complex, Complex> missOf, double distance)
    {
        Complex aim = 0;
        Complex miss = missOf(aim);
        for (int i = 0; i < MostIterations; i++)
        {
            // The Jacobian's two columns. Differences are taken inwards, since the rays may end just beyond.
            double stepX = Math.CopySign(DifferenceStep, -aim.Real);
            double stepY = Math.CopySign(DifferenceStep, -aim.Imaginary);
            Complex byX = (missOf(aim + new Complex(stepX, 0)) - miss) / stepX;
            Complex byY = (missOf(aim + new Complex(0, stepY)) - miss) / stepY;
            double determinant = Cross(byX, byY);
            var here = new FoundAim(aim, Math.Abs(determinant));
            if (miss.Magnitude < RelativeMiss * distance)
                return here;

            // Cramer's rule gives Newton's move, which is halved until it brings the ray nearer.
            Complex move = new Complex(Cross(byY, miss), Cross(miss, byX)) / determinant;
            move *= Math.Min(1, LongestMove / move.Magnitude);
            Complex nextMiss = missOf(aim + move);
            while (!(nextMiss.Magnitude < miss.Magnitude))
            {
                if (!(move.Magnitude > LeastMove))
                    return miss.Magnitude < AcceptableMiss ? here : null;
                move /= 2;
                nextMiss = missOf(aim + move);
            }

            aim += move;
            miss = nextMiss;
        }
        return null;
    }

    private static double Cross(Complex a, Complex b) => a.Real * b.Imaginary - a.Imaginary * b.Real;
}
