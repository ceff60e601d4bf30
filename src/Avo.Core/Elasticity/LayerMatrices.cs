using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>
/// A solid's stiffness, arranged for waves that share a horizontal slowness. Its units are the c33 and the density of a
/// reference medium.
/// </summary>
internal sealed class LayerMatrices
{
    /// <summary>How many of the <see cref="Entries"/> belong to each (i, k).</summary>
    public const int Parts = 6;

    public LayerMatrices(Medium medium, Medium reference)
    {
        Rho = medium.Rho / reference.Rho;
        IsIsotropic = medium.IsIsotropic;

        Vector3D x = Vector3D.UnitX;
        Vector3D y = Vector3D.UnitY;
        Vector3D z = Vector3D.UnitZ;
        Matrix3 Part(Vector3D a, Vector3D b) => 1 / reference.Stiffness[3, 3] * medium.Stiffness.Contract(a, b);
        Matrix3[] parts = [Part(x, x), Part(x, y) + Part(y, x), Part(y, y), Part(z, x), Part(z, y), Part(z, z)];

        for (int i = 0; i < 3; i++)
        {
            for (int k = 0; k < 3; k++)
            {
                for (int part = 0; part < Parts; part++)
                    Entries[Parts * (3 * i + k) + part] = parts[part][i][k];
            }
        }
    }

    public double Rho { get; }

    public bool IsIsotropic { get; }

    /// <summary>For each (i, k), row by row: c_i1k1, c_i1k2 + c_i2k1, c_i2k2, c_i3k1, c_i3k2 and c_i3k3.</summary>
    public double[] Entries { get; } = new double[9 * Parts];
}
