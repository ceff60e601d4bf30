namespace Avo.Core.Numerics;

/// <summary>Residuals from any function, with derivatives by forward differences of one step.</summary>
internal sealed class NumericResiduals(int count, double step, Func<double[], double[]> residuals, Work? work = null)
    : IResiduals
{
    // A residual that changes by this much within one step has jumped, as when a ray is lost, and has no derivative.
    private const double Jump = 0.5;

    // How many columns each thread is given at a time.
    private const int ColumnsPerThread = 8;

    public int Count => count;

    public void Evaluate(ReadOnlySpan<double> x, Span<double> values) => residuals(x.ToArray()).CopyTo(values);

    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns)
    {
        double[] at = x.ToArray();
        double[] here = residuals(at);

        var quietWork = (work ?? Work.OneCore) with { Progress = null };
        var allMoved = quietWork.InOrder("derivatives", at.Length, ColumnsPerThread, j => AfterStep(at, j));
        foreach (var (j, moved) in allMoved.Index())
        {
            for (int i = 0; i < count; i++)
            {
                double slope = (moved[i] - here[i]) / step;
                columns[j * count + i] = Math.Abs(slope) < Jump / step ? slope : 0;
            }
        }
    }

    /// <summary>The residuals with one unknown moved by the step.</summary>
    private double[] AfterStep(double[] at, int unknown)
    {
        double[] moved = [.. at];
        moved[unknown] += step;
        return residuals(moved);
    }
}
