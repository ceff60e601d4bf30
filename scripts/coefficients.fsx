// Exact coefficients for a table of interfaces and angles
#load "avo.fsx"

open Avo

let usage = """
coefficients TABLE
  TABLE               columns vp1, vs1, rho1, vp2, vs2, rho2 and angle_deg; vs = 0 for a fluid"""

Cli.run usage fsi.CommandLineArgs (fun args out ->
    let results = Table.readWith args.DecimalMark args.Files.Head |> CoefficientTable.compute
    printfn $"{results}"
    out.Table("coefficients.csv", results)
    out.Summary {| rows = results.Rows; notes = results.Notes |})
