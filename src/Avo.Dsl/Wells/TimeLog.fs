namespace Avo

open Avo.Core.Signal
open Avo.Formats

/// Rocks at even steps of two-way time.
type TimeLog = Avo.Core.Signal.TimeLog

/// Logs in time.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TimeLog =
    /// A well in time by its checkshot, and by its path if it is deviated. Depths of different kinds are converted.
    let ofWell (checkshot: Checkshot) (path: WellPath option) (dt: float<s>) (well: Well) : TimeLog =
        checkshot.ToTime(well, Option.toObj path, float dt)

    /// A well in time by its sonic alone, with its first usable sample at the start time.
    let ofSonic (start: float<s>) (dt: float<s>) (well: Well) : TimeLog = TimeLog.FromSonic(well, float start, float dt)

    /// Logs from the time of the first sample, the sample interval, and the rock just above each time.
    let create (start: float<s>) (dt: float<s>) (rocks: Rock seq) : TimeLog =
        let column = Avo.Core.Elasticity.RockColumn.Of [| for rock in rocks -> rock.Core |]
        TimeLog(timeAxis start dt column.Count, column)

    /// The logs in a table of time, vp, vs and density, whose curves and units may be given. Their notes say what was taken.
    let ofTable (settings: WellSettings) (table: Table) : TimeLog = TimeTables.Log(table, settings, ResizeArray())

    /// Reads time, vp, vs and density.
    let read (path: string) : TimeLog = ofTable (WellSettings()) (Table.read path)

    /// What was assumed in reading some logs, and their path and checkshot, and in putting them in time.
    let notes (logs: TimeLog) : string list = List.ofSeq logs.Notes

    /// The two-way time of each sample of some logs.
    let times (logs: TimeLog) : float<s>[] = withUnits (logs.Time.ToArray())

    /// The P velocity at each time of some logs.
    let vp (logs: TimeLog) : float<m / s>[] = withUnits (logs.Rocks.Vp.ToArray())

    /// The S velocity at each time of some logs.
    let vs (logs: TimeLog) : float<m / s>[] = withUnits (logs.Rocks.Vs.ToArray())

    /// The density at each time of some logs.
    let rho (logs: TimeLog) : float<kg / m^3>[] = withUnits (logs.Rocks.Rho.ToArray())

    /// Any property of the rock at each time, such as Rock.impedance.
    let log (property: Rock -> float<'U>) (logs: TimeLog) : float<'U>[] =
        Array.init logs.Time.Count (fun i -> property (Rock.ofCore logs.Rocks[i]))

    /// The logs at the times of other logs; beyond their own ends, the end values.
    let onTimesOf (other: TimeLog) (logs: TimeLog) : TimeLog = logs.At other.Time

    /// The logs moved later by a time.
    let delay (by: float<s>) (logs: TimeLog) : TimeLog = logs.Delayed(float by)

    /// Time, vp, vs and density in SI, as a table that TimeLog.read takes.
    let toTable (logs: TimeLog) : Table =
        Table.ofColumns
            [ "time_s", logs.Time.ToArray() |> Array.map (fun t -> System.Math.Round(t, 9))
              "vp_m_s", logs.Rocks.Vp.ToArray()
              "vs_m_s", logs.Rocks.Vs.ToArray()
              "rho_kg_m3", logs.Rocks.Rho.ToArray() ]

    /// A background: the logs smoothed by a Gaussian with this sd, and mirrored at their ends.
    let smooth (sd: float<s>) (logs: TimeLog) : TimeLog = logs.Smooth(float sd)

    /// The relative rms difference of vp, vs and density from those of another log.
    let errors (truth: TimeLog) (logs: TimeLog) : float list = List.ofArray (logs.RelativeErrors truth)
