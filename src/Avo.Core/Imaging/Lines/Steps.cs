namespace Avo.Core.Imaging;

/// <summary>Evenly spread whole numbers, for trials and for examples.</summary>
internal static class Steps
{
    /// <summary>From −count to count.</summary>
    public static IEnumerable<int> EachWay(int count) => Enumerable.Range(-count, 2 * count + 1);

    /// <summary>
    /// Example bins out of so many: the line is cut into equal parts, and each of the first parts gives its middle bin.
    /// No bin comes twice.
    /// </summary>
    public static IEnumerable<int> ExampleBins(int bins, int parts, int firstParts) =>
        Enumerable.Range(0, firstParts).Select(part => (int)((2L * part + 1) * bins / (2 * parts))).Distinct();
}
