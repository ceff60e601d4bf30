namespace Avo.Core.Rays;

/// <summary>A primary PP reflection from a source to a receiver, both on the surface.</summary>
/// <param name="Interface">The reflector, counted from 1 downwards.</param>
/// <param name="SourceX">The source's x in m.</param>
/// <param name="ReceiverX">The receiver's x in m.</param>
/// <param name="Time">The travel time in s.</param>
public readonly record struct Arrival(int Interface, double SourceX, double ReceiverX, double Time)
{
    /// <summary>The ray's angle at the source, in radians from the downward vertical towards +x.</summary>
    public double TakeOff { get; init; }

    /// <summary>The x of the reflection point in m.</summary>
    public double X { get; init; }

    /// <summary>Its depth in m.</summary>
    public double Z { get; init; }

    /// <summary>The angle of incidence on the reflector, in radians.</summary>
    public double Angle { get; init; }

    /// <summary>The spreading of a point source in m: the path's length, in uniform rock over a plane.</summary>
    public double Spreading { get; init; }

    /// <summary>How many caustics the ray has touched. Each shifts the phase by 90°.</summary>
    public int Caustics { get; init; }

    /// <summary>The exact Rpp at the reflection point; NaN if a rock on the way is not known.</summary>
    public Complex Reflection { get; init; }

    /// <summary>
    /// The product of the energy-normalized transmission coefficients, down and up; NaN if a rock on the way is not
    /// known.
    /// </summary>
    public double Transmission { get; init; }

    /// <summary>What a source of unit amplitude at 1 m gives, along the ray, for waves that go as exp(−iωt).</summary>
    /// <remarks>Ray theory of order zero: too large near a caustic, and not reliable near a critical angle.</remarks>
    public Complex Amplitude => Reflection * Transmission / Spreading * CausticPhase;

    /// <summary>−i to the power of the number of caustics.</summary>
    private Complex CausticPhase =>
        (Caustics % 4) switch
        {
            0 => 1,
            1 => -Complex.ImaginaryOne,
            2 => -1,
            _ => Complex.ImaginaryOne,
        };
}
