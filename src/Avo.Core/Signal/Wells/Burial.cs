namespace Avo.Core.Signal;

/// <summary>Temperature and pore pressure in an ordinary basin, for when none were measured.</summary>
public static class Burial
{
    // In °C, and in °C/m.
    private const double SurfaceTemperature = 10;
    private const double GeothermalGradient = 0.03;

    // In Pa, and in Pa/m: the weight of sea water.
    private const double Atmosphere = 101_325;
    private const double HydrostaticGradient = 10_100;

    /// <summary>The temperature in °C at a depth in m: 10 °C, and 30 more for each km.</summary>
    public static double Temperature(double depth) => SurfaceTemperature + GeothermalGradient * Math.Max(depth, 0);

    /// <summary>The hydrostatic pore pressure in Pa at a depth in m.</summary>
    public static double PorePressure(double depth) => Atmosphere + HydrostaticGradient * Math.Max(depth, 0);
}
