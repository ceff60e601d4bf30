using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A set of parallel fractures, as a compliance added to their host.</summary>
/// <remarks>
/// The linear-slip model of Schoenberg and Sayers (1995), for waves much longer than the spacing of the fractures. In
/// the frame whose x3 is their normal, s33 gains ΔN/(c33 (1 − ΔN)), s44 gains ΔT/(c44 (1 − ΔT)), and s55 likewise.
/// </remarks>
/// <param name="NormalWeakness">ΔN, from 0 up to but not 1. Near 0 if a liquid fills them.</param>
/// <param name="TangentialWeakness">ΔT, from 0 up to but not 1.</param>
/// <param name="Normal">The direction normal to the fractures.</param>
public readonly record struct LinearSlip(double NormalWeakness, double TangentialWeakness, Vector3D Normal)
{
    // At a weakness of 1 the compliance is infinite.
    private const double LargestWeakness = 0.999;

    /// <summary>
    /// The stiffness in Pa of a host with sets of fractures in it. Each weakness is relative to the unfractured host,
    /// so the order does not matter.
    /// </summary>
    public static Stiffness Apply(Stiffness host, IEnumerable<LinearSlip> sets)
    {
        var fractured = host;
        foreach (var set in sets)
            fractured = set.AddTo(fractured, host);
        return fractured;
    }

    private static double Compliance(double weakness, double hostModulus) =>
        Guard.Within(weakness, 0, LargestWeakness, "A fracture weakness") / (hostModulus * (1 - weakness));

    private Stiffness AddTo(Stiffness fractured, Stiffness host)
    {
        var intact = ToFractureFrame(host);
        var compliance = ToFractureFrame(fractured).Matrix.Inverse();

        // The matrix counts from 0, and Voigt's indices from 1.
        compliance[2, 2] += Compliance(NormalWeakness, intact[3, 3]);
        compliance[3, 3] += Compliance(TangentialWeakness, intact[4, 4]);
        compliance[4, 4] += Compliance(TangentialWeakness, intact[5, 5]);
        return FromFractureFrame(Stiffness.OfMatrix(compliance.Inverse()));
    }

    private Stiffness ToFractureFrame(Stiffness c) =>
        c.Rotate(Vector3D.UnitZ, -Normal.Azimuth).Rotate(Vector3D.UnitY, -Normal.Polar);

    private Stiffness FromFractureFrame(Stiffness c) =>
        c.Rotate(Vector3D.UnitY, Normal.Polar).Rotate(Vector3D.UnitZ, Normal.Azimuth);
}
