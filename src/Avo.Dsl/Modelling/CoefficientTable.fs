namespace Avo

open System.Numerics
open Avo.Core.Elasticity
open Avo.Core.Reflectivity
open Avo.Formats

/// Exact coefficients for a table with one interface and angle in each row.
[<RequireQualifiedAccess>]
module CoefficientTable =
    let private parts (name: string) (values: Complex[]) : Column list =
        [ Column($"{name}_re", Array.map (fun (z: Complex) -> z.Real) values)
          Column($"{name}_im", Array.map (fun (z: Complex) -> z.Imaginary) values) ]

    let private eachRow (table: Table) (compute: int -> 'T) : 'T[] =
        Array.init table.Rows (fun row ->
            try
                compute row
            with :? AvoException as error ->
                refuse $"{table.Where row}: {error.Message}")

    let private isotropic (table: Table) : Column list =
        let rocks (side: int) : IsotropicRock[] = InterfaceTable.IsotropicRocks(table, side)
        let upper, lower, angles = rocks 1, rocks 2, InterfaceTable.Angles table

        [ for wave in [ PP; PS; TransmittedPP; TransmittedPS ] do
              yield!
                  eachRow table (fun row -> Coefficients.At(Exact, wave, upper[row], lower[row], angles[row]))
                  |> parts (wave.Symbol().ToLowerInvariant()) ]

    /// The table's own columns, then the results. It needs vp1, vs1, rho1, vp2, vs2, rho2 and angle_deg.
    let compute (table: Table) : Table =
        let results = isotropic table
        let stale = results |> List.choose (fun column -> Option.ofObj (table.Find column.Name))
        Table(table.Source, [ yield! Seq.except stale table.Columns; yield! results ], Notes = table.Notes)
