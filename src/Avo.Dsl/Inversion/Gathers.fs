namespace Avo

open System
open Avo.Core.Inversion

/// How far rocks stray from their background. ElasticPrior.ofLogs and ElasticPrior.create make one.
type ElasticPrior = Avo.Core.Inversion.ElasticPrior

/// Rocks against time, with their posterior standard deviations.
type GatherEstimate = Avo.Core.Inversion.GatherEstimate

/// A well tied to the seismic at it.
type WellTie = Avo.Core.Inversion.WellTie

/// A Bayesian inversion of angle gathers. Start from GatherInversion.create.
[<NoEquality; NoComparison>]
type GatherInversion =
    {
        /// The smooth model that the answer strays from.
        Background: TimeLog
        /// The wavelet for each wave and angle, on the data's scale.
        Wavelet: Wave -> float<deg> -> Wavelet
        /// Exact or Linear; None to let the size of the job decide.
        Method: Method option
        /// None for the generic prior, scaled to the strength of the data.
        Prior: ElasticPrior option
        /// The noise sd as a fraction of the rms amplitude; None to estimate it.
        Noise: float option
        /// Whether to scale the wavelet to data that have no calibration.
        MatchScale: bool
    }

    member internal this.Core: Avo.Core.Inversion.GatherInversion =
        if this.Method |> Option.exists (fun method -> method <> Exact && method <> Linear) then
            refuse $"Gathers are inverted by Exact or Linear, not by {this.Method.Value}."

        Avo.Core.Inversion.GatherInversion(
            this.Background,
            Func<Wave, float, Wavelet>(fun wave angle -> this.Wavelet wave (Units.ofRadians angle)),
            Exact = (this.Method |> Option.map ((=) Exact) |> Option.toNullable),
            Prior = Option.toObj this.Prior,
            Noise = Option.toNullable this.Noise,
            MatchScale = this.MatchScale
        )

/// What to compare in a well tie; None leaves a choice to the data.
type Tie =
    {
        /// The window of the data.
        Times: (float<s> * float<s>) option
        /// The range of angles.
        Angles: (float<deg> * float<deg>) option
        /// A zero-phase Ricker to tie with, in place of an estimated wavelet.
        Ricker: float<Hz> option
        /// The largest bulk shift either way.
        MaxShift: float<s>
    }

/// Well ties.
[<RequireQualifiedAccess>]
module Tie =
    /// Everything from the data, with shifts of up to 30 ms.
    let defaults: Tie = { Times = None; Angles = None; Ricker = None; MaxShift = TieOptions().MaxShift * 1.<s> }

    /// Ties logs in time, best sampled at 1 ms, to a gather or a stack.
    let run (tie: Tie) (logs: TimeLog) (gather: AngleGather) : WellTie =
        let range (convert: 'T -> float) =
            Option.map (fun (low, high) -> struct (convert low, convert high)) >> Option.toNullable

        WellTie(
            logs,
            gather,
            TieOptions(
                Times = range float tie.Times,
                Angles = range Units.toRadians tie.Angles,
                Ricker = (tie.Ricker |> Option.map float |> Option.toNullable),
                MaxShift = float tie.MaxShift
            )
        )

/// Inversion of gathers and volumes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module GatherInversion =
    /// The inversion with one wavelet and all else from the data.
    let create (background: TimeLog) (wavelet: Wavelet) : GatherInversion =
        { Background = background
          Wavelet = (fun _ _ -> wavelet)
          Method = None
          Prior = None
          Noise = None
          MatchScale = false }

    /// An inversion about a well's logs, smoothed by a Gaussian of this sd, with the prior that the logs show.
    let atWell (smoothing: float<s>) (logs: TimeLog) (wavelet: Wavelet) : GatherInversion =
        let background = TimeLog.smooth smoothing logs
        { create background wavelet with Prior = Some(ElasticPrior.FromWell(logs, background)) }

    /// Inverts the gathers of one place: PP, PS in PP time, or both.
    let run (inversion: GatherInversion) (gathers: AngleGather list) : GatherEstimate =
        inversion.Core.Run(List.toArray gathers)

    /// The notes of the files of some volumes, one for each wave. Those of all but the first start with their path.
    let notesOf (volumes: AngleVolume list) : string list =
        [ for index, volume in List.indexed volumes do
              for note in volume.Notes -> if index = 0 then note else $"{volume.Index.File.Path}: {note}" ]

    /// A warning if some gathers of a volume are the opposite of the synthetic of a well's logs with a wavelet.
    let polarityNotes (logs: TimeLog) (wavelet: Wavelet) (volume: AngleVolume) : string list =
        List.ofSeq (GatherPolarity.Notes(logs, wavelet, volume.Examples() |> Seq.map (fun index -> volume[index])))

    /// Inverts volumes, one for each wave, into vp.sgy, vs.sgy, rho.sgy and their -sd files, at the paths that a function gives
    /// for those names. Returns the settled inversion, and how many gathers did not converge.
    let runOnVolumes
        (run: Run)
        (inversion: GatherInversion)
        (volumes: AngleVolume list)
        (pathOf: string -> string)
        : GatherInverter * int =
        let first = List.tryHead volumes |> Option.defaultWith (fun () -> refuse "There is no volume to invert.")

        for other in volumes.Tail do
            if not (other.Index.HasKeysOf first.Index) then
                refuse
                    $"{first.Index.File.Path} has {first.Index}, but {other.Index.File.Path} has {other.Index}, or other ones. They must cover the same places."

        let at (index: int) : Collections.Generic.IReadOnlyList<AngleGather> =
            [| for volume in volumes -> volume[index] |]

        let inverter =
            Seismic.explained (notesOf volumes) (fun () ->
                GatherInverter(inversion.Core, Array.map at (first.Examples()), first.Count))

        let paths =
            [| for suffix in [ ""; "-sd" ] do
                   for p in GatherEstimate.Parameters -> pathOf $"{p.Name}{suffix}.sgy" |]

        let traces (index: int) : struct (Collections.Generic.IReadOnlyList<float[]> * bool) =
            let estimate = inverter.Invert(at index, run.Cancellation)
            struct (Array.append estimate.Values estimate.Sd, estimate.Stop = StopReason.IterationLimit)

        inverter, Run.withWork run (fun work -> first.Map(paths, inverter.Time, traces, work))

    /// Refuses a volume that gives no intercept and gradient to save, before any work is done on it.
    let checkInterceptAndGradient (volume: AngleVolume) : unit =
        Avo.Formats.SeismicWriter.CheckTimes volume[0].Time
        if volume.Examples() |> Array.forall (fun index -> Seq.length (Seq.distinct volume[index].Angles) < 2) then
            refuse $"The gathers of {volume.Index.File.Path} have one angle each, but a gradient needs two."

    /// Writes intercept.sgy and gradient.sgy of a volume, at the paths that a function gives for those names.
    let saveInterceptAndGradient (run: Run) (volume: AngleVolume) (pathOf: string -> string) : unit =
        let time = volume[0].Time

        let traces (index: int) : struct (Collections.Generic.IReadOnlyList<float[]> * bool) =
            let gather = volume[index]
            if gather.Time <> time then
                refuse $"Gather {index + 1} has {gather.Time}, but the first has {time}. They must agree."
            let intercept, gradient = Gather.interceptAndGradient gather
            struct ([| intercept; gradient |], false)

        Run.withWork run (fun work ->
            volume.Map([| pathOf "intercept.sgy"; pathOf "gradient.sgy" |], time, traces, work))
        |> ignore<int>
