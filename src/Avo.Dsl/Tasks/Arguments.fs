namespace Avo

open System
open System.ComponentModel
open System.Globalization
open System.Text.RegularExpressions
open System.Threading
open Avo.Core

/// The files and options of a task, checked against its usage text.
[<Sealed>]
type Arguments internal (usage: string, words: string list, cancellation: CancellationToken) =
    let synopsis = usage.Trim().Split('\n')[0]
    let misuse (message: string) : 'T =
        refuse $"{message}\nUsage: {synopsis}\nAdd \"help\" after the task's name for more."

    // In the usage, "--name VALUE" takes a value and a bare "--name" is a flag.
    let takesValue =
        Regex.Matches(usage, @"--([a-z][a-z0-9-]*)( [A-Z]| [a-z-]+\|)?")
        |> Seq.groupBy _.Groups[1].Value
        |> Seq.map (fun (name, uses) -> name, uses |> Seq.exists _.Groups[2].Success)
        |> Map.ofSeq

    let rec parse (files: string list) (options: Map<string, string>) (rest: string list) =
        match rest with
        | [] -> List.rev files, options
        | "--" :: more -> parse files options more
        | word :: more when word.StartsWith("--", StringComparison.Ordinal) ->
            let parts = word[2..].Split('=', 2)
            let name = parts[0]
            if options.ContainsKey name then
                misuse $"--{name} is given twice."

            match takesValue.TryFind name, List.ofArray parts[1..] @ more with
            | None, _ ->
                match Wording.Nearest(name, takesValue.Keys) with
                | null -> misuse $"There is no option {Wording.Quoted word}."
                | meant -> misuse $"There is no option {Wording.Quoted word}. Did you mean --{meant}?"
            | Some false, _ when parts.Length = 1 -> parse files (options.Add(name, "")) more
            | Some false, _ -> misuse $"--{name} takes no value."
            | Some true, value :: others when not (value.StartsWith("--", StringComparison.Ordinal)) ->
                parse files (options.Add(name, value)) others
            | Some true, _ -> misuse $"--{name} needs a value."
        | file :: more -> parse (file :: files) options more

    let files, options = parse [] Map.empty words
    let slots =
        synopsis.Split(' ')
        |> Array.skip 1
        |> Array.takeWhile (fun word -> Regex.IsMatch(word, @"^\[?[A-Z]+\]?$"))

    do
        if files.Length > slots.Length then
            misuse $"{Wording.Quoted files[slots.Length]} is one argument too many."

        if files.Length < slots.Length && not (slots[files.Length].StartsWith '[') then
            misuse $"{slots[files.Length]} is missing."

    let toNumber (name: string) (text: string) =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when Double.IsFinite value -> value
        | _ -> refuse $"--{name} is {Wording.Quoted text}, but must be a number with a decimal point and no unit."

    /// The arguments that are not options, in order.
    member _.Files: string list = files

    member internal _.Everything: string list = files @ List.ofSeq options.Values

    /// Whether an option was given.
    member _.Has(name: string) : bool = options.ContainsKey name

    /// The text of an option.
    member _.Text(name: string) : string option = options.TryFind name

    /// The number of an option.
    member this.Number(name: string) : float option = this.Text name |> Option.map (toNumber name)

    /// The number of an option, or its default.
    member this.Number(name: string, otherwise: float) : float = defaultArg (this.Number name) otherwise

    /// The number of an option, in metres.
    member this.Length(name: string) : float<m> option = this.Number name |> Option.map ((*) 1.<m>)

    /// The number of an option, in the unit that it is written in: args.Quantity("ricker", 1.<Hz>).
    member this.Quantity(name: string, unit: float<'U>) : float<'U> option = this.Number name |> Option.map ((*) unit)

    /// The ends of an option written A:B, in the unit that they are written in: args.Span("angles", 1.<deg>).
    member this.Span(name: string, unit: float<'U>) : (float<'U> * float<'U>) option =
        this.Range name |> Option.map (fun (low, high) -> low * unit, high * unit)

    /// The whole number of an option.
    member this.Whole(name: string) : int option = if this.Has name then Some(this.Integer(name, 0)) else None

    /// The whole number of an option, or its default.
    member this.Integer(name: string, otherwise: int) : int =
        match this.Number(name, float otherwise) with
        | value when Double.IsInteger value && abs value <= float Int32.MaxValue -> int value
        | value -> refuse $"--{name} is {number value}, but must be a whole number."

    /// The two ends of an option written A:B.
    member this.Range(name: string) : (float * float) option =
        this.Text name
        |> Option.map (fun text ->
            match text.Split ':' |> Array.map (toNumber name) with
            | [| low; high |] when low < high -> low, high
            | _ -> refuse $"--{name} is {Wording.Quoted text}, but must be A:B, with A below B.")

    /// The numbers of an option written A,B,C.
    member this.Numbers(name: string) : float list option =
        this.Text name |> Option.map (fun text -> [ for part in text.Split ',' -> toNumber name part ])

    /// The pairs of an option written N:X,N:X, in which each N is a whole number.
    member this.Pairs(name: string) : (int * float) list option =
        let pair (text: string) =
            match text.Split ':' |> Array.map (toNumber name) with
            | [| index; value |] when Double.IsInteger index && abs index < 1e6 -> int index, value
            | _ -> refuse $"--{name} has {Wording.Quoted text}, but must be a list such as 2:4200,3:4600."

        this.Text name |> Option.map (fun text -> text.Split ',' |> Seq.map pair |> List.ofSeq)

    /// The meaning of an option that is one of some words.
    member this.Choice(name: string, choices: (string * 'T) list) : 'T option =
        this.Text name
        |> Option.map (fun text ->
            match
                choices
                |> List.tryFind (fun (word, _) ->
                    word.Replace("-", "").Equals(text.Replace("-", ""), StringComparison.OrdinalIgnoreCase))
            with
            | Some(_, meaning) -> meaning
            | None ->
                refuse
                    $"--{name} is {Wording.Quoted text}, but must be one of {Wording.Listed(List.map fst choices, 30)}.")

    /// The member of an enumeration that an option names, in any case, with or without hyphens.
    member this.Enumerated<'T when 'T: struct and 'T :> Enum and 'T: (new: unit -> 'T)>(name: string) : 'T option =
        let hyphenated (value: 'T) = Regex.Replace(string value, "(?<=.)[A-Z]", "-$0").ToLowerInvariant()
        this.Choice(name, [ for value in Enum.GetValues<'T>() -> hyphenated value, value ])

    /// The value of an option that must be given.
    member _.Required(name: string, read: string -> 'T option) : 'T =
        read name |> Option.defaultWith (fun () -> misuse $"--{name} is missing.")

    /// Where a task that can be resumed keeps its finished pieces.
    member val internal Pieces: Avo.Formats.CheckpointFolder option = None with get, set

    /// The folder that --out names.
    member internal this.Folder: string = defaultArg (this.Text "out") (IO.Path.Combine("out", synopsis.Split(' ')[0]))

    /// The run that --seed, --threads and Ctrl-C describe.
    member this.Run: Run =
        { Run.defaults with
            Seed = this.Integer("seed", Run.defaults.Seed)
            Backend = Backend.Threads(this.Integer("threads", Environment.ProcessorCount))
            Cancellation = cancellation
            Store =
                (match this.Pieces with
                 | Some pieces -> Some pieces
                 | None -> None) }

    /// What --decimal and --sheet say of a table.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    member this.TableOptions: TableSettings =
        TableSettings(
            DecimalMark = defaultArg (this.Enumerated<DecimalMark> "decimal") DecimalMark.Detect,
            Sheet = Option.toObj (this.Text "sheet")
        )

    /// What the options of Cli.SeismicUsage say of a seismic file.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    member this.SeismicOptions: SeismicSettings =
        SeismicSettings(
            Dt = Option.toNullable (this.Number "dt"),
            SampleFormat =
                defaultArg (this.Enumerated<Avo.Formats.SampleFormat> "sample-format") Avo.Formats.SampleFormat.Detect,
            Feet = Option.toNullable (this.Choice("length-unit", [ "m", false; "ft", true ])),
            AllowPartial = this.Has "allow-partial",
            Fields =
                [| for list in Option.toList (this.Text "fields") do
                       yield! Array.map Avo.Formats.HeaderField.Parse (list.Split ',') |]
        )

    /// A file's angle gathers, at the angles of --trace-angles if that is given.
    member this.AngleVolume(wave: Wave, file: SeismicFile) : AngleVolume =
        let angles = this.Numbers "trace-angles" |> Option.map (List.map ((*) 1.<deg>) >> radians)
        let range =
            this.Range "angles"
            |> Option.map (fun (a, b) -> struct (Units.toRadians (a * 1.<deg>), Units.toRadians (b * 1.<deg>)))
        AngleVolume(this.Gathers file, wave, Option.toObj angles, Range = Option.toNullable range)

    /// The curves and units that the options of Cli.WellUsage give.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    member this.WellOptions: WellSettings =
        let text (name: string) = Option.toObj (this.Text name)

        let kinds =
            [ "md", DepthKind.Measured
              "tvd", DepthKind.Vertical
              "tvdss", DepthKind.Subsea
              "elevation", DepthKind.Elevation ]

        WellSettings(
            Depth = text "depth-curve",
            Vp = text "vp",
            Vs = text "vs",
            Rho = text "rho",
            DepthUnit = text "depth-unit",
            VpUnit = text "vp-unit",
            VsUnit = text "vs-unit",
            RhoUnit = text "rho-unit",
            DepthIs = Option.toNullable (this.Choice("depth-is", kinds)),
            Kb = Option.toNullable (this.Number "kb"),
            Well = text "well",
            Table = this.TableOptions
        )

    /// How to read a well, as the options of Cli.WellUsage say.
    member this.WellSettings: WellSettings = this.WellOptions

    /// Reads a table, as --decimal and --sheet say.
    member this.Table(path: string) : Table = Table.readWith this.TableOptions path

    /// Reads a well, as the options of Cli.WellUsage say.
    member this.Well(path: string) : Well = Well.readWith this.WellOptions path

    /// Reads a well path, as the options of Cli.WellUsage say.
    member this.WellPath(path: string) : WellPath = WellPath.readWith this.WellOptions path

    /// Reads a checkshot, as the options of Cli.WellUsage say.
    member this.Checkshot(path: string) : Checkshot = Checkshot.readWith this.WellOptions path

    /// Reads formation tops, as the options of Cli.WellUsage say.
    member this.Tops(path: string) : Tops = Tops.readWith this.WellOptions path

    /// Reads a horizon, in the units of --unit and --map-unit if those are given.
    member this.Horizon(path: string) : HorizonMap =
        let text (name: string) = Option.toObj (this.Text name)
        Horizon.readWith
            (HorizonSettings(Unit = text "unit", MapUnit = text "map-unit", Table = this.TableOptions))
            path

    /// Reads stacking velocities, in the unit of --unit if that is given.
    member this.StackingVelocities(path: string) : StackingVelocities =
        Avo.Formats.VelocityReader.Read(path, Option.toObj (this.Text "unit"), this.TableOptions)

    /// Opens a seismic file, as the options of Cli.SeismicUsage say. Bind it with `use`.
    member this.Seismic(path: string) : SeismicFile = Seismic.openWith this.SeismicOptions path

    /// The gathers of a file by place, indexed with the run's progress and cancellation.
    member this.Gathers(file: SeismicFile) : GatherIndex =
        Run.withWork this.Run (fun work -> GatherIndex.ByPlace(file, work))

    /// The line in a file, as the options of Cli.LineUsage describe it.
    member this.Line(file: SeismicFile) : PrestackLine =
        let options = LineSettings(Spacing = nullable (this.Number "spacing"), Datum = nullable (this.Number "datum"))
        Prestack.lineWith this.Run options (this.Required("v0", this.Length) / 1.<s>) file

    /// The search that those options describe.
    member this.CrsSearch: CrsSearch =
        let usual = Crs.defaults

        { Aperture = this.Length "aperture"
          LongestOffset = this.Length "max-offset"
          Stretch = this.Number("stretch", usual.Stretch)
          Window = this.Number "window" |> Option.map ((*) 1.<s>)
          Steepest = this.Number("max-angle", float usual.Steepest) * 1.<deg>
          Velocities = this.Range "velocities" |> Option.map (fun (low, high) -> low * 1.<m / s>, high * 1.<m / s>)
          Threshold = this.Number("threshold", usual.Threshold)
          Dips = this.Integer("dips", usual.Dips)
          Smooth = not (this.Has "no-smoothing")
          Refinement = defaultArg (this.Enumerated<CrsRefinement> "search") usual.Refinement }
