namespace Avo

open Avo.Formats

/// Columns of equal length, as a LAS file or a table has them.
type Table = Avo.Formats.Table

/// Reading and writing tables.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Table =
    /// Reads a LAS file, a table or a workbook, with its decimal mark or sheet given.
    let readWith (options: TableSettings) (path: string) : Table = Table.Read(path, options)

    /// Reads a LAS file, a table or a workbook; the content tells which.
    let read (path: string) : Table = Table.Read path

    /// The numbers of a column, in the file's unit, with NaN for nulls.
    let column (name: string) (table: Table) : float[] = Seq.toArray table[name].Values

    /// A table of named columns of numbers. A name may end in its unit, as "VP (m/s)" does.
    let ofColumns (named: (string * #seq<float>) list) : Table =
        Table("table", [ for name, values in named -> Column(name, Seq.toArray values) ])

    /// A table of text, from its heading and then its rows.
    let ofRows (rows: string list list) : Table =
        Table("table", [ for cells in List.transpose rows -> Column(cells.Head, List.toArray cells.Tail) ])

    /// Writes CSV with the headings as they were read, and the units in PATH.units, where Table.read finds them.
    let saveWithUnitsBeside (path: string) (table: Table) : unit = Csv.WriteWithUnitsBeside(path, table)

    /// Writes LAS 2.0 if the path ends in .las, and otherwise comma-separated text. Units are written too,
    /// and the numbers read back exactly.
    let save (path: string) (table: Table) : unit =
        if path.EndsWith(".las", System.StringComparison.OrdinalIgnoreCase) then
            LasWriter.Write(path, table)
        else
            Csv.Write(path, table)
