using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// Reads the tables that take a well to the seismic: checkshots, well paths, wavelets and logs in time.
/// </summary>
public static class TimeTables
{
    /// <summary>
    /// A checkshot: MD, TVD, TVDSS or elevation, and two-way or one-way time. With no headings: depth, then time.
    /// </summary>
    public static Checkshot Checkshot(Table table) => Checkshot(table, new());

    /// <summary>A checkshot, with its well or its datum given.</summary>
    public static Checkshot Checkshot(Table table, WellOptions options) => CheckshotReader.Read(table, options);

    /// <summary>
    /// A well path: MD with TVD, TVDSS or elevation, and perhaps X and Y; or MD, inclination and azimuth. A row may
    /// hold several stations.
    /// </summary>
    public static WellPath WellPath(Table table) => WellPath(table, new());

    /// <summary>A well path, with its well or its datum given.</summary>
    public static WellPath WellPath(Table table, WellOptions options) => WellPathReader.Read(table, options);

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
