namespace Avo

open System
open Avo.Core.Numerics

/// A failure inside a pipeline. The inner exception is what the stage raised.
type StageException(stage: string, item: string list, inner: exn) =
    inherit AvoException(String.concat ", " ($"Stage \"{stage}\"" :: item) + ": " + inner.Message, inner)

    /// The name of the stage.
    member _.Stage: string = stage

    /// The item, from the outermost loop inwards, such as [ "noise = 0.1"; "trial 17" ].
    member _.Item: string list = item

/// What a stage runs in.
type internal Scope =
    {
        Work: Work
        Random: RandomSource
        /// Streams taken by the stages before this one. Counting them makes the grouping of >=> irrelevant.
        Taken: int
        /// The innermost item first.
        Item: Lazy<string> list
    }

    member scope.Stream = scope.Random.Split(int64 scope.Taken)

/// Named stages from 'In to 'Out: a value that is composed first and run later.
[<NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Pipeline<'In, 'Out> =
    internal
        { Steps: string list
          Streams: int
          Apply: Scope -> 'In -> 'Out }

    member private this.Text = if this.Steps.IsEmpty then "identity" else String.concat " >=> " this.Steps
    override this.ToString() = this.Text

/// Making, combining and running pipelines.
[<RequireQualifiedAccess>]
module Pipeline =
    let internal lift (name: string) (streams: int) (body: Scope -> 'In -> 'Out) : Pipeline<'In, 'Out> =
        let apply (scope: Scope) (input: 'In) =
            scope.Work.Cancellation.ThrowIfCancellationRequested()

            try
                body scope input
            with error when not (error :? OperationCanceledException) ->
                raise (StageException(name, scope.Item |> List.rev |> List.map _.Value, error))

        { Steps = [ name ]; Streams = streams; Apply = apply }

    /// The pipeline that changes nothing.
    let identity<'T> : Pipeline<'T, 'T> = { Steps = []; Streams = 0; Apply = fun _ input -> input }

    /// Any function as a stage.
    let stage (name: string) (body: 'In -> 'Out) : Pipeline<'In, 'Out> = lift name 0 (fun _ -> body)

    /// A stage that draws random numbers, from a stream that depends only on the seed, the stage and the item.
    let randomStage (name: string) (body: RandomSource -> 'In -> 'Out) : Pipeline<'In, 'Out> =
        lift name 1 (fun scope -> body scope.Stream)

    /// A long stage, which is given the run's threads, progress and cancellation.
    let longStage (name: string) (body: Work -> 'In -> 'Out) : Pipeline<'In, 'Out> =
        lift name 0 (fun scope -> body scope.Work)

    /// A stage that looks at a value, say to print or save it, and passes it on.
    let tap (name: string) (look: 'T -> unit) : Pipeline<'T, 'T> =
        stage name (fun value ->
            look value
            value)

    let private after (first: Pipeline<'A, 'B>) (scope: Scope) : Scope =
        { scope with Taken = scope.Taken + first.Streams }

    /// One pipeline and then another: first >=> second.
    let compose (first: Pipeline<'A, 'B>) (second: Pipeline<'B, 'C>) : Pipeline<'A, 'C> =
        { Steps = first.Steps @ second.Steps
          Streams = first.Streams + second.Streams
          Apply = fun scope input -> first.Apply scope input |> second.Apply(after first scope) }

    /// Two pipelines on the same input.
    let both (left: Pipeline<'In, 'A>) (right: Pipeline<'In, 'B>) : Pipeline<'In, 'A * 'B> =
        { Steps = [ $"both ({left}) ({right})" ]
          Streams = left.Streams + right.Streams
          Apply = fun scope input -> left.Apply scope input, right.Apply (after left scope) input }

    let private forItems
        (name: string)
        (label: int -> string)
        (count: int)
        (body: int -> Scope -> 'T)
        (scope: Scope)
        : 'T list =
        let stream = scope.Stream
        let work = if count > 1 then scope.Work.Nested else scope.Work

        let item (index: int) =
            body
                index
                { Work = work
                  Random = stream.Split(int64 index)
                  Taken = 0
                  Item = lazy (label index) :: scope.Item }

        // A lone item keeps the threads and ranks for its own stages.
        if count > 1 then
            List.ofArray (scope.Work.Pieces(name, count, item))
        else
            List.init count item

    /// The pipeline on each item of a list, in parallel. Results keep the order.
    let each (pipeline: Pipeline<'In, 'Out>) : Pipeline<'In list, 'Out list> =
        let apply (scope: Scope) (inputs: 'In list) =
            let items = List.toArray inputs
            forItems
                "items"
                (fun i -> $"item {i + 1}")
                items.Length
                (fun i inner -> pipeline.Apply inner items[i])
                scope

        { Steps = [ $"each ({pipeline})" ]; Streams = min 1 pipeline.Streams; Apply = apply }

    /// One pipeline for each value of a setting, all on the same input, in parallel.
    let sweep
        (name: string)
        (values: 'Value seq)
        (make: 'Value -> Pipeline<'In, 'Out>)
        : Pipeline<'In, ('Value * 'Out) list> =
        let cases = [| for value in values -> value, make value |]
        let label (i: int) = $"{name} = %A{fst cases[i]}"

        let apply (scope: Scope) (input: 'In) =
            forItems name label cases.Length (fun i inner -> fst cases[i], (snd cases[i]).Apply inner input) scope

        let first = cases |> Array.tryHead |> Option.map (snd >> string) |> Option.defaultValue ""
        { Steps = [ $"sweep {name} × {cases.Length} ({first})" ]; Streams = 1; Apply = apply }

    /// The pipeline many times on the same input, each trial with random numbers of its own, in parallel.
    let monteCarlo (trials: int) (pipeline: Pipeline<'In, 'Out>) : Pipeline<'In, 'Out list> =
        Guard.Within(float trials, 1., 1e8, "The number of trials") |> ignore<float>

        { Steps = [ $"monteCarlo {trials} ({pipeline})" ]
          Streams = 1
          Apply =
            fun scope input ->
                forItems "trials" (fun i -> $"trial {i + 1}") trials (fun _ inner -> pipeline.Apply inner input) scope }

    /// The pipeline, giving Error (stage, message) where it would fail. Cancelling still stops it.
    let attempt (pipeline: Pipeline<'In, 'Out>) : Pipeline<'In, Result<'Out, string * string>> =
        let apply (scope: Scope) (input: 'In) =
            try
                Ok(pipeline.Apply scope input)
            with :? StageException as error ->
                Error(error.Stage, error.InnerException.Message)

        { Steps = [ $"attempt ({pipeline})" ]; Streams = pipeline.Streams; Apply = apply }

    let private sorted (attempts: Pipeline<'In, Result<'Out, string * string> list>) : Pipeline<'In, Outcomes<'Out>> =
        let failure (index: int, outcome: Result<'Out, string * string>) : FailedItem option =
            match outcome with
            | Ok _ -> None
            | Error(stage, message) -> Some { Number = index + 1; Stage = stage; Message = message }

        let apply (scope: Scope) (input: 'In) : Outcomes<'Out> =
            let all = attempts.Apply scope input
            { Results = List.choose Result.toOption all
              Failures = List.choose failure (List.indexed all) }

        { Steps = attempts.Steps; Streams = attempts.Streams; Apply = apply }

    /// The pipeline on each item of a list, in parallel, going on past items that fail. The result says which did.
    let tryEach (pipeline: Pipeline<'In, 'Out>) : Pipeline<'In list, Outcomes<'Out>> = sorted (each (attempt pipeline))

    /// Many trials of the pipeline, in parallel, going on past those that fail. The result says which did; the others
    /// are what Pipeline.monteCarlo would give.
    let tryMonteCarlo (trials: int) (pipeline: Pipeline<'In, 'Out>) : Pipeline<'In, Outcomes<'Out>> =
        sorted (monteCarlo trials (attempt pipeline))

    /// Makes a pipeline keep its finished items, the pieces of its long stages and its result in a folder. Run again,
    /// it repeats only what is missing, damaged, or made from another input, seed, setting or script.
    let checkpoint (folder: string) (pipeline: Pipeline<'In, 'Out>) : Pipeline<'In, 'Out> =
        let apply (scope: Scope) (input: 'In) =
            let identity =
                PieceCodec.Fingerprint
                    [| box pipeline; box input; scope.Random; scope.Taken; Provenance.program.Value |]
            // Items that run side by side each need pieces of their own.
            let own = if scope.Item.IsEmpty then folder else IO.Path.Combine(folder, identity[..15])
            let store = Avo.Formats.CheckpointFolder(own, identity, true)
            let whole = store.Begin "result"

            match Option.ofObj (whole.Load 0) |> Option.map (fun bytes -> PieceCodec.TryUnpack<'Out> bytes) with
            | Some(true, result) -> result
            | _ ->
                let keeping = { scope with Work = scope.Work.Keeping store }
                let result = store.Inputs.Watch(fun () -> pipeline.Apply keeping input)
                // A result that holds an open file, or is too large, is made again from its pieces.
                let packed =
                    try
                        Some(PieceCodec.Pack result)
                    with :? AvoException ->
                        None
                packed |> Option.iter (fun bytes -> whole.Save(0, bytes))
                result

        { pipeline with Steps = [ $"checkpoint ({pipeline})" ]; Apply = apply }

    /// The stages in words, without running them.
    let describe (pipeline: Pipeline<'In, 'Out>) : string = string pipeline

    /// Runs a pipeline on an input. The result depends on the seed, and never on the number of threads.
    let run (settings: Run) (input: 'In) (pipeline: Pipeline<'In, 'Out>) : 'Out =
        Run.withWork settings (fun work ->
            pipeline.Apply { Work = work; Random = RandomSource(int64 settings.Seed); Taken = 0; Item = [] } input)

/// The one operator of the library.
[<AutoOpen>]
module PipelineSyntax =
    /// One pipeline and then another.
    let (>=>) (first: Pipeline<'A, 'B>) (second: Pipeline<'B, 'C>) : Pipeline<'A, 'C> = Pipeline.compose first second
