using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The amplitudes that keep displacement and traction continuous across a level interface.</summary>
/// <remarks>
/// With the polarizations of the reflected, transmitted and incident waves as the columns of Nr, Nt and Ni, and their
/// tractions as those of Zr, Zt and Zi, the system is [−Nr Nt; −Zr Zt] [R; T] = [Ni; Zi] (Gomes et al. 2001, eq. 2).
/// It is solved for all incident waves at once, from above and from below, between any solids or fluids.
/// </remarks>
internal static class BoundaryConditions
{
    private const int Modes = 3;
    private const int Size = 2 * Modes;

    /// <summary>
    /// Fills the 6 × 6 matrix [scattered, incident], each ordered above and then below. Each medium gives three waves
    /// going down and then three going up. False if there is no solution.
    /// </summary>
    public static bool Solve(ReadOnlySpan<PlaneWave> upper, ReadOnlySpan<PlaneWave> lower, Span<Complex> matrix)
    {
        // A fluid's shear waves have no polarization, and are left out of the system.
        Span<int> present = stackalloc int[Size];
        int n = 0;
        double squaredTractions = 0;
        for (int i = 0; i < Size; i++)
        {
            var incident = i < Modes ? upper[i] : lower[i];
            squaredTractions += incident.Traction.SquaredNorm;
            if (incident.Polarization.SquaredNorm > 0)
                present[n++] = i;
        }

        // Each row is one condition: n scattered waves, then n incident ones. Tractions are scaled to about 1, as the
        // displacements are.
        double tractionScale = 1 / Math.Sqrt(squaredTractions);
        int width = 2 * n;
        Span<Complex> rows = stackalloc Complex[n * width];
        for (int j = 0; j < n; j++)
        {
            int wave = present[j];
            bool isAbove = wave < Modes;
            int sign = isAbove ? 1 : -1;
            var scattered = isAbove ? upper[wave + Modes] : lower[wave - Modes];
            var incident = isAbove ? upper[wave] : lower[wave];
            FillColumn(rows[j..], n, scattered, -sign, tractionScale);
            FillColumn(rows[(n + j)..], n, incident, sign, tractionScale);
        }
        if (!SmallSystem.Solve(rows, n, width))
            return false;

        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                matrix[present[i] * Size + present[j]] = rows[i * width + n + j];
        }
        return true;
    }

    // The conditions are ordered so that two fluids use the first two, and a fluid on a solid the first four.
    private static void FillColumn(Span<Complex> column, int n, in PlaneWave wave, double sign, double tractionScale)
    {
        var u = sign * wave.Polarization;
        var t = sign * tractionScale * wave.Traction;
        ReadOnlySpan<Complex> continuous = [u.Z, t.Z, t.X, t.Y, u.X, u.Y];
        for (int i = 0; i < n; i++)
            column[2 * n * i] = continuous[i];
    }
}
