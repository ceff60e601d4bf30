namespace Avo.Formats;

/// <summary>A unit that files use.</summary>
/// <param name="Symbol">How we write it.</param>
/// <param name="Size">Its size in SI.</param>
/// <param name="Spellings">
/// How files spell it, in lower case and with only letters and digits kept (<see cref="Table.Key"/>), with a space
/// between spellings. So "M/S" is "ms" among velocities, and "K/M3" is "km3" among densities.
/// </param>
/// <param name="IsReciprocal">Whether it is a slowness that stands for a velocity.</param>
internal sealed record Unit(string Symbol, double Size, string Spellings, bool IsReciprocal = false)
{
    /// <summary>The value in SI. A slowness becomes a velocity.</summary>
    public double ToSi(double value)
    {
        if (!IsReciprocal)
            return value * Size;
        return value == 0 ? double.NaN : 1 / (value * Size);
    }
}

/// <summary>The units that one kind of quantity comes in. The first is the default unit.</summary>
internal sealed class Dimension(string name, params Unit[] units)
{
    /// <summary>The international foot, in m.</summary>
    public const double Foot = 0.3048;

    private const double UsSurveyFoot = 1200.0 / 3937;
    private const double PoundPerCubicFoot = 16.018463373960138;

    private readonly Dictionary<string, Unit> _bySpelling = BySpelling(units);

    /// <summary>
    /// Lengths. "mMD" and "mRKB" are metres along the hole and below the kelly bushing. Old logs count depth in tenths
    /// of an inch, ".1IN", which is "1in" without its point; whole inches are spelled with no number.
    /// </summary>
    public static Dimension Length { get; } =
        new(
            "length",
            new("m", 1, "m meter meters metre metres mmd mrkb м"),
            new("ft", Foot, "f ft feet foot фут"),
            new("km", 1000, "km км"),
            new("cm", 0.01, "cm"),
            new("mm", 0.001, "mm"),
            new(".1in", 0.00254, "1in 01in 1inch 01inch"),
            new("in", 0.0254, "in inch inches"),
            new("ftUS", UsSurveyFoot, "ftus usft")
        );

    /// <summary>Velocities, and the slownesses of sonic logs, which are converted to velocities.</summary>
    public static Dimension Velocity { get; } =
        new(
            "velocity or slowness",
            new("m/s", 1, "ms msec mps ms1 mpers meterssecond мс мсек"),
            new("km/s", 1000, "kms kmsec kmps kms1 кмс"),
            new("ft/s", Foot, "fts fs ftsec fsec fps feetsec"),
            new("kft/s", 1000 * Foot, "kfts"),
            new(
                "us/ft",
                1e-6 / Foot,
                "usf usft usecf usecft uspf usfoot usfeet microsecft microsecondft microsecondsft usperft мксфут",
                IsReciprocal: true
            ),
            new("us/m", 1e-6, "usm usecm uspm usmeter microsecm usperm мксм мксекм", IsReciprocal: true),
            new("s/km", 1e-3, "skm msm msecm", IsReciprocal: true),
            new("s/m", 1, "sm", IsReciprocal: true)
        );

    /// <summary>Slownesses that stay slownesses, as the picks of a VSP do.</summary>
    public static Dimension Slowness { get; } =
        new(
            "slowness",
            new("s/m", 1, "sm sperm secm"),
            new("s/km", 1e-3, "skm sperkm seckm msm msperm"),
            new("us/m", 1e-6, "usm usperm"),
            new("us/ft", 1e-6 / Foot, "usft usf usperft"),
            new("s/ft", 1 / Foot, "sft sperft")
        );

    public static Dimension Density { get; } =
        new(
            "density",
            new("kg/m3", 1, "kgm3 km3 km kgm kgperm3 кгм3"),
            new("g/cm3", 1000, "gcm3 gcc gc3 gmcc gmcm3 grcc grcm3 gcm gml gpercc sg tm3 kgl гсм3"),
            new("lb/ft3", PoundPerCubicFoot, "lbft3 lbmft3")
        );

    public static Dimension Curvature { get; } =
        new("curvature", new("1/m", 1, "1m perm"), new("1/km", 1e-3, "1km perkm"));

    public static Dimension Time { get; } =
        new(
            "time",
            new("s", 1, "s sec secs second seconds с сек"),
            new("ms", 0.001, "ms msec millisecond milliseconds мс")
        );

    /// <summary>Angles. "o" is the degree sign as it is often typed.</summary>
    public static Dimension Angle { get; } =
        new(
            "angle",
            new("deg", Math.PI / 180, "deg degs dega degree degrees o град"),
            new("rad", 1, "rad radian radians")
        );

    /// <summary>Elastic moduli and stiffnesses.</summary>
    public static Dimension Modulus { get; } =
        new("stiffness", new("GPa", 1e9, "gpa"), new("MPa", 1e6, "mpa"), new("Pa", 1, "pa"));

    /// <summary>No dimension: ratios, such as reflection coefficients.</summary>
    public static Dimension None { get; } = new("ratio", new Unit("1", 1, "1 unitless none ratio frac fraction"));

    public string Name => name;

    public IReadOnlyList<Unit> Units => units;

    /// <summary>The symbols of the units, for messages.</summary>
    public string Symbols => Listed(units.Select(unit => unit.Symbol));

    public Unit this[string symbol] => units.First(unit => unit.Symbol == symbol);

    /// <summary>Whether a text spells a unit of any dimension.</summary>
    public static bool IsAnyUnit(string text)
    {
        Dimension[] all = [Length, Velocity, Slowness, Curvature, Density, Time, Angle, Modulus, None];
        return all.Any(dimension => dimension.Find(text) is not null);
    }

    /// <summary>The unit that a file spells so; null if it is none of this dimension's.</summary>
    public Unit? Find(string spelling) => _bySpelling.GetValueOrDefault(Table.Key(spelling));

    /// <summary>The unit that a user named.</summary>
    public Unit Named(string spelling) =>
        Find(spelling) ?? throw new AvoException($"{Quoted(spelling)} is not a unit of {name}. Use one of {Symbols}.");

    private static Dictionary<string, Unit> BySpelling(Unit[] units)
    {
        var bySpelling = new Dictionary<string, Unit>(StringComparer.Ordinal);
        foreach (var unit in units)
        {
            foreach (string spelling in unit.Spellings.Split(' '))
                bySpelling.Add(spelling, unit);
        }
        return bySpelling;
    }
}
