// What the scripts of all works share: where their tables and figures go.
#load "../avo.fsx"

open Avo

type Paper(work: string, run: Run, quick: bool, out: Output) =
    let tables = ResizeArray<string>()

    member _.Run: Run = run
    member _.Quick: bool = quick
    member _.Tables: string list = List.ofSeq tables

    /// Prints a table and writes it as CSV. The first row is the heading.
    member _.Table(name: string, title: string, rows: string list list) : unit =
        printfn $"\n{work}: {title}"
        Cli.printTable rows
        tables.Add $"{work}-{name}.csv"
        out.Table($"{work}-{name}.csv", Table.ofRows rows)

    member _.Figure(name: string, figure: Figure) : unit = out.Figure($"{work}-{name}.png", figure)

/// An interface from (vp, vs, density) above and below, in SI.
let over (label: string) (upper: float * float * float) (lower: float * float * float) : Interface =
    let rock (vp: float, vs: float, rho: float) = Rock.create (vp * 1.<m/s>) (vs * 1.<m/s>) (rho * 1.<kg/m^3>)
    { Interface.between (rock upper) (rock lower) with Label = label }

let upTo (last: float) : float<deg> list = Angles.range 0.<deg> 1.<deg> (last * 1.<deg>)

let waveSets: (string * Wave list) list = [ "PP", [ PP ]; "PS", [ PS ]; "PP + PS", [ PP; PS ] ]

/// The misfit of noise-free picks over each pair of contrasts, for PP, PS and both.
let misfitMaps (method: Method) (widest: float) (at: Interface) : Figure =
    let truth = Contrasts.values (Reflectivity.contrasts at)
    let picks = Amplitudes.model Exact [ PP; PS ] (upTo widest) at
    let axis (index: int) = fst truth[index], min -1. (snd truth[index] - 0.2), 1.

    [ for name, chosen in waveSets do
          for x, y in [ 0, 1; 0, 2; 1, 2 ] ->
              picks
              |> Inversion.misfitMap
                  (axis x)
                  (axis y)
                  (List.map snd truth)
                  (inversion {
                      waves chosen
                      forward method
                  })
              |> Plot.misfit truth []
              |> Plot.titled name ]
    |> Plot.grid 3 $"{at.Label}: misfit of {method} to {widest}°"
