using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>A transversely isotropic rock that explains a walkaway's picks.</summary>
/// <param name="Axis">Its axis.</param>
/// <param name="Estimate">vp along the axis in m/s, ε, δ, vs/vp, and the axis's angles in degrees. Its prediction and misfit are of p3 in s/m.</param>
public sealed record TiSolution(SymmetryAxis Axis, Estimate Estimate) : IPrintable
{
    internal static IReadOnlyList<Parameter> Unknowns { get; } =
    [
        Parameter.Vp,
        new("epsilon", "ε"),
        new("delta", "δ"),
        new("vs_vp", "vs/vp"),
        new("polar_deg", "polar angle (°)"),
        new("azimuth_deg", "azimuth (°)"),
    ];

    /// <summary>The P velocity along the axis in m/s.</summary>
    public Uncertain Vp => Estimate[Unknowns[0]];

    /// <summary>Thomsen's ε.</summary>
    public Uncertain Epsilon => Estimate[Unknowns[1]];

    /// <summary>Thomsen's δ.</summary>
    public Uncertain Delta => Estimate[Unknowns[2]];

    /// <summary>vs/vp along the axis. Its sd is 0 if it was given.</summary>
    public Uncertain VsVp => Estimate[Unknowns[3]];

    /// <summary>The vertical slowness in s/m of its qP wave with a unit polarization.</summary>
    public double Slowness(Vector3D polarization) =>
        new TiSlowness(Axis.Direction, Vp.Value, VsVp.Value, Epsilon.Value, Delta.Value).At(polarization);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Axis}; vp {Vp} m/s, ε {Epsilon}, δ {Delta}, vs/vp {(VsVp.Sd > 0 ? VsVp.ToString() : Invariant($"{VsVp.Value:G4} (given)"))}"
        );
}

/// <summary>The exact fit of a transversely isotropic rock to slowness and polarization, from one line or many.</summary>
public sealed class ExactWalkawayFit : IPrintable
{
    // Noise alone lowers χ² by more than this, with four more unknowns and a search over axes, about once in a thousand fits.
    private const double Significant = 22;

    /// <summary>Fits the picks. Too few of them, or a rock with no axis to find, is an error.</summary>
    public ExactWalkawayFit(WalkawayPicks data, WalkawayOptions? options = null)
    {
        options ??= new();
        bool oneLine = data.Lines.Count == 1;
        int needed = oneLine ? 8 : 10,
            directions = data
                .Picks.Select(pick =>
                    (
                        Math.Round(pick.Polarization.Z, 3),
                        Math.Round(pick.Polarization.X, 3),
                        Math.Round(pick.Polarization.Y, 3)
                    )
                )
                .Distinct()
                .Count();
        if (directions < needed)
            throw new AvoException(
                $"There are too few picks: {Counted(directions, "distinct direction")}. The exact fit needs at least {needed}, and does best with sources on both sides of the well, as far out as the geophone is deep."
            );
        var search = new TiSearch(data, options);
        var minima = search.Minima;

        // On one line a fast axis 90° away fits about as well, and a wrong vs/vp can make it fit better. Only a perfect fit is believed.
        bool believeFast =
            minima[0].IsFast
            && (
                !oneLine
                || minima
                    .Where(other => !other.IsFast)
                    .All(slow => slow.Minimum.Cost > 1000 * minima[0].Minimum.Cost && options.VsVp is not null)
            );
        bool fast = options.FastAxis ?? believeFast;
        var best = minima.Find(one => one.IsFast == fast) ?? minima[0];
        double anisotropy = Math.Max(Math.Abs(best.Minimum.X[1]), Math.Abs(best.Minimum.X[2]));
        double gain = search.IsotropicCost() - minima[0].Minimum.Cost,
            freedom = data.Picks.Count - best.Minimum.X.Length;
        if (anisotropy < 1e-4 || gain < Significant * (1 + 10 / freedom))
            throw new AvoException(
                $"The rock is too near isotropy to have an axis: within their scatter, the picks fit an isotropic rock with vp = {search.Reference:F0} m/s as well as any tilted one. Longer offsets or less noise may show more."
            );

        (Best, Noise) = (Describe(best, search, data.Lines[0]), search.Noise);
        Rivals =
        [
            .. minima
                .Where(other =>
                    other != best
                    && (other.IsFast == best.IsFast || (!oneLine && options.FastAxis is null))
                    && other.Minimum.Cost - best.Minimum.Cost < Appraisal.RivalChiSquare
                )
                .Select(other => Describe(other, search, data.Lines[0])),
        ];
        Notes = [.. Remarks(data, options, best)];
        Best = Best with
        {
            Estimate = Best.Estimate with { Alternatives = [.. Rivals.Select(rival => rival.Estimate)], Notes = Notes },
        };
    }

    /// <summary>The best rock.</summary>
    public TiSolution Best { get; }

    /// <summary>Its axis.</summary>
    public SymmetryAxis Axis => Best.Axis;

    /// <summary>Its parameters with their covariance.</summary>
    public Estimate Estimate => Best.Estimate;

    /// <summary>Other rocks that fit about as well. The sds of the best do not allow for them.</summary>
    public IReadOnlyList<TiSolution> Rivals { get; }

    /// <summary>For each kind of wave, what the residuals give as the relative sd of slowness and the sd of polarization in radians.</summary>
    public IReadOnlyDictionary<VspWave, (double Slowness, double Angle)> Noise { get; }

    /// <summary>What was assumed, and what should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public override string ToString() => WithNotes(Best.ToString(), Notes);

    private static TiSolution Describe(TiMinimum found, TiSearch search, double line)
    {
        var (problem, x, axis) = (found.Problem, found.Minimum.X, found.Axis.Z < 0 ? -1 * found.Axis : found.Axis);
        double[] columns = new double[problem.Count * x.Length];
        problem.Jacobian(x, columns);
        double[] r = SmallSystem.TriangularFactor(columns, x.Length);
        var root = Matrix<double>.Build.Dense(x.Length, x.Length, r).PseudoInverse();
        // Turns of the axis are measured in its own frame, since angles have a pole at the vertical.
        var (down, round) = axis.Turns();
        double Turn(double[] at, Vector3D way) =>
            double.RadiansToDegrees(problem.Axis(at).Dot(way) / problem.Axis(at).Dot(axis));
        var jacobian = new FunctionForward([.. x.Select((_, i) => Parameter.Named($"x{i}"))], 6, at =>
            [
                search.Reference * at[0],
                at[1],
                at[2],
                problem.VsVp(at),
                Turn(at, down),
                problem.InPlane ? 0 : Turn(at, round) / Math.Max(Math.Sin(axis.Polar), 1e-9),
            ]
        ).Jacobian(x);
        var covariance = (jacobian * root).TransposeAndMultiply(jacobian * root);
        var angles = SymmetryAxis.Of(
            axis,
            line,
            double.DegreesToRadians(Math.Sqrt(covariance[4, 4])),
            double.DegreesToRadians(Math.Sqrt(covariance[5, 5]))
        );
        var rock = problem.Rock(x);
        double[] predicted = [.. search.Picks.Select(pick => rock.At(pick.Polarization))];
        return new(
            angles,
            new()
            {
                Parameters = TiSolution.Unknowns,
                Values = Vector<double>.Build.Dense([
                    search.Reference * x[0],
                    x[1],
                    x[2],
                    problem.VsVp(x),
                    angles.Polar.Value,
                    angles.Azimuth.Value,
                ]),
                Covariance = covariance,
                Resolution = Matrix<double>.Build.Dense(6, 6, (i, j) =>
                    (i == j && covariance[i, i] > 0 ? 1 : 0)
                    - (j == 3 ? covariance[i, 3] / (TiPicks.VsVpSd * TiPicks.VsVpSd) : 0)
                ),
                Predicted = predicted,
                Misfit = Math.Sqrt(predicted.Select((p3, i) => Math.Pow(p3 - search.Picks[i].P3, 2)).Average()),
                ChiSquare = found.Minimum.Cost,
                Stop = found.Minimum.Stop,
            }
        );
    }

    private IEnumerable<string> Remarks(WalkawayPicks data, WalkawayOptions options, TiMinimum best)
    {
        if (data.Lines.Count == 1)
        {
            yield return $"With one line the axis is taken to lie under it, and to be the {(best.IsFast ? "fast" : "slow")} direction; a {(best.IsFast ? "slow" : "fast")} one 90° away would look much the same.";
            var across = Vector3D.Toward(Math.PI / 2, data.Lines[0] + Math.PI / 2);
            double[] stray = [.. data.Picks.Select(pick => pick.Polarization.Dot(across))];
            // Noise changes from each pick to the next, but a wave that leaves the plane does so smoothly.
            if (
                stray.Zip(stray.Skip(1), (a, b) => a * b).Average() is var shared
                && shared > Math.Max(1e-4, 0.5 * stray.Average(value => value * value))
            )
                yield return Invariant(
                    $"The polarizations leave the line's plane by {double.RadiansToDegrees(Math.Sqrt(shared)):F1}° rms, so the axis probably does too, and this is only its apparent tilt. Add a line at another azimuth."
                );
        }
        if (options.VsVp is null && Best.VsVp.Sd > 0.3 * TiPicks.VsVpSd)
            yield return Invariant(
                $"The picks say little of vs/vp, which was taken as {TiPicks.UsualVsVp} ± {TiPicks.VsVpSd}. Give it, if it is known, for a sharper axis."
            );
        if (best.Minimum.Stop == StopReason.IterationLimit)
            yield return "The fit did not converge, so these values are not a minimum.";
        foreach (var rival in Rivals)
            yield return Invariant(
                $"A second solution fits as well (χ² {rival.Estimate.ChiSquare:F1} beside {Best.Estimate.ChiSquare:F1}): {rival}."
            );
    }
}
