using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>
/// Valid isotropic rocks, one below the other, with each property in an array of its own for the batch kernels.
/// </summary>
public sealed class RockColumn : IPrintable
{
    /// <summary>Checks and wraps the arrays, without a copy: velocities in m/s, density in kg/m³.</summary>
    public RockColumn(double[] vp, double[] vs, double[] rho)
    {
        Guard.Length(vs.Length, vp.Length, "vs");
        Guard.Length(rho.Length, vp.Length, "The density");
        Vp = vp;
        Vs = vs;
        Rho = rho;

        for (int i = 0; i < vp.Length; i++)
        {
            // The name of a sample is formatted only if it is at fault.
            var rock = new IsotropicRock(vp[i], vs[i], rho[i]);
            if (!rock.IsValid)
                rock.Checked(Invariant($"Sample {i + 1}"));
        }
    }

    /// <summary>P velocities in m/s.</summary>
    public ReadOnlyMemory<double> Vp { get; }

    /// <summary>S velocities in m/s.</summary>
    public ReadOnlyMemory<double> Vs { get; }

    /// <summary>Densities in kg/m³.</summary>
    public ReadOnlyMemory<double> Rho { get; }

    /// <summary>The number of rocks.</summary>
    public int Count => Vp.Length;

    /// <summary>The number of interfaces between the rocks.</summary>
    public int Interfaces => Math.Max(Count - 1, 0);

    /// <summary>One rock, counted from 0 at the top.</summary>
    public IsotropicRock this[int index] => new(Vp.Span[index], Vs.Span[index], Rho.Span[index]);

    /// <summary>The column of the given rocks, from the top down.</summary>
    public static RockColumn Of(IReadOnlyList<IsotropicRock> rocks) =>
        new(rocks.Select(r => r.Vp).ToArray(), rocks.Select(r => r.Vs).ToArray(), rocks.Select(r => r.Rho).ToArray());

    /// <inheritdoc/>
    public override string ToString() => Counted(Count, "rock");
}
