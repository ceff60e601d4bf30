using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A set of parallel fractures, as a compliance added to their host.</summary>
/// <param name="NormalWeakness">ΔN, from 0 up to but not 1. Near 0 if a liquid fills them.</param>
/// <param name="TangentialWeakness">ΔT, in the same range.</param>
/// <param name="Normal">The direction normal to the fractures.</param>
public readonly record struct LinearSlip(double NormalWeakness, double TangentialWeakness, Vector3D Normal)
{
    /// <summary>The host with the sets in it. Each weakness is relative to the unfractured host, so the order does not matter.</summary>
    public static Stiffness Apply(Stiffness host, IEnumerable<LinearSlip> sets)
    {
        Vector3D y = new(0, 1, 0),
            z = new(0, 0, 1);
        var current = host;
        foreach (var (normalWeakness, tangentialWeakness, normal) in sets)
        {
            // In the frame whose x3 is the normal, a set adds to three entries of the compliance.
            Stiffness Upright(Stiffness c) => c.Rotate(z, -normal.Azimuth).Rotate(y, -normal.Polar);
            var (intact, compliance) = (Upright(host), Upright(current).Matrix.Inverse());
            foreach (
                var (i, weakness) in new[] { (3, normalWeakness), (4, tangentialWeakness), (5, tangentialWeakness) }
            )
                compliance[i - 1, i - 1] +=
                    Guard.Within(weakness, 0, 0.999, "A fracture weakness") / (intact[i, i] * (1 - weakness));
            current = Stiffness.OfMatrix(compliance.Inverse()).Rotate(y, normal.Polar).Rotate(z, normal.Azimuth);
        }
        return current;
    }
}
