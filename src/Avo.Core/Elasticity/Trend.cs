namespace Avo.Core.Elasticity;

/// <summary>The laws by which velocity can change within a layer.</summary>
public enum TrendKind
{
    /// <summary>vp is linear in depth. The value is its gradient in 1/s.</summary>
    Velocity,

    /// <summary>The stiffness is linear in depth. The value is k in A0 (1 + k z), in 1/m.</summary>
    Stiffness,

    /// <summary>
    /// vp runs linearly from the top to the bottom, whatever their shapes. The value is vp at the bottom in m/s.
    /// </summary>
    ToBottom,
}

/// <summary>
/// How a layer's velocity changes. All velocities keep their ratios, so anisotropy is factorized. The default is
/// uniform.
/// </summary>
/// <param name="Kind">The law.</param>
/// <param name="Value">Its one number, in the unit that the law names.</param>
public readonly record struct Trend(TrendKind Kind, double Value)
{
    /// <summary>Whether nothing changes.</summary>
    public bool IsUniform => Kind != TrendKind.ToBottom && Value == 0;

    /// <summary>
    /// This trend as a function of depth alone, in a level layer of a thickness in m with vp in m/s at its top.
    /// </summary>
    public Trend InLevelLayer(double vp, double thickness)
    {
        if (Kind != TrendKind.ToBottom)
            return this;

        double gradient = thickness > 0 ? (Value - vp) / thickness : 0;
        return new(TrendKind.Velocity, gradient);
    }

    /// <summary>vp in m/s some metres below the depth at which it is given; 0 where no stiffness is left.</summary>
    public double Below(double vp, double metres) =>
        Kind switch
        {
            TrendKind.Velocity => vp + Value * metres,
            TrendKind.Stiffness => vp * Math.Sqrt(Math.Max(1 + Value * metres, 0)),
            _ => throw new InvalidOperationException("This law needs the layer's thickness: call InLevelLayer first."),
        };

    /// <summary>vp in m/s at the depth from which the law counts, given vp some metres below it.</summary>
    public double Above(double vp, double metres) =>
        Kind == TrendKind.Stiffness ? vp / Below(1, metres) : Below(vp, -metres);

    /// <summary>The thickness over the vertical time, between two depths with these velocities in m/s.</summary>
    /// <remarks>
    /// It is (v2 − v1)/ln(v2/v1) where velocity is linear in depth, and (v1 + v2)/2 where stiffness is.
    /// </remarks>
    public double MeanVelocity(double atTop, double atBottom)
    {
        double mean = (atTop + atBottom) / 2;
        double contrast = (atBottom - atTop) / (2 * mean);
        return Kind == TrendKind.Stiffness || contrast == 0 ? mean : mean * contrast / Math.Atanh(contrast);
    }
}
