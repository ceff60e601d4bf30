using Avo.Core.Elasticity;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>A rock model whose settings were fitted to a well's logs.</summary>
/// <param name="Model">The model with the best values.</param>
/// <param name="Estimate">Those values with their covariance. A pressure is in MPa.</param>
public sealed record RockFit(RockModel Model, Estimate Estimate) : IPrintable
{
    // Neighbouring samples repeat each other, so more than these would add time and no precision.
    private const int MostSamples = 600;

    // The scatter between so many stretches of the well gives the covariance, if each has at least two samples.
    private const int Stretches = 15;

    /// <summary>What was fitted and left out, and how well the model fits.</summary>
    public IReadOnlyList<string> Notes => Estimate.Notes;

    /// <summary>The value of a fitted setting ± its sd; a pressure in MPa.</summary>
    public Numerics.Uncertain this[RockSetting setting] => Estimate[Parameter.Named(setting.Name)];

    /// <summary>Fits settings of a model to the logarithms of vp and of any vs that was logged.</summary>
    /// <remarks>Density is fitted too if the porosity, the clay or the saturation is among the unknowns.</remarks>
    public static RockFit Of(ModelledLogs logs, IReadOnlyList<RockSetting> unknowns)
    {
        Check(logs, unknowns);
        var tally = new SampleTally();
        int[] usable = UsableSamples(logs, tally);
        if (usable.Length <= unknowns.Count)
            throw new AvoException(
                $"Too few samples to fit: {usable.Length} for {Counted(unknowns.Count, "unknown")}.{tally}"
            );

        int stride = (usable.Length + MostSamples - 1) / MostSamples;
        int[] samples = [.. usable.Where((_, place) => place % stride == 0)];
        var forward = new RockForward(logs, unknowns, samples);
        var plain = Solve(forward, logs.Model.Frame);

        double[] best = plain.Values.ToArray();
        TallyDoubts(forward.Models(best), tally);
        bool isLong = samples.Length >= 2 * Stretches;
        string[] notes =
        [
            Invariant($"Fitted {logs.Description} to {samples.Length} of {Counted(usable.Length, "sample")}.{tally}"),
            MisfitNote(forward, plain),
            isLong
                ? Invariant($"The sd comes from the scatter between {Stretches} stretches of the well.")
                : "With so few samples, the sd takes their errors as independent.",
            .. plain.Notes.Skip(1).Select(InTermsOfLogs),
        ];
        var covariance = isLong ? CovarianceByStretch(forward, plain, samples.Length) : plain.Covariance;
        return new(forward.Apply(logs.Model, best), plain with { Covariance = covariance, Notes = notes });
    }

    /// <inheritdoc/>
    public override string ToString() => Estimate.ToString();

    private static void Check(ModelledLogs logs, IReadOnlyList<RockSetting> unknowns)
    {
        if (unknowns.Count == 0 || unknowns.Distinct().Count() < unknowns.Count)
            throw new AvoException("Name at least one setting to fit, and each only once.");
        if (unknowns.FirstOrDefault(logs.Reads) is { } logged)
            throw new AvoException($"The {logged} is read from a log, so it cannot be fitted too.");
        foreach (var setting in unknowns)
            logs.Model.ValueOf(setting);
    }

    private static Estimate Solve(RockForward forward, RockFrame frame)
    {
        double[] data = [.. forward.Data.Select(datum => datum.Value)];
        try
        {
            return Fit.Run(forward, new(data, [.. data.Select(_ => 1.0)], NoiseIsKnown: false));
        }
        catch (AvoException error)
        {
            // The samples are enough and all give a rock at the start, so the solver has come to an edge of the model.
            throw new AvoException(
                $"The fit took the {frame.Name} frame to where it gives no rock at some samples. "
                    + "Leave out the most porous ones, or try another frame.",
                error
            );
        }
    }

    /// <summary>The samples with a vp, at which the model gives a rock as it starts.</summary>
    private static int[] UsableSamples(ModelledLogs logs, SampleTally tally)
    {
        double[] vp = logs.Well.SoundVp();
        List<int> usable = [];
        foreach (int i in Enumerable.Range(0, vp.Length).Where(i => !double.IsNaN(vp[i])))
        {
            var model = logs.At(i);
            if (model?.TryRock() is null)
                tally.Add($"Left out, as {(model is null ? ModelledLogs.NoInput : ModelledLogs.OutOfRange)}.");
            else
                usable.Add(i);
        }
        return [.. usable];
    }

    private static void TallyDoubts(IEnumerable<RockModel> fitted, SampleTally tally)
    {
        foreach (var model in fitted)
        {
            tally.Doubts(model);
            if (!model.Frame.Holds(model.Porosity))
                tally.Add("A porosity beyond the fitted frame's range was taken at its end.");
        }
    }

    private static string MisfitNote(RockForward forward, Estimate estimate)
    {
        var residuals = forward.Data.Select((datum, i) => (datum.Log.Name, Size: estimate.Predicted[i] - datum.Value));
        var byLog = residuals.GroupBy(residual => residual.Name, residual => residual.Size, StringComparer.Ordinal);
        var sizes = byLog.Select(log => Invariant($"{log.Key} by {100 * log.RootMeanSquare():F1} %"));
        return $"The model misses {Listed(sizes)}, as a root mean square.";
    }

    private static string InTermsOfLogs(string note) =>
        note.Replace(
            "Add another wave or wider angles, fix a parameter, or give a prior.",
            "Fit fewer settings, or logs with more variety.",
            StringComparison.Ordinal
        );

    /// <summary>
    /// A model errs alike at neighbouring samples, and in vp and vs, so the usual covariance is far too small. This is
    /// H (Σ g gᵀ) H, where H = (JᵀJ)⁻¹ and g = Jᵀr over one stretch of the well: the cluster-robust form.
    /// </summary>
    private static Matrix<double> CovarianceByStretch(RockForward forward, Estimate estimate, int samples)
    {
        var jacobian = forward.Jacobian(estimate.Values.ToArray());
        var pulls = Matrix<double>.Build.Dense(Stretches, jacobian.ColumnCount);
        for (int i = 0; i < forward.Count; i++)
        {
            int stretch = forward.Data[i].Place * Stretches / samples;
            double residual = estimate.Predicted[i] - forward.Data[i].Value;
            pulls.SetRow(stretch, pulls.Row(stretch) + residual * jacobian.Row(i));
        }

        var shifts = pulls * jacobian.TransposeThisAndMultiply(jacobian).PseudoInverse();
        return shifts.TransposeThisAndMultiply(shifts) * Stretches / Math.Max(Stretches - jacobian.ColumnCount, 1);
    }
}
