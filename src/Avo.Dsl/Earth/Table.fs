namespace Avo

open Avo.Formats

/// Columns of equal length, as a LAS file or a table has them.
type Table = Avo.Formats.Table

/// The character that parts a number from its fraction: Detect, Point or Comma.
type DecimalMark = Avo.Formats.DecimalMark

/// Reading and writing tables.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Table =
    /// Reads a LAS file or a table whose decimal mark is known.
    let readWith (mark: DecimalMark) (path: string) : Table = Table.Read(path, TableOptions(DecimalMark = mark))

    /// Reads a LAS file or a table; the content tells which.
    let read (path: string) : Table = readWith DecimalMark.Detect path

    /// The numbers of a column, in the file's unit, with NaN for nulls.
    let column (name: string) (table: Table) : float[] = Seq.toArray table[name].Values

    /// A table of named columns of numbers.
    let ofColumns (named: (string * #seq<float>) list) : Table =
        Table("table", [ for name, values in named -> Column(name, Seq.toArray values) ])

    /// A table of text, from its heading and then its rows.
    let ofRows (rows: string list list) : Table =
        Table("table", [ for cells in List.transpose rows -> Column(cells.Head, List.toArray cells.Tail) ])

    /// Writes comma-separated text whose numbers read back exactly.
    let save (path: string) (table: Table) : unit = Csv.Write(path, table)
