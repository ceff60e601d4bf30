namespace Avo

/// Adds facies and confusion matrices to Plot.
[<AutoOpen>]
module FaciesPlots =
    /// More points than this in one cloud only hide the others.
    [<Literal>]
    let private MostPoints = 800

    /// Calibration is shown in this many ranges of probability.
    [<Literal>]
    let private Ranges = 10

    /// A range with fewer cases than this says too little of calibration to be drawn.
    [<Literal>]
    let private FewestCases = 20

    let private thinned (facies: Facies) : Rock[] =
        let rocks = Facies.rocks facies
        let count = min MostPoints rocks.Length
        Array.init count (fun i -> rocks[int (int64 i * int64 rocks.Length / int64 count)])

    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// The rocks of each facies: vp/vs against impedance, and density against vp.
        let facies (facies: Facies list) : Figure =
            let clouds (x: string) (y: string) (point: Rock -> float * float) =
                PlainFigures.scatter x y [ for one in facies -> one.Name, Array.map point (thinned one) ]

            [ clouds "P impedance (10⁶ kg/(m² s))" "vp/vs" (fun rock ->
                  float (Rock.impedance rock) / 1e6, Rock.vpVs rock)
              clouds "vp (m/s)" "Density (kg/m³)" (fun rock -> float rock.Vp, float rock.Rho) ]
            |> Plot.grid 2 ""

        /// Shuey's intercept and gradient, without noise, of interfaces between a cap rock and each facies.
        let faciesUnder (cap: Facies) (facies: Facies list) : Figure =
            let random = RandomSource 0L
            let draw (one: Facies) = Attributes.interceptAndGradient (Facies.drawUnder random cap one)
            Plot.crossplot [ for one in facies -> one.Name, Array.init MostPoints (fun _ -> draw one) ]

        /// The share of the cases of each true facies that were taken for each facies, and for none.
        let confusion (confusion: Confusion) : Figure =
            // Rows are drawn upwards.
            let truths = confusion.Names |> Seq.rev |> Seq.toArray
            let calls = [| yield! confusion.Names; "none" |]
            let rows, columns = Array.init truths.Length float, Array.init calls.Length float

            let percent (row: int) (column: int) =
                if column = truths.Length then
                    100. * Confusion.unfitted truths[row] confusion
                else
                    100. * Confusion.share truths[row] calls[column] confusion

            let cells = Array2D.init truths.Length calls.Length percent

            Draw.panel (260 + 90 * calls.Length) (230 + 70 * truths.Length) "Taken for" "True facies" (fun plot ->
                let write (row: int) (column: int) (value: float) =
                    Draw.text ScottPlot.Colors.Black $"%.1f{value}" (float column, float row) plot

                Draw.image Palette.pale.Value (0., 100.) "Share of the row (%)" columns rows cells plot
                Array2D.iteri write cells
                plot.Axes.Bottom.SetTicks(columns, Array.map Avo.Core.Wording.Printable calls)
                plot.Axes.Left.SetTicks(rows, Array.map Avo.Core.Wording.Printable truths))
            |> Draw.single ""

        /// How often a facies was the true one, against the probability that it was given.
        let calibration (confusion: Confusion) : Figure =
            let points =
                List.init Ranges (fun i -> confusion.Calibration(float i / float Ranges, float (i + 1) / float Ranges))
                |> List.filter (fun range -> range.Cases >= FewestCases)
                |> List.map (fun range -> 100. * range.Given, 100. * range.True)

            Draw.panel 480 440 "Probability given (%)" "Share that was true (%)" (fun plot ->
                Draw.thin Draw.grey "" [ 0., 0.; 100., 100. ] plot
                Draw.dots (Draw.colour 0) "" points plot)
            |> Draw.single ""
