namespace Avo

open System
open System.Diagnostics
open System.IO
open SkiaSharp

/// One set of axes in a figure.
[<NoEquality; NoComparison>]
type Panel =
    {
        /// The width of the panel in pixels.
        Width: int
        /// The height of the panel in pixels.
        Height: int
        /// Draws on a fresh ScottPlot plot.
        Draw: ScottPlot.Plot -> unit
    }

/// Rows of panels under a title. Nothing is drawn until it is saved.
[<NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Figure =
    {
        /// The line above the panels.
        Title: string
        /// The panels, row by row.
        Rows: Panel list list
    }

    member private this.Text =
        $"""Figure "{this.Title}" with {Avo.Core.Wording.Counted(List.sumBy List.length this.Rows, "panel")}"""
    override this.ToString() = this.Text

module internal Render =
    [<Literal>]
    let NoFont =
        "No font is installed, so a figure would have no text. Install one: fonts-dejavu-core on Debian or Ubuntu, dejavu-sans-fonts on Fedora, font-dejavu on Alpine."

    /// A system font, if there is any; by choice one with Greek letters.
    let font: Lazy<string option> =
        lazy
            (let installed = List.ofSeq SKFontManager.Default.FontFamilies |> List.filter (fun name -> name <> "")
             let liked = [ "DejaVu Sans"; "Segoe UI"; "Helvetica Neue"; "Arial"; "Liberation Sans"; "Noto Sans" ]
             let candidates = List.filter (fun name -> List.contains name installed) liked @ installed
             let has (letters: string) (name: string) = SKTypeface.FromFamilyName(name).ContainsGlyphs letters
             List.tryFind (has "Az09δαμ°±") candidates
             |> Option.orElseWith (fun () -> List.tryFind (has "Az09") candidates))

    let private titleHeight (figure: Figure) : int = if figure.Title = "" then 0 else 36
    let private rowHeight (row: Panel list) : int = row |> List.map _.Height |> List.fold max 0

    let private size (figure: Figure) : int * int =
        figure.Rows |> List.map (List.sumBy _.Width) |> List.fold max 1,
        titleHeight figure + max 1 (List.sumBy rowHeight figure.Rows)

    /// An empty plot in our style.
    let freshPlot () : ScottPlot.Plot =
        // Every label takes the default font when it is made, those of colour bars too.
        font.Value |> Option.iter (fun family -> ScottPlot.Fonts.Default <- family)
        let plot = new ScottPlot.Plot()
        plot.RenderManager.ClearCanvasBeforeEachRender <- false
        plot.Grid.MajorLineColor <- ScottPlot.Color.FromHex "#ececec"
        plot.Legend.ShadowColor <- ScottPlot.Colors.Transparent
        plot.Legend.BackgroundColor <- ScottPlot.Colors.White.WithAlpha 0.85

        for label in [ plot.Axes.Left.Label; plot.Axes.Bottom.Label; plot.Axes.Title.Label ] do
            label.Bold <- false
            label.FontSize <- 14.f

        plot

    /// A title as two lines, parted at the space nearest to its middle.
    let private halves (title: string) : string list =
        match
            [ for i, letter in Seq.indexed title do
                  if letter = ' ' then i ]
        with
        | [] -> [ title ]
        | spaces ->
            let cut = spaces |> List.minBy (fun i -> abs (2 * i - title.Length))
            [ title[.. cut - 1]; title[cut + 1 ..] ]

    /// A panel's title over the middle of its axes, moved, broken or shrunk as far as it must be to fit the panel.
    let private drawTitle (family: string) (canvas: SKCanvas) (width: int) (axes: ScottPlot.PixelRect) (title: string) =
        use face = new SKFont(SKTypeface.FromFamilyName family, 14.f)
        use ink = new SKPaint(Color = SKColors.Black, IsAntialias = true)
        let room = float32 width - 8.f
        let lines = if face.MeasureText title > room then halves title else [ title ]
        let widest () = List.max [ for line in lines -> face.MeasureText line ]
        face.Size <- min (if lines.Length > 1 then 12.f else 14.f) (face.Size * room / max 1.f (widest ()))
        let half = widest () / 2.f + 4.f
        let middle = max half (min axes.HorizontalCenter (float32 width - half))

        for i, line in List.indexed (List.rev lines) do
            canvas.DrawText(line, middle, axes.Top - 8.f - 13.f * float32 i, SKTextAlign.Center, face, ink)

    /// ScottPlot renders a new plot twice, to settle its layout. Painting only the second time halves the work, and
    /// leaves an SVG with one copy of everything.
    let private paintOnce (canvas: SKCanvas) (panel: Panel) (plot: ScottPlot.Plot) : unit =
        let manager = plot.RenderManager

        for i, action in List.indexed (List.ofSeq manager.RenderActions) do
            if action.GetType().Name.StartsWith("Render", StringComparison.Ordinal) then
                manager.RenderActions[i] <-
                    { new ScottPlot.IRenderAction with
                        member _.Render pack = if manager.RenderCount > 0 then action.Render pack }

        while manager.RenderCount < 2 do
            plot.Render(canvas, panel.Width, panel.Height)

    let private drawPanel (family: string) (canvas: SKCanvas) (left: int) (top: int) (panel: Panel) : unit =
        use plot = freshPlot ()
        panel.Draw plot
        plot.Font.Set family |> ignore<SKTypeface>

        // ScottPlot keeps room for the title, but would cut it off at the panel's edges.
        let title = Avo.Core.Wording.Printable(plot.Axes.Title.Label.Text).Replace('\n', ' ')
        if title <> "" then plot.Axes.Title.Label.Text <- " "

        canvas.Save() |> ignore<int>
        canvas.Translate(float32 left, float32 top)
        paintOnce canvas panel plot
        if title <> "" then
            drawTitle family canvas panel.Width plot.LastRender.DataRect title
        canvas.Restore()

    let private draw (canvas: SKCanvas) (figure: Figure) : unit =
        let family = font.Value |> Option.defaultWith (fun () -> refuse NoFont)
        let width, _ = size figure
        canvas.Clear SKColors.White
        use face = new SKFont(SKTypeface.FromFamilyName family, 17.f)
        use ink = new SKPaint(Color = SKColors.Black, IsAntialias = true)
        let title = Avo.Core.Wording.Printable figure.Title
        face.Size <- face.Size * min 1.f (float32 (width - 20) / max 1.f (face.MeasureText title))
        canvas.DrawText(title, float32 width / 2.f, 26.f, SKTextAlign.Center, face, ink)
        let tops = figure.Rows |> List.scan (fun top row -> top + rowHeight row) (titleHeight figure)

        for row, top in Seq.zip figure.Rows tops do
            for panel, left in Seq.zip row (row |> List.scan (fun left panel -> left + panel.Width) 0) do
                drawPanel family canvas left top panel

    let png (figure: Figure) (stream: Stream) : unit =
        let width, height = size figure
        use surface = SKSurface.Create(SKImageInfo(width, height))
        draw surface.Canvas figure
        use pixels = surface.PeekPixels()

        // The default tries five filters on every row, and compresses harder for little gain.
        use data = pixels.Encode(SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 3))
        data.SaveTo stream

    let svg (figure: Figure) (stream: Stream) : unit =
        let width, height = size figure
        use canvas = SKSvgCanvas.Create(SKRect(0.f, 0.f, float32 width, float32 height), stream)
        draw canvas figure

/// Opens pictures in the system's viewer.
module internal Viewer =
    let private isSet (variable: string) : bool =
        not (String.IsNullOrEmpty(Environment.GetEnvironmentVariable variable))

    let private hasDisplay () : bool =
        if OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() then
            not (isSet "SSH_CONNECTION" || isSet "CI")
        else
            isSet "DISPLAY" || isSet "WAYLAND_DISPLAY"

    /// Whether a viewer was started.
    let tryOpen (path: string) : bool =
        try
            if hasDisplay () then
                use _viewer = Process.Start(ProcessStartInfo(path, UseShellExecute = true))
                true
            else
                false
        with :? ComponentModel.Win32Exception ->
            false

/// Adds arranging and saving to Plot.
[<AutoOpen>]
module Figures =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Whether the system has a font, without which no figure is drawn.
        let canDraw () : bool = Render.font.Value.IsSome

        /// The figure under another title.
        let titled (title: string) (figure: Figure) : Figure = { figure with Title = title }

        // The panels of a figure may land in different rows, so each carries the figure's title before its own.
        let private panels (figure: Figure) : Panel list =
            let withTitle (panel: Panel) =
                let draw (plot: ScottPlot.Plot) =
                    panel.Draw plot
                    plot.Title(
                        [ figure.Title; plot.Axes.Title.Label.Text ] |> List.filter ((<>) "") |> String.concat ": "
                    )

                if figure.Title = "" then panel else { panel with Draw = draw }

            figure.Rows |> List.concat |> List.map withTitle

        /// The panels of figures side by side, so many to a row, each with its own scales and its figure's title.
        let grid (perRow: int) (title: string) (figures: Figure seq) : Figure =
            if perRow < 1 then
                refuse $"A row needs at least one panel, not {perRow}."

            { Title = title
              Rows = figures |> Seq.collect panels |> List.ofSeq |> List.chunkBySize perRow }

        /// Writes the figure as PNG or SVG, as the path's ending says.
        let save (path: string) (figure: Figure) : unit =
            match Path.GetExtension(path).ToLowerInvariant() with
            | ".png" -> Avo.Formats.Files.Write(path, Render.png figure)
            | ".svg" -> Avo.Formats.Files.Write(path, Render.svg figure)
            | _ -> refuse $"A figure is saved as .png or .svg, and {path} ends in neither."

        /// Opens the figure in the system's viewer, from a temporary PNG. Where there is no display, prints its path.
        let show (figure: Figure) : unit =
            let path = Path.Combine(Directory.CreateTempSubdirectory("avo-").FullName, "figure.png")
            save path figure
            printfn
                $"""{if Viewer.tryOpen path then "Opening" else "No viewer could be opened. The figure is in"} {path}"""

    type Output with
        /// Writes a figure. With no font installed it says so, and the task's other results are still written.
        member output.Figure(name: string, figure: Figure) : unit =
            if output.IsKept && Plot.canDraw () then
                Plot.save (output.File name) figure
            elif output.IsKept then
                eprintfn $"{name} was not drawn. {Render.NoFont}"
