namespace Avo.Formats;

/// <summary>What a file holds.</summary>
public enum FileKind
{
    /// <summary>Logs, or a table that is none of the others.</summary>
    Table,

    /// <summary>SEG-Y or SU.</summary>
    Seismic,

    /// <summary>An interpreted horizon.</summary>
    Horizon,

    /// <summary>Stacking velocities.</summary>
    Velocities,

    /// <summary>A well path.</summary>
    Path,

    /// <summary>Times against depth.</summary>
    Checkshot,

    /// <summary>Named depths.</summary>
    Tops,

    /// <summary>A wavelet.</summary>
    Wavelet,
}

/// <summary>Tells what a file holds by its content.</summary>
public static class FileKinds
{
    /// <summary>The kind of a file with a layout of its own. Any other is a table, whose columns tell more.</summary>
    public static FileKind Of(string path)
    {
        if (SeismicFile.Recognises(path))
            return FileKind.Seismic;
        if (HorizonReader.Recognises(path))
            return FileKind.Horizon;
        return VelocityReader.Recognises(path) ? FileKind.Velocities : FileKind.Table;
    }

    /// <summary>What a table holds, by its headings, its comments and the pattern of its numbers.</summary>
    public static FileKind Of(Table table)
    {
        // Stacking velocities have bins and times, as a horizon has, so they come first.
        if (VelocityReader.Recognises(table))
            return FileKind.Velocities;
        if (HorizonReader.Recognises(table))
            return FileKind.Horizon;
        if (WaveletReader.Recognises(table))
            return FileKind.Wavelet;

        return WellFiles.KindOf(table) switch
        {
            WellTableKind.Path => FileKind.Path,
            WellTableKind.Checkshot => FileKind.Checkshot,
            WellTableKind.Tops => FileKind.Tops,
            _ => FileKind.Table,
        };
    }
}
