// From a raw 2-D line to horizons, a layered velocity model, a depth image and AVA curves
#load "avo.fsx"

open Avo

let usage =
    """
image LINE --v0 M_PER_S [--ava INTERFACE:X,…]
  LINE                prestack SEG-Y or SU, in any order
  --ava INTERFACE:X,… reflection points, such as 2:4200,3:4600; default: the middle of each interface
  --picks FILE        go on from an edited picks.csv, with no CRS search
  --coverage SHARE    of the line that a horizon must cover; default 0.3
  --constant          no gradients
  --knots N           of each interface; default: from the picks
  --weights           migrate with amplitude weights
  --dz M, --depth M, --migration-aperture M
                      default: from the data"""

/// The horizons, and the stack that they were picked on unless they were given.
let horizonsOf (args: Arguments) (out: Output) (settings: PickingSettings) (line: PrestackLine) =
    match args.Text "picks" with
    | Some path -> Horizons.ofTable line (args.Table path), None
    | None ->
        let sections = Crs.search args.Run args.CrsSearch line
        let picked = Horizons.pick settings sections
        out.Table("picks.csv", Horizons.toTable picked)
        picked, Some(Crs.preview args.Run sections)

/// The (interface, x) of each point that was asked for.
let pointsOf (args: Arguments) =
    let point (reflector: int, x: float) =
        if reflector < 1 then raise (AvoException $"--ava has interface {reflector}, but they count from 1.")
        reflector, x * 1.<m>

    args.Pairs "ava" |> Option.map (List.map point)

/// A curve at each point that was asked for, or else at the middle of each interface.
let curvesAt (asked: (int * float<m>) list option) (out: Output) (found: VelocityModel) =
    let middle (index: int) (layer: FoundLayer) =
        let first, last = FoundLayer.lit layer
        index + 1, round (float (first + last) / 2.) * 1.<m>

    let picker = Ava.picker found

    [ for reflector, x in defaultArg asked (List.mapi middle (VelocityModel.layers found)) do
          try
              Ava.at reflector x picker
          with
          | :? AvoException as error when asked.IsSome ->
              out.Fail error.Message
          | :? AvoException as error ->
              Cli.printNotes [ error.Message ]
              out.Check error.Message ]

Cli.run (usage + Cli.LineUsage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    let asked = pointsOf args
    let picks = picking { coverage (args.Number("coverage", Horizons.defaults.Coverage)) }
    let layers = stripping { gradients (not (args.Has "constant")); knots (args.Whole "knots") }
    Horizons.check picks
    VelocityModel.check layers

    use file = args.Seismic args.Files.Head
    let line = args.Line file
    let xs = Prestack.xs line
    printfn $"{line}"

    let grid =
        migration {
            depthStep (args.Length "dz")
            downTo (args.Length "depth")
            aperture (args.Length "migration-aperture")
            weighted (args.Has "weights")
            gathersAt [ xs[xs.Length / 2] ]
        }

    Migration.check grid line

    let horizons, stack = horizonsOf args out picks line
    let found = VelocityModel.strip args.Run layers horizons
    let earth = VelocityModel.toModel found
    printfn $"\n{horizons}\n\n{found}"
    VelocityModel.failure found |> Option.iter (if args.Has "picks" then out.Fail else out.Check)
    out.Check "Multiples are not recognised. If a horizon is one, delete it from picks.csv and give that with --picks."
    out.Check "Events in the image gather should be flat. If they curve, the velocities above them are wrong."
    out.Table("layers.csv", VelocityModel.toTable found)
    out.Table("interfaces.csv", VelocityModel.interfacesAt xs found)
    Model.save (out.File "model.json") earth

    let image = Migration.run args.Run grid earth line
    Migration.save (out.File "image.sgy") [ image.Section ]
    Migration.save (out.File "image-gathers.sgy") image.Gathers

    let curves = curvesAt asked out found
    out.Table("ava.csv", Ava.toTable curves)
    printfn $"\n{image}"
    List.iter (printfn "%O") curves

    out.Summary
        {| horizons = horizons.Picks.Length
           layers = found.Layers.Length
           datum_m = Prestack.datum line
           dz_m = DepthImage.step image
           unfocused_s = VelocityModel.misfit found
           stopped = VelocityModel.failure found
           notes = Seq.concat [ line.Notes; horizons.Notes; found.Notes ] |}

    let figures =
        [ Plot.horizons stack horizons
          Plot.model earth
          Plot.depthImage (Some earth) image
          Plot.imageGather image.Gathers[0] ]

    out.Figure("image.png", Plot.grid 2 "" figures)
    out.Figure("ava.png", Plot.ava curves))
