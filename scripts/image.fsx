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

Cli.run (usage + Cli.LineUsage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    use file = Seismic.openWith args.SeismicOptions args.Files.Head
    let asked, line, given = args.Pairs "ava", args.Line file, args.Text "picks"
    let optional (name: string) = Option.toNullable (args.Number name)
    printfn $"{line}"

    let horizons, stack =
        match given with
        | Some path -> Horizons.ofTable line (Table.readWith args.TableOptions path), None
        | None ->
            let sections = Crs.search args.Run args.CrsSearch line
            let picked = Horizons.pick (PickingOptions(Coverage = args.Number("coverage", Horizons.defaults.Coverage))) sections
            out.Table("picks.csv", Horizons.toTable picked)
            picked, Some(Crs.preview args.Run sections)

    let knots = args.Number "knots" |> Option.map (fun _ -> args.Integer("knots", 0)) |> Option.toNullable
    let found = VelocityModel.strip args.Run (LayerOptions(Gradients = not (args.Has "constant"), Knots = knots)) horizons
    let earth, middle = VelocityModel.toModel found, line.X[line.Count / 2]
    printfn $"\n{horizons}\n\n{found}"
    if given.IsSome then
        Option.iter out.Fail (Option.ofObj found.Failure)
    out.Table("layers.csv", VelocityModel.toTable found)
    out.Table("interfaces.csv", VelocityModel.interfacesAt (Seq.map ((*) 1.<m>) line.X) found)
    Model.save (out.File "model.json") earth

    let grid =
        MigrationOptions(Dz = optional "dz", Depth = optional "depth", Aperture = optional "migration-aperture", Weighted = args.Has "weights", Gathers = [| middle |])
    let image = Migration.run args.Run grid earth line
    Migration.save (out.File "image.sgy") [ image.Section ]
    Migration.save (out.File "image-gathers.sgy") image.Gathers

    let picker, middles = Ava.picker found, [ for i, layer in Seq.indexed found.Layers -> i + 1, round ((layer.LitFrom + layer.LitTo) / 2.) ]
    let curves =
        [ for reflector, x in defaultArg asked middles do
              try
                  Ava.at reflector (x * 1.<m>) picker
              with :? AvoException as error ->
                  if asked.IsSome then out.Fail error.Message else Cli.printNotes [ error.Message ] ]
    out.Table("ava.csv", Ava.toTable curves)
    printfn $"\n{image}"
    List.iter (printfn "%O") curves

    out.Summary
        {| horizons = horizons.Picks.Count
           layers = found.Layers.Count
           datum_m = line.Datum
           dz_m = image.Dz
           unfocused_s = found.Estimate.Misfit
           stopped = found.Failure
           notes = Seq.concat [ file.Notes; line.Notes; horizons.Notes; found.Notes ] |}

    let figures = [ Plot.horizons stack horizons; Plot.model earth; Plot.depthImage (Some earth) image; Plot.imageGather image.Gathers[0] ]
    out.Figure("image.png", Plot.grid 2 "" figures)
    out.Figure("ava.png", Plot.ava curves))
