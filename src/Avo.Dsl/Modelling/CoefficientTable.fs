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

    let private anisotropic (table: Table) : Column list =
        let sides = [| for side in 1..2 -> InterfaceTable.Stiffnesses(table, side) |]
        let angles, azimuths = InterfaceTable.Angles table, InterfaceTable.Azimuths table

        let medium (side: int) (row: int) =
            let struct (stiffness, rho) = sides[side - 1][row]

            try
                Medium(stiffness, rho)
            with :? AvoException as error ->
                refuse $"Rock {side}: {error.Message}"

        let all = eachRow table (fun row -> Scattering.AtAngle(medium 1 row, medium 2 row, angles[row], azimuths[row]))
        let modes = [ "p", P; "s1", S1; "s2", S2 ]

        [ yield! parts "rpp" [| for s in all -> s.Coefficient PP |]
          yield! parts "tpp" [| for s in all -> s.Coefficient TransmittedPP |]
          for name, mode in modes -> Column($"e_r{name}", eachRow table (fun row -> all[row].ReflectedEnergy(P, mode)))
          for name, mode in modes ->
              Column($"e_t{name}", eachRow table (fun row -> all[row].TransmittedEnergy(P, mode))) ]

    /// The table's own columns, then the results. Its rocks are given by velocities or by stiffnesses.
    let compute (table: Table) : Table =
        let results = if InterfaceTable.HasStiffness table then anisotropic table else isotropic table
        let stale = results |> List.choose (fun column -> Option.ofObj (table.Find column.Name))
        Table(table.Source, [ yield! Seq.except stale table.Columns; yield! results ], Notes = table.Notes)
