using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// Reads the tables that take a well to the seismic: checkshots, well paths, wavelets and logs in time.
/// </summary>
public static class TimeTables
{
    /// <summary>
    /// A checkshot: MD or TVD from the logs' datum, and two-way or one-way time. With no headings: depth, then two-way
    /// time.
    /// </summary>
    public static Checkshot Checkshot(Table table) => CheckshotReader.Read(WellReader.WithUsualNulls(table));

    /// <summary>
    /// A well path: MD with TVD, or MD, inclination and azimuth, in that order if there are no headings. A row may hold
    /// several stations.
    /// </summary>
    public static WellPath WellPath(Table table) => WellPathReader.Read(table);

    /// <summary>
    /// A wavelet: evenly spaced times, one of them zero, and amplitudes. If it has no negative times, it is taken as
    /// causal, with a note.
    /// </summary>
    public static Wavelet Wavelet(Table table, ICollection<string> notes) => WaveletReader.Read(table, notes);

    /// <summary>
    /// vp, vs and density against two-way time. Rows that lack one are passed over, and uneven times are interpolated.
    /// </summary>
    public static TimeLog Log(Table table, WellOptions options, ICollection<string> notes) =>
        TimeLogReader.Read(WellReader.WithUsualNulls(table), options, notes);
}
