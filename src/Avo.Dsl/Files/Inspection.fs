namespace Avo

open System
open Avo.Formats

/// What one column of a table holds, in the file's own unit.
[<RequireQualifiedAccess>]
type ColumnSummary =
    {
        /// The name of the column.
        Name: string
        /// The unit that the file gives, or "".
        Unit: string
        /// Whether the column holds text, and not numbers.
        IsText: bool
        /// How many numbers the column holds, without nulls.
        Count: int
        /// The least and the greatest of them, if there are any.
        Range: (float * float) option
    }

/// A log as read (Curves), its depth, vp, vs and density in SI (Elastic), and what was assumed (Notes).
type LogSurvey = Avo.Formats.LogSurvey

/// The mean and the largest size of a seismic file's samples (MeanAbs, MaxAbs), and what looks wrong (Warnings).
type SeismicSurvey = Avo.Formats.SeismicSurvey

/// What a file holds: Table, Seismic, Horizon, Velocities, Path, Checkshot, Tops or Wavelet.
type FileKind = Avo.Formats.FileKind

/// What files hold, and what looks wrong in them.
[<RequireQualifiedAccess>]
module Inspect =
    /// Whether a file is SEG-Y or SU, by its content.
    let isSeismic (path: string) : bool = SeismicFile.Recognises path

    /// The kind of a file with a layout of its own. Any other is FileKind.Table, and Inspect.kindOfTable tells more.
    let kindOfFile (path: string) : FileKind = FileKinds.Of path

    /// What a table holds, by its headings, its comments and the pattern of its numbers; FileKind.Table if in doubt.
    let kindOfTable (table: Table) : FileKind = FileKinds.Of table

    /// What each column of a table holds.
    let columns (table: Table) : ColumnSummary list =
        [ for column in table.Columns do
              let isText = not (isNull column.Text)
              let numbers = if isText then [||] else column.Values |> Seq.filter Double.IsFinite |> Seq.toArray

              { ColumnSummary.Name = column.Name
                Unit = column.Unit
                IsText = isText
                Count = numbers.Length
                Range = if numbers.Length > 0 then Some(Array.min numbers, Array.max numbers) else None } ]

    /// A table as a well log. What cannot be understood becomes a note, and not an error.
    let log (settings: WellSettings) (table: Table) : LogSurvey = LogSurvey.Of(table, settings)

    /// Reads a seismic file through once, and writes the header of every trace to a CSV file.
    let seismic (run: Run) (headersPath: string) (file: SeismicFile) : SeismicSurvey =
        Run.withWork run (fun work -> SeismicSurvey.Of(file, headersPath, work))
