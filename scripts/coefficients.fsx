// Exact coefficients for a table of interfaces and angles
#load "avo.fsx"

open Avo

let usage =
    """
coefficients TABLE
  TABLE               columns vp1, vs1, rho1, vp2, vs2, rho2 and angle_deg; vs = 0 for a fluid
                      or rho1, c1_11 … c1_66, rho2, c2_11 … c2_66 (GPa), angle_deg and azimuth_deg"""

Cli.run usage fsi.CommandLineArgs (fun args out ->
    let results = args.Table args.Files.Head |> CoefficientTable.compute
    printfn $"{results}"
    out.Table("coefficients.csv", results)
    out.Summary {| rows = results.Rows; notes = results.Notes |})
