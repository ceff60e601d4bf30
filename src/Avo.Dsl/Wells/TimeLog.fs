namespace Avo

open Avo.Core.Signal
open Avo.Formats

/// Vertical depth against measured depth.
type WellPath = Avo.Core.Signal.WellPath

/// Two-way time against depth.
type Checkshot = Avo.Core.Signal.Checkshot

/// Rocks at even steps of two-way time.
type TimeLog = Avo.Core.Signal.TimeLog

/// Well paths.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module WellPath =
    /// Reads MD with TVD, or MD, inclination and azimuth.
    let read (path: string) : WellPath = TimeTables.WellPath(Table.read path)

    /// A well against vertical depth.
    let toVertical (path: WellPath) (well: Well) : Well = path.ToVertical well

/// Checkshots.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Checkshot =
    /// Reads MD or TVD, with two-way or one-way time.
    let read (path: string) : Checkshot = TimeTables.Checkshot(Table.read path)

/// Logs in time.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TimeLog =
    /// A well in time by its checkshot, and by its path if it is deviated.
    let ofWell (checkshot: Checkshot) (path: WellPath option) (dt: float<s>) (well: Well) : TimeLog =
        checkshot.ToTime(well, Option.toObj path, float dt)

    /// A well in time by its sonic alone, with its first usable sample at the start time.
    let ofSonic (start: float<s>) (dt: float<s>) (well: Well) : TimeLog = TimeLog.FromSonic(well, float start, float dt)

    /// Reads time, vp, vs and density.
    let read (path: string) : TimeLog = TimeTables.Log(Table.read path, WellOptions(), ResizeArray())

    /// Time, vp, vs and density in SI, as a table that TimeLog.read takes.
    let toTable (logs: TimeLog) : Table =
        Table.ofColumns
            [ "time_s", logs.Time.ToArray() |> Array.map (fun t -> System.Math.Round(t, 9))
              "vp_m_s", logs.Rocks.Vp.ToArray()
              "vs_m_s", logs.Rocks.Vs.ToArray()
              "rho_kg_m3", logs.Rocks.Rho.ToArray() ]

    /// A background: the logs smoothed by a Gaussian with this sd.
    let smooth (sd: float<s>) (logs: TimeLog) : TimeLog = logs.Smooth(float sd)

    /// The relative rms difference of vp, vs and density from those of another log.
    let errors (truth: TimeLog) (logs: TimeLog) : float list = List.ofArray (logs.RelativeErrors truth)
