// The tables and figures of the works that we implement, each printed value beside ours
#load "avo.fsx"
#load "papers/paper.fsx" "papers/santos.fsx" "papers/quadratic.fsx" "papers/gomes.fsx" "papers/silva.fsx" "papers/biloti.fsx"

open Avo

let works =
    [ "santos", Santos.reproduce
      "quadratic", QuadraticThesis.reproduce
      "gomes", Gomes.reproduce
      "silva", Silva.reproduce
      "biloti", Biloti.reproduce ]

let usage =
    $"""
papers [NAME]
  NAME                {String.concat ", " (List.map fst works)}; default: all
  --seed N            for the noisy trials
  --quick             fewer trials and smaller lines"""

Cli.run usage fsi.CommandLineArgs (fun args out ->
    let chosen =
        works
        |> List.filter (fun (name, _) -> args.Files |> List.forall (fun given -> given.ToLowerInvariant() = name))
    if chosen.IsEmpty then
        raise (
            AvoException
                $"""There is no work "{args.Files.Head}". They are: {String.concat ", " (List.map fst works)}."""
        )
    let reports =
        [ for name, reproduce in chosen ->
              let paper = Paper.Paper(name, args.Run, args.Has "quick", out) in
              reproduce paper
              name, paper.Tables ]
    out.Check "Where our value and the printed one differ, docs/papers.md says why."
    out.Summary {| tables = dict reports |})
