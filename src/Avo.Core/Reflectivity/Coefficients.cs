using System.Runtime.InteropServices;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Displacement coefficients of a P wave that comes from above, between isotropic rocks or fluids. Angles are angles of
/// incidence in radians. Waves go as exp(−iωt), which fixes the sign of the imaginary part past a critical angle.
/// </summary>
public static class Coefficients
{
    /// <summary>The coefficient of one interface at one angle of incidence, in radians from 0 to π/2.</summary>
    public static Complex At(Method method, Wave wave, IsotropicRock upper, IsotropicRock lower, double angle) =>
        Curve(method, wave, upper, lower, [angle])[0];

    /// <summary>The coefficient of one interface at each angle of incidence, in radians from 0 to π/2.</summary>
    public static Complex[] Curve(
        Method method,
        Wave wave,
        IsotropicRock upper,
        IsotropicRock lower,
        ReadOnlySpan<double> angles
    )
    {
        Guard.IncidenceAngles(angles);
        var values = new Complex[angles.Length];
        var loop = new CurveLoop(upper.Checked("The upper rock"), lower.Checked("The lower rock"), angles, values);
        Kernels.Run(method, wave, Lanes.Width, ref loop);
        return values;
    }

    /// <summary>
    /// The coefficient between each rock and the next, at each angle of incidence in radians, in a new array indexed
    /// [angle × interfaces + interface].
    /// </summary>
    public static Complex[] OfLog(Method method, Wave wave, RockColumn rocks, double[] angles, Work? work = null)
    {
        long size = (long)rocks.Interfaces * angles.Length;
        if (size > Array.MaxLength / 2)
            throw new AvoException(
                $"{rocks.Interfaces} interfaces by {angles.Length} angles is more than one array holds. "
                    + $"Pass the log in pieces."
            );

        Complex[] values = GC.AllocateUninitializedArray<Complex>((int)size);
        OfLog(method, wave, rocks, angles, values, work);
        return values;
    }

    /// <summary>
    /// The coefficient between each rock and the next, at each angle of incidence in radians, into
    /// destination[angle × interfaces + interface]. It uses all cores unless told otherwise; on one thread it
    /// allocates nothing.
    /// </summary>
    public static void OfLog(
        Method method,
        Wave wave,
        RockColumn rocks,
        double[] angles,
        Complex[] destination,
        Work? work = null
    ) => OfLog(method, wave, rocks, angles, destination, work ?? Work.AllCores, Lanes.Width);

    /// <summary>
    /// The angles of incidence in radians at which a transmitted wave of speed v turns evanescent, sin θ = vp1/v:
    /// P first, then S. There may be none.
    /// </summary>
    public static double[] CriticalAngles(IsotropicRock upper, IsotropicRock lower)
    {
        double incident = upper.Checked("The upper rock").Vp;
        double[] transmitted = [lower.Checked("The lower rock").Vp, lower.Vs];
        return [.. transmitted.Where(speed => speed > incident).Select(speed => Math.Asin(incident / speed))];
    }

    internal static void OfLog(
        Method method,
        Wave wave,
        RockColumn rocks,
        double[] angles,
        Complex[] destination,
        Work work,
        int width
    )
    {
        Guard.IncidenceAngles(angles);
        Guard.Length(destination.Length, (long)rocks.Interfaces * angles.Length, "The destination");

        var job = new LogJob(method, wave, rocks, angles, destination, width);
        int blocks = (rocks.Interfaces + LogJob.BlockSize - 1) / LogJob.BlockSize;
        if (work.Threads != 1 || work.Progress is not null)
        {
            job.RunOn(work, blocks);
            return;
        }

        // A plain loop needs no delegate, and so allocates nothing.
        for (int block = 0; block < blocks; block++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            job.RunBlock(block);
        }
    }

    /// <summary>The coefficients of one interface, with one angle in each lane.</summary>
    private readonly ref struct CurveLoop(
        IsotropicRock upper,
        IsotropicRock lower,
        ReadOnlySpan<double> angles,
        Span<Complex> values
    ) : IKernelLoop
    {
        private readonly ReadOnlySpan<double> _angles = angles;
        private readonly Span<double> _pairs = MemoryMarshal.Cast<Complex, double>(values);

        public void Run<TKernel, T>(TKernel kernel)
            where TKernel : struct, IKernel
            where T : unmanaged, IArithmetic<T>, ILanes<T>
        {
            var terms = kernel.Prepare(ContrastsOf<T>.Between(upper, lower));
            Span<double> sin = stackalloc double[T.Count];
            Span<double> cos = stackalloc double[T.Count];
            for (int i = 0; i < _angles.Length; i += T.Count)
            {
                // Lanes past the end repeat the last angle.
                for (int lane = 0; lane < T.Count; lane++)
                    (sin[lane], cos[lane]) = Math.SinCos(_angles[Math.Min(i + lane, _angles.Length - 1)]);

                var value = kernel.Evaluate(terms, Lanes.Load<T>(sin, 0), Lanes.Load<T>(cos, 0));
                Lanes.StorePairs(value.Re, value.Im, _pairs, i);
            }
        }
    }
}
