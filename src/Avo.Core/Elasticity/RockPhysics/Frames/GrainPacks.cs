namespace Avo.Core.Elasticity;

/// <summary>The dry moduli of packs of equal spheres, loose or cemented.</summary>
internal static class GrainPacks
{
    /// <summary>The porosity of a well-sorted sand as it is laid down.</summary>
    public const double UsualPorosity = 0.4;

    /// <summary>The contacts of a grain in a random pack of about that porosity.</summary>
    public const double UsualContacts = 8.6;

    /// <summary>Hertz and Mindlin's pack, under an effective pressure in Pa.</summary>
    /// <remarks>
    /// K = ∛{P [n (1 − φ) G0/(π (1 − ν0))]²/18} and G = (3K/5) [1 + 3f (1 − ν0)/(2 − ν0)], for n contacts to a grain,
    /// of which a share f does not slip.
    /// </remarks>
    public static Moduli HertzMindlin(Moduli grain, double porosity, double contacts, double pressure, double noSlip)
    {
        double nu = grain.PoissonRatio;
        double contactStiffness = contacts * (1 - porosity) * grain.Shear / (Math.PI * (1 - nu));
        double bulk = Math.Cbrt(pressure * contactStiffness * contactStiffness / 18);
        return new(bulk, 0.6 * bulk * (1 + 3 * noSlip * (1 - nu) / (2 - nu)));
    }

    /// <summary>Dvorkin and Nur's (1996) pack, whose porosity cement has lowered from the critical one.</summary>
    public static Moduli ContactCement(Moduli grain, CementedFrame frame, double porosity)
    {
        var cement = Moduli.Of(frame.Cement);
        double nu = grain.PoissonRatio;
        double tangentialRatio = cement.Shear / (Math.PI * grain.Shear);
        double normalRatio = 2 * tangentialRatio * (1 - nu) * (1 - cement.PoissonRatio) / (1 - 2 * cement.PoissonRatio);

        // The radius of a cemented contact, over that of a grain.
        double cementPerGrain = (frame.CriticalPorosity - porosity) / (1 - frame.CriticalPorosity);
        double radius = frame.IsAtContacts
            ? 2 * Math.Pow(cementPerGrain / (3 * frame.Contacts), 0.25)
            : Math.Sqrt(2 * cementPerGrain / 3);

        double contactsPerVolume = frame.Contacts * (1 - frame.CriticalPorosity);
        double bulk = contactsPerVolume * cement.PWave * NormalStiffness(normalRatio, radius) / 6;
        double grip = 3 * contactsPerVolume * cement.Shear * TangentialStiffness(tangentialRatio, nu, radius) / 20;
        return new(bulk, 0.6 * bulk + grip);
    }

    /// <summary>A fraction of pack in mineral, in the form of Hashin and Shtrikman's bound for a shell.</summary>
    public static Moduli Mixed(Moduli pack, double fraction, Moduli mineral, Moduli shell)
    {
        (double, Mineral)[] parts = [(fraction, pack.WithDensity(0)), (1 - fraction, mineral.WithDensity(0))];
        return Moduli.Of(Mixing.Bound(parts, shell.Bulk, shell.Shear));
    }

    // This and the next are the paper's fits to its numerical solutions.
    private static double NormalStiffness(double ratio, double radius) =>
        -0.024153 * Math.Pow(ratio, -1.3646) * radius * radius
        + 0.20405 * Math.Pow(ratio, -0.89008) * radius
        + 0.00024649 * Math.Pow(ratio, -1.9864);

    private static double TangentialStiffness(double ratio, double nu, double radius)
    {
        double InNu(double a, double b, double c) => (a * nu + b) * nu + c;

        double square = -0.01 * InNu(2.26, 2.07, 2.3) * Math.Pow(ratio, InNu(0.079, 0.1754, -1.342));
        double linear = InNu(0.0573, 0.0937, 0.202) * Math.Pow(ratio, InNu(0.0274, 0.0529, -0.8765));
        double constant = 0.0001 * InNu(9.654, 4.945, 3.1) * Math.Pow(ratio, InNu(0.01867, 0.4011, -1.8186));
        return (square * radius + linear) * radius + constant;
    }
}
