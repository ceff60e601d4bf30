// Local anisotropy and the tilt of its axis, from the slowness and polarization picks of a walkaway VSP
#load "avo.fsx"

open Avo

let usage =
    """
walkaway PICKS [--vs-vp RATIO]
  PICKS               a table of offset_m, p3_s_per_m, g1 and g3; and azimuth_deg, wave and g2 if you have them
  --vs-vp RATIO       along the axis, for the exact fit; default: estimated. The linear fit keeps the thesis's 1/√3
  --axis slow|fast    whether qP is slowest or fastest along the axis; default: slow, unless the picks show otherwise
  --waves direct|reflected
                      use only these picks
  --a11 M2_PER_S2     A11 if it is known, for one more estimate of the tilt"""

Cli.run usage fsi.CommandLineArgs (fun args out ->
    let all = Walkaway.ofTable (args.Table args.Files.Head)
    let picks = Option.foldBack Walkaway.only (args.Enumerated<VspWave> "waves") all
    let known = walkawayFit { vsVp (args.Number "vs-vp"); fastAxis (args.Choice("axis", [ "slow", false; "fast", true ])) }
    let exact = Walkaway.fitExact known picks
    let linear = Walkaway.fitLinear WalkawayModel.General (walkawayFit { fastAxis (exact.Best.Epsilon.Value < 0.) }) picks
    let givenA11 = args.Quantity("a11", 1.<m^2/s^2>) |> Option.map (fun a11 -> LinearWalkawayFit.axisGiven a11 linear)
    printfn $"{picks}\n\nLinear: {linear}\n\nExact: {exact}"
    givenA11 |> Option.iter (printfn "\nLinear with A11 known: %O")

    if (Walkaway.lines picks).Length = 1 then
        out.Check "With one line the axis is taken to lie under it, and a slow axis is hardly told from a fast one 90° away."
    if exact.Rivals.Length > 0 then
        out.Check "Another rock fits nearly as well: see second_solutions in summary.json."
    out.Check "The linear fit's sd leaves out the error of linearizing. Prefer the exact fit."

    let angles (axis: SymmetryAxis) =
        {| polar_deg = (SymmetryAxis.polar axis).Value
           azimuth_deg = (SymmetryAxis.azimuth axis).Value
           tilt_deg = SymmetryAxis.tilt axis |}

    out.Summary
        {| picks = picks.Picks.Count
           lines = (Walkaway.lines picks).Length
           linear =
            {| angles linear.Axis with
                polar_sd_deg = (SymmetryAxis.polar linear.Axis).Sd
                reference_vp = LinearWalkawayFit.referenceVelocity linear
                moduli = Estimate.values linear.Moduli
                moduli_sd = Estimate.sds linear.Moduli
                rank = linear.Rank
                with_known_a11 = Option.map angles givenA11 |}
           exact =
            {| angles exact.Best.Axis with
                vp = (TiSolution.vp exact.Best).Value
                epsilon = exact.Best.Epsilon.Value
                delta = exact.Best.Delta.Value
                vs_vp = exact.Best.VsVp.Value
                sd = Estimate.sds exact.Best.Estimate
                second_solutions = [ for rival in exact.Rivals -> Estimate.values rival.Estimate ] |}
           notes = Seq.concat [ picks.Notes; linear.Notes; exact.Notes ] |}

    out.Table("picks-used.csv", Walkaway.toTable picks)
    out.Figure("walkaway.png", Plot.walkaway picks [ "linear", linear.Moduli; "exact", exact.Estimate ]))
