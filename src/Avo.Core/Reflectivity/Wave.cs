namespace Avo.Core.Reflectivity;

/// <summary>What a down-going P wave turns into. The incident wave is named first.</summary>
public enum Wave
{
    /// <summary>Reflected P: Rpp.</summary>
    PP,

    /// <summary>Reflected SV: Rps.</summary>
    PS,

    /// <summary>Transmitted P: Tpp.</summary>
    TransmittedPP,

    /// <summary>Transmitted SV: Tps.</summary>
    TransmittedPS,

    /// <summary>Reflected SH: Rpsh. It is zero between isotropic rocks.</summary>
    PSH,
}

/// <summary>One side of an interface.</summary>
public enum Side
{
    /// <summary>The upper medium.</summary>
    Above,

    /// <summary>The lower medium.</summary>
    Below,
}

/// <summary>The usual symbols of waves.</summary>
public static class WaveNames
{
    /// <summary>Rpp, Rps, Tpp, Tps or Rpsh.</summary>
    public static string Symbol(this Wave wave) =>
        wave switch
        {
            Wave.PP => "Rpp",
            Wave.PS => "Rps",
            Wave.TransmittedPP => "Tpp",
            Wave.TransmittedPS => "Tps",
            Wave.PSH => "Rpsh",
            _ => throw new ArgumentOutOfRangeException(nameof(wave)),
        };
}
