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
    let all = Walkaway.ofTable (Table.readWith args.TableOptions args.Files.Head)
    let picks = Option.foldBack Walkaway.only (args.Enumerated<VspWave> "waves") all
    let fast = args.Choice("axis", [ "slow", false; "fast", true ]) |> Option.toNullable
    let exact = Walkaway.fitExact (WalkawayOptions(VsVp = Option.toNullable (args.Number "vs-vp"), FastAxis = fast)) picks
    let linear = Walkaway.fitLinear WalkawayModel.General (WalkawayOptions(FastAxis = (exact.Best.Epsilon.Value < 0.))) picks
    let givenA11 = args.Number "a11" |> Option.map linear.AxisGiven
    printfn $"{picks}\n\nLinear: {linear}\n\nExact: {exact}"
    givenA11 |> Option.iter (printfn "\nLinear with A11 known: %O")

    let angles (axis: Avo.Core.Inversion.SymmetryAxis) =
        {| polar_deg = axis.Polar.Value
           azimuth_deg = axis.Azimuth.Value
           tilt_deg = axis.Tilt |}

    out.Summary
        {| picks = picks.Picks.Count
           lines = picks.Lines.Count
           linear =
            {| angles linear.Axis with
                polar_sd_deg = linear.Axis.Polar.Sd
                reference_vp = linear.ReferenceVelocity
                moduli = Estimate.values linear.Moduli
                moduli_sd = Estimate.sds linear.Moduli
                rank = linear.Rank
                with_known_a11 = Option.map angles givenA11 |}
           exact =
            {| angles exact.Best.Axis with
                vp = exact.Best.Vp.Value
                epsilon = exact.Best.Epsilon.Value
                delta = exact.Best.Delta.Value
                vs_vp = exact.Best.VsVp.Value
                sd = Estimate.sds exact.Best.Estimate
                second_solutions = [ for rival in exact.Rivals -> Estimate.values rival.Estimate ] |}
           notes = Seq.concat [ picks.Notes; linear.Notes; exact.Notes ] |}

    out.Table("picks-used.csv", Walkaway.toTable picks)
    out.Figure("walkaway.png", Plot.walkaway picks [ "linear", linear.Moduli; "exact", exact.Estimate ]))
