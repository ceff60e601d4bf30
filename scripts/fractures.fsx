// The direction of fractures, from PP amplitudes at several azimuths
#load "avo.fsx"

open Avo

let usage =
    """
fractures PICKS --k K
  PICKS               a table with angle_deg, azimuth_deg and rpp; optionally sd
  --k K               the mean vs over the mean vp of the two rocks
  --loss LOSS         default squared; huber or cauchy against wild picks
  --sd SD             the noise of every pick; default: from the table, or else the residuals"""

Cli.run usage fsi.CommandLineArgs (fun args out ->
    let k = args.Required("k", args.Number)
    let settings =
        inversion {
            waves [ PP ]
            vsVp k
            loss (defaultArg (args.Enumerated<Loss> "loss") Loss.Squared)
        }
    let picks =
        args.Table args.Files.Head
        |> Amplitudes.ofTable
        |> Option.foldBack Amplitudes.withSd (args.Number "sd")
        |> Inversion.picks settings
    let result = Azimuthal.direction settings picks
    let axis, weakness = FractureDirection.axis result, result.TangentialWeakness k
    printfn $"{picks}\n\n{result}"
    if axis.IsSome then
        printfn $"If a liquid fills them, their tangential weakness is {weakness}."
        out.Check "An axis 90° away fits as well. Only other knowledge of the fractures can choose between the two."
    else
        out.Check "These picks resolve no direction. Wider angles or more azimuths may."

    out.Summary
        {| resolved = axis.IsSome
           axis_azimuth_deg = axis |> Option.map _.Value
           other_axis_azimuth_deg = FractureDirection.otherAxis result
           anisotropic_gradient = result.Gradient.Value
           sd =
            {| axis_azimuth_deg = axis |> Option.map _.Sd
               anisotropic_gradient = result.Gradient.Sd |}
           tangential_weakness = axis |> Option.map (fun _ -> weakness.Value)
           chance_if_isotropic = result.ChanceIfIsotropic
           misfit = result.Estimate.Misfit
           notes = Seq.append picks.Notes ((string result).Split '\n') |}

    out.Figure("azimuths.png", Plot.azimuthal picks result))
