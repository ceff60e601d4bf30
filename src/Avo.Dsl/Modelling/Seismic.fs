namespace Avo

open Avo.Formats

/// Recorded traces on one time axis, with their headers in SI.
type Gather = Avo.Core.Signal.Gather

/// An open SEG-Y or SU file. Bind it with `use`.
type SeismicFile = Avo.Formats.SeismicFile

/// What a seismic file does not say, or says wrongly: SeismicOptions(Dt = 0.004, AllowPartial = true).
type SeismicOptions = Avo.Formats.SeismicOptions

/// The gathers of a file, read one at a time.
type GatherIndex = Avo.Formats.GatherIndex

/// SEG-Y and SU files.
[<RequireQualifiedAccess>]
module Seismic =
    /// Opens a file with some of its headers' claims replaced.
    let openWith (options: SeismicOptions) (path: string) : SeismicFile = SeismicFile.Open(path, options)

    /// Opens a file, finding its kind, byte order and layout. Its notes say what was assumed.
    let openFile (path: string) : SeismicFile = SeismicFile.Open path

    /// All traces of a small file, as one gather.
    let read (path: string) : Gather =
        use file = openFile path
        file.ReadAll()

    /// Gathers by one or two header fields, each a name such as "cdp" or a byte position such as "181".
    let gathersBy (keys: string list) (file: SeismicFile) : GatherIndex =
        GatherIndex.By(file, [| for key in keys -> HeaderField.Parse key |])

    /// Gathers by place: by inline and crossline, or else by CDP, or else by midpoint.
    let gathers (file: SeismicFile) : GatherIndex = GatherIndex.ByPlace file

    /// Gathers of a 2-D line by midpoint, from the coordinates. With None, the geometry gives the spacing.
    let gathersByMidpoint (spacing: float<m> option) (file: SeismicFile) : GatherIndex =
        GatherIndex.ByMidpoint(file, spacing |> Option.map float |> Option.toNullable)

    /// Writes gathers one after another, as SU if the path ends in .su and otherwise as SEG-Y.
    let save (path: string) (gathers: Gather seq) : unit =
        use each = gathers.GetEnumerator()
        if not (each.MoveNext()) then
            refuse $"There is no gather to write to {path}."

        SeismicWriter.Write(
            path,
            each.Current.Time,
            "Written by Avo.Dsl. Lengths are in metres.",
            fun writer ->
                writer.Add each.Current
                while each.MoveNext() do
                    writer.Add each.Current
        )
