namespace Avo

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

    let private drawPanel (family: string) (canvas: SKCanvas) (left: int) (top: int) (panel: Panel) : unit =
        use plot = new ScottPlot.Plot()
        plot.RenderManager.ClearCanvasBeforeEachRender <- false
        plot.Grid.MajorLineColor <- ScottPlot.Color.FromHex "#ececec"
        plot.Legend.ShadowColor <- ScottPlot.Colors.Transparent
        plot.Legend.BackgroundColor <- ScottPlot.Colors.White.WithAlpha 0.85

        for label in [ plot.Axes.Left.Label; plot.Axes.Bottom.Label; plot.Axes.Title.Label ] do
            label.Bold <- false
            label.FontSize <- 14.f

        panel.Draw plot
        plot.Font.Set family |> ignore<SKTypeface>
        canvas.Save() |> ignore<int>
        canvas.Translate(float32 left, float32 top)
        plot.Render(canvas, panel.Width, panel.Height)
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
        use image = surface.Snapshot()
        use data = image.Encode(SKEncodedImageFormat.Png, 100)
        data.SaveTo stream

    let svg (figure: Figure) (stream: Stream) : unit =
        let width, height = size figure
        use canvas = SKSvgCanvas.Create(SKRect(0.f, 0.f, float32 width, float32 height), stream)
        draw canvas figure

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

        // A figure that is one panel keeps its title, as that of the panel.
        let private panels (figure: Figure) : Panel list list =
            match figure.Rows with
            | [ [ panel ] ] when figure.Title <> "" ->
                let draw (plot: ScottPlot.Plot) =
                    panel.Draw plot
                    plot.Title(Avo.Core.Wording.Printable figure.Title)

                [ [ { panel with Draw = draw } ] ]
            | rows -> rows

        /// Figures side by side, so many to a row.
        let grid (perRow: int) (title: string) (figures: Figure seq) : Figure =
            { Title = title
              Rows = figures |> Seq.collect (panels >> List.concat) |> List.ofSeq |> List.chunkBySize perRow }

        /// Writes the figure as PNG or SVG, as the path's ending says.
        let save (path: string) (figure: Figure) : unit =
            match Path.GetExtension(path).ToLowerInvariant() with
            | ".png" -> Avo.Formats.Files.Write(path, Render.png figure)
            | ".svg" -> Avo.Formats.Files.Write(path, Render.svg figure)
            | _ -> refuse $"A figure is saved as .png or .svg, and {path} ends in neither."

    type Output with
        /// Writes a figure. With no font installed it says so, and the task's other results are still written.
        member output.Figure(name: string, figure: Figure) : unit =
            if output.IsKept && Plot.canDraw () then
                Plot.save (output.File name) figure
            elif output.IsKept then
                eprintfn $"{name} was not drawn. {Render.NoFont}"
