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
    /// A path from the (measured, vertical) depth of each station.
    let create (stations: (float<m> * float<m>) list) : WellPath =
        WellPath(plain (List.map fst stations), plain (List.map snd stations))

    /// A path by minimum curvature, from the (measured depth, inclination, azimuth) of each station.
    let ofSurvey (stations: (float<m> * float<deg> * float<deg>) list) : WellPath =
        let measured, inclinations, azimuths = List.unzip3 stations
        WellPath.FromSurvey(plain measured, radians inclinations, radians azimuths)

    /// The path in a table of MD with TVD, or of MD, inclination and azimuth.
    let ofTable (table: Table) : WellPath = TimeTables.WellPath table

    /// Reads MD with TVD, or MD, inclination and azimuth.
    let read (path: string) : WellPath = ofTable (Table.read path)

    /// The vertical depth of a path at a measured depth.
    let verticalAt (measured: float<m>) (path: WellPath) : float<m> = withUnit (path.VerticalAt(float measured))

    /// A well against vertical depth.
    let toVertical (path: WellPath) (well: Well) : Well = path.ToVertical well

/// Checkshots.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Checkshot =
    /// A checkshot from (depth along the hole, two-way time) pairs.
    let create (shots: (float<m> * float<s>) list) : Checkshot =
        Checkshot(plain (List.map fst shots), plain (List.map snd shots), true)

    /// The checkshot in a table of MD or TVD, with two-way or one-way time.
    let ofTable (table: Table) : Checkshot = TimeTables.Checkshot table

    /// Reads MD or TVD, with two-way or one-way time.
    let read (path: string) : Checkshot = ofTable (Table.read path)

/// Logs in time.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TimeLog =
    /// A well in time by its checkshot, and by its path if it is deviated.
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

    /// A background: the logs smoothed by a Gaussian with this sd.
    let smooth (sd: float<s>) (logs: TimeLog) : TimeLog = logs.Smooth(float sd)

    /// The relative rms difference of vp, vs and density from those of another log.
    let errors (truth: TimeLog) (logs: TimeLog) : float list = List.ofArray (logs.RelativeErrors truth)
