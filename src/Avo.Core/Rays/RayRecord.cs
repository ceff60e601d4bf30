using Avo.Core.Elasticity;
using Avo.Core.Reflectivity;

namespace Avo.Core.Rays;

/// <summary>What happened to a ray on its way. Its properties are those of the same names in an arrival.</summary>
internal sealed class RayRecord
{
    /// <summary>Where the ray's points go, if they are wanted.</summary>
    public List<(double X, double Z)>? Path { get; init; }

    public double X { get; private set; }

    public double Z { get; private set; }

    public double Angle { get; private set; }

    public Complex Reflection { get; private set; }

    public double Transmission { get; private set; } = 1;

    /// <summary>Notes the place, angle and exact Rpp of a ray that has come down to its reflector.</summary>
    public void Reflected(RayModel model, in Ray ray, int boundary)
    {
        X = ray.X;
        Z = ray.Z;
        Angle = Incidence(model, ray, boundary);
        Reflection = RocksAreKnown(model, boundary)
            ? Coefficients.At(Method.Exact, Wave.PP, Rock(model, ray, boundary - 1), Rock(model, ray, boundary), Angle)
            : double.NaN;
    }

    /// <summary>Multiplies in the energy-normalized transmission, Tpp √(Z2 cos θ2 / Z1 cos θ1).</summary>
    public void Transmitted(RayModel model, in Ray before, in Ray after, int boundary)
    {
        if (!RocksAreKnown(model, boundary))
        {
            Transmission = double.NaN;
            return;
        }

        var from = Rock(model, before, before.Layer);
        var to = Rock(model, after, after.Layer);
        double angleIn = Incidence(model, before, boundary);
        double angleOut = Incidence(model, after, boundary);
        double fluxRatio = to.Impedance * Math.Cos(angleOut) / (from.Impedance * Math.Cos(angleIn));
        double tpp = Coefficients.At(Method.Exact, Wave.TransmittedPP, from, to, angleIn).Real;
        Transmission *= tpp * Math.Sqrt(fluxRatio);
    }

    private static bool RocksAreKnown(RayModel model, int boundary) =>
        boundary < model.Layers.Count
        && model.Layer(boundary - 1).Rock is not null
        && model.Layer(boundary).Rock is not null;

    /// <summary>A layer's rock, with the velocities that its trend gives where the ray is.</summary>
    private static IsotropicRock Rock(RayModel model, in Ray ray, int layer) =>
        model.Layer(layer).KnownRock.Vertical.WithVp(model.Velocity(layer, ray.X, ray.Z).V);

    /// <summary>The angle between a ray and an interface's normal, in radians from 0 to π/2.</summary>
    private static double Incidence(RayModel model, in Ray ray, int boundary)
    {
        var (sin, cos) = ray.Against(model.Interfaces[boundary].Near(ray.X).Slope);
        return Math.Atan2(Math.Abs(sin), Math.Abs(cos));
    }
}
