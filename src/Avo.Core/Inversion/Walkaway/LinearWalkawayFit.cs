using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>Which of the weak-anisotropy parameters a linear fit solves for.</summary>
public enum WalkawayModel
{
    /// <summary>One velocity.</summary>
    Isotropic,

    /// <summary>εx, εz and δx: a vertical axis.</summary>
    Vti,

    /// <summary>The five that one line sees, or all 15 if there are several lines.</summary>
    General,
}

/// <summary>The inversion of Silva (2008): unweighted least squares on the linear VSP equation.</summary>
/// <remarks>
/// Each pick gives one row of <see cref="VspEquation"/>, which is first order in the anisotropy. For a rock with
/// ε = 0.22 and δ = 0.38 that leaves the tilt 3° to 4° wrong; <see cref="ExactWalkawayFit"/> has no such error.
/// </remarks>
public sealed class LinearWalkawayFit : IPrintable
{
    /// <summary>One (km/s)² in m²/s².</summary>
    internal const double SquareKmPerSecond = 1e6;

    private readonly WalkawayPicks _data;
    private readonly WalkawayOptions _options;
    private readonly WalkawayModel _model;
    private readonly double _vsVp;

    /// <summary>Fits the picks. With one line, x1 is taken along it.</summary>
    public LinearWalkawayFit(
        WalkawayPicks data,
        WalkawayModel model = WalkawayModel.General,
        WalkawayOptions? options = null
    )
    {
        _data = data;
        _model = model;
        _options = options ?? new();
        _vsVp = _options.CheckedVsVp() ?? VspEquation.ThesisVsVp;

        var system = new LinearWalkawaySystem(data, model, _vsVp);
        var solution = system.Solve();
        ReferenceVelocity = system.Alpha;
        Moduli = solution.Moduli;
        WeakParameters = solution.WeakParameters;
        Rank = solution.Rank;
        Condition = solution.Condition;
    }

    /// <summary>The velocity α of the isotropic reference in m/s.</summary>
    public double ReferenceVelocity { get; }

    /// <summary>Stiffness over density in m²/s². Its prediction is p3 in s/m, and its misfit that of α p3.</summary>
    public Estimate Moduli { get; }

    /// <summary>The fitted weak-anisotropy parameters by name: dimensionless, and relative to the reference.</summary>
    public IReadOnlyList<(string Name, double Value)> WeakParameters { get; }

    /// <summary>How many combinations of the unknowns the picks resolve.</summary>
    public int Rank { get; }

    /// <summary>The largest singular value over the smallest one that was kept.</summary>
    public double Condition { get; }

    /// <summary>The axis. Its sd is formal: it knows nothing of the error of linearizing.</summary>
    public SymmetryAxis Axis
    {
        get
        {
            if (_model != WalkawayModel.General)
            {
                // A VTI rock's axis is vertical by assumption, and an isotropic rock has none.
                double sd = _model == WalkawayModel.Vti ? 0 : double.PositiveInfinity;
                return SymmetryAxis.InPlane(tilt: 0, sd, _data.Lines[0]);
            }
            if (HasOneLine)
                return AxisUnderLine(knownA11: null);
            if (Rank == LinearWalkawaySystem.AllParameters)
                return LinearWalkawayAxis.FromAllModuli(Moduli, _options.FastAxis, _data.Lines[0]);
            return LinearWalkawayAxis.FromScan(_data, ReferenceVelocity, _vsVp, _options.FastAxis);
        }
    }

    /// <summary>What should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes => _model == WalkawayModel.General ? [.. NotesOnGeneralFit()] : [];

    private bool HasOneLine => _data.Lines.Count == 1;

    /// <summary>
    /// Silva's θ = ½ atan2(2 (A15 + A35), A11 − A33) in radians, from moduli in any one unit, for an axis along which
    /// qP is slowest. The lower end of the axis is (−sin θ, 0, cos θ).
    /// </summary>
    public static double Tilt(double a11, double a33, double a15, double a35) =>
        Math.Atan2(2 * (a15 + a35), a11 - a33) / 2;

    /// <summary>The axis under one line, with A11 in m²/s² known in place of the fitted one.</summary>
    public SymmetryAxis AxisGiven(double a11)
    {
        if (_model != WalkawayModel.General || !HasOneLine)
            throw new AvoException("A known A11 helps only the general fit of one line.");
        return AxisUnderLine(Guard.Positive(a11, "A11", "m^2/s^2"));
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        static Uncertain Scaled(Uncertain modulus) =>
            new(modulus.Value / SquareKmPerSecond, modulus.Sd / SquareKmPerSecond);
        string moduli = string.Join(", ", Moduli.Parameters.Select(p => $"{p.Symbol} {Scaled(Moduli[p])}"));
        string text = Invariant(
            $"{Axis}\n(km/s)²: {moduli}\n"
                + $"reference {ReferenceVelocity:F1} m/s; rank {Rank}; condition number {Condition:G4}; "
                + $"rms misfit {Moduli.Misfit:G4}"
        );
        return WithNotes(text, Notes);
    }

    private SymmetryAxis AxisUnderLine(double? knownA11) =>
        LinearWalkawayAxis.UnderLine(Moduli, Rank, knownA11, isFast: _options.FastAxis is true, _data.Lines[0]);

    private IEnumerable<string> NotesOnGeneralFit()
    {
        if (HasOneLine)
        {
            string kind = _options.FastAxis is true ? "fast" : "slow";
            yield return $"One line cannot tell a slow axis from a fast one 90° away; the {kind} one is given. "
                + "An axis out of the line's plane shows only its apparent tilt.";
            if (Rank < LinearWalkawaySystem.ParametersOfOneLine)
                yield return "The picks cover too few directions to resolve all five moduli.";
        }
        else if (Rank < LinearWalkawaySystem.AllParameters)
        {
            yield return Invariant(
                $"{_data.Lines.Count} lines resolve {Rank} of the 15 parameters; "
                    + $"all need five lines with sources on both sides. "
                    + $"The axis comes from the same equation with transverse isotropy imposed."
            );
        }
    }
}
