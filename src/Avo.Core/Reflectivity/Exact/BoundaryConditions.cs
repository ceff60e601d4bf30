using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The amplitudes that keep displacement and traction continuous. Each medium gives three waves going down and then three
/// going up; the result is [scattered, incident], each ordered above and then below.
/// </summary>
internal static class BoundaryConditions
{
    /// <summary>False if there is no solution.</summary>
    public static bool Solve(ReadOnlySpan<PlaneWave> upper, ReadOnlySpan<PlaneWave> lower, Span<Complex> matrix)
    {
        Span<int> present = stackalloc int[6];
        int n = 0;
        double tractions = 0;
        for (int i = 0; i < 6; i++)
        {
            var wave = i < 3 ? upper[i] : lower[i];
            tractions += wave.Traction.SquaredNorm;
            if (wave.Polarization.SquaredNorm > 0)
                present[n++] = i;
        }

        Span<Complex> rows = stackalloc Complex[2 * n * n];
        for (int j = 0; j < n; j++)
        {
            int wave = present[j],
                sign = wave < 3 ? 1 : -1;
            FillColumn(rows[j..], n, wave < 3 ? upper[wave + 3] : lower[wave - 3], -sign, 1 / Math.Sqrt(tractions));
            FillColumn(rows[(n + j)..], n, wave < 3 ? upper[wave] : lower[wave], sign, 1 / Math.Sqrt(tractions));
        }
        if (!SmallSystem.Solve(rows, n, 2 * n))
            return false;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                matrix[present[i] * 6 + present[j]] = rows[2 * n * i + n + j];
        }
        return true;
    }

    // The conditions are ordered so that two fluids use the first two, and a fluid on a solid the first four.
    private static void FillColumn(Span<Complex> column, int n, in PlaneWave wave, double sign, double tractionScale)
    {
        var (u, t) = (sign * wave.Polarization, sign * tractionScale * wave.Traction);
        ReadOnlySpan<Complex> continuous = [u.Z, t.Z, t.X, t.Y, u.X, u.Y];
        for (int i = 0; i < n; i++)
            column[2 * n * i] = continuous[i];
    }
}
