namespace Avo

open Avo.Formats

/// The course of a well: x, y and vertical depth against measured depth.
type WellPath = Avo.Core.Signal.WellPath

/// Two-way time against depth.
type Checkshot = Avo.Core.Signal.Checkshot

/// The named depths of one well, such as the tops of its formations.
type Tops = Avo.Core.Signal.Tops

/// A point of a well path.
[<RequireQualifiedAccess>]
type WellPosition =
    {
        /// East: on the map if the well head's place is known, and otherwise from the head.
        X: float<m>
        /// North, likewise.
        Y: float<m>
        /// True vertical depth below the rig's datum.
        Tvd: float<m>
    }

/// What a table about a well holds.
[<RequireQualifiedAccess>]
type WellFileKind =
    /// Logs, or anything that is none of the others.
    | Logs
    /// A well path.
    | Path
    /// Times against depth.
    | Checkshot
    /// Named depths.
    | Tops

/// The files that come with a well.
[<RequireQualifiedAccess>]
module WellFile =
    /// Reads any table about a well, even a list of tops whose names hold spaces and have no quotes.
    let readTable (settings: TableSettings) (path: string) : Table = WellFiles.ReadTable(path, settings)

    /// What a table holds, by its headings and comments; logs, if in doubt.
    let kind (table: Table) : WellFileKind =
        match WellFiles.KindOf table with
        | WellTableKind.Path -> WellFileKind.Path
        | WellTableKind.Checkshot -> WellFileKind.Checkshot
        | WellTableKind.Tops -> WellFileKind.Tops
        | _ -> WellFileKind.Logs

/// Well paths.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module WellPath =
    /// A path from the (measured, vertical) depth of each station.
    let create (stations: (float<m> * float<m>) list) : WellPath =
        WellPath(plain (List.map fst stations), plain (List.map snd stations))

    /// A path by minimum curvature, from the (measured depth, inclination, azimuth from north) of each station.
    let ofSurvey (stations: (float<m> * float<deg> * float<deg>) list) : WellPath =
        let measured, inclinations, azimuths = List.unzip3 stations
        WellPath.FromSurvey(plain measured, radians inclinations, radians azimuths)

    /// The path in a table of MD with TVD, TVDSS or elevation, or of MD, inclination and azimuth.
    let ofTable (table: Table) : WellPath = TimeTables.WellPath table

    /// Reads a path, with its well or its datum given.
    let readWith (settings: WellSettings) (path: string) : WellPath =
        TimeTables.WellPath(Table.readWith settings.Table path, settings)

    /// Reads MD with TVD, TVDSS or elevation; or MD, inclination and azimuth. The path's notes say what was taken.
    let read (path: string) : WellPath = ofTable (Table.read path)

    /// The measured depth of each station of a path.
    let stations (path: WellPath) : float<m>[] = withUnits path.Measured

    /// The vertical depth of a path at a measured depth.
    let verticalAt (measured: float<m>) (path: WellPath) : float<m> = withUnit (path.VerticalAt(float measured))

    /// The measured depth at which a path first reaches a vertical depth.
    let measuredAt (vertical: float<m>) (path: WellPath) : float<m> = withUnit (path.MeasuredAt(float vertical))

    /// Where a path is at a measured depth. A path of MD and TVD alone has no x and y, and is refused.
    let positionAt (measured: float<m>) (path: WellPath) : WellPosition =
        let place = path.PositionAt(float measured)
        { X = withUnit place.X; Y = withUnit place.Y; Tvd = withUnit place.Z }

    /// The path with its well head at an x and a y on the map.
    let withHead (x: float<m>) (y: float<m>) (path: WellPath) : WellPath = path.WithHead(float x, float y)

    /// The height above sea level from which a path's depths count, if that is known.
    let kb (path: WellPath) : float<m> option = path.Kb |> Option.ofNullable |> Option.map withUnit

    /// A well against vertical depth. One that is against TVD or TVDSS already keeps its depths.
    let toVertical (path: WellPath) (well: Well) : Well = path.ToVertical well

    /// A well against MD, TVD or TVDSS. With no path it is taken to be vertical.
    let convert (kind: DepthKind) (path: WellPath option) (well: Well) : Well =
        well.ConvertedTo(kind, Option.toObj path)

    /// A path's stations in SI: md_m and tvd_m; and tvdss_m, x_m, y_m, inclination_deg and azimuth_deg where known.
    let toTable (path: WellPath) : Table = WellFiles.TableOf path

/// Checkshots.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Checkshot =
    /// A checkshot from (depth, two-way time) pairs, whose depths are MD, TVD or TVDSS.
    let against (kind: DepthKind) (shots: (float<m> * float<s>) list) : Checkshot =
        Checkshot(plain (List.map fst shots), plain (List.map snd shots), kind)

    /// A checkshot from (depth along the hole, two-way time) pairs.
    let create (shots: (float<m> * float<s>) list) : Checkshot = against DepthKind.Measured shots

    /// The checkshot in a table of MD, TVD, TVDSS or elevation, with two-way or one-way time.
    let ofTable (table: Table) : Checkshot = TimeTables.Checkshot table

    /// Reads a checkshot, with its well or its datum given.
    let readWith (settings: WellSettings) (path: string) : Checkshot =
        TimeTables.Checkshot(Table.readWith settings.Table path, settings)

    /// Reads MD, TVD, TVDSS or elevation, with two-way or one-way time. The checkshot's notes say what was taken.
    let read (path: string) : Checkshot = ofTable (Table.read path)

    /// The depth of each shot, of the kind that the checkshot's DepthKind names.
    let depths (checkshot: Checkshot) : float<m>[] = withUnits checkshot.Depths

    /// The two-way time of each shot.
    let times (checkshot: Checkshot) : float<s>[] = withUnits checkshot.Times

    /// The two-way time at a depth of the checkshot's own kind, linear between the shots and refused beyond them.
    let timeAt (depth: float<m>) (checkshot: Checkshot) : float<s> = withUnit (checkshot.TimeAt(float depth))

    /// A checkshot in SI: md_m, tvd_m or tvdss_m, then twt_s, and kb_m if that is known.
    let toTable (checkshot: Checkshot) : Table = WellFiles.TableOf checkshot

/// Formation tops and other markers.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Tops =
    /// Tops from (name, depth) pairs, whose depths are MD, TVD or TVDSS.
    let create (kind: DepthKind) (tops: (string * float<m>) list) : Tops =
        Tops(List.toArray (List.map fst tops), plain (List.map snd tops), kind)

    /// The tops in a table of names with MD, TVD, TVDSS or elevation.
    let ofTable (table: Table) : Tops = WellFiles.Tops(table, WellSettings())

    /// Reads tops, with their well or their datum given.
    let readWith (settings: WellSettings) (path: string) : Tops = WellFiles.ReadTops(path, settings)

    /// Reads names with MD, TVD, TVDSS or elevation. The notes of the tops say what was taken.
    let read (path: string) : Tops = readWith (WellSettings()) path

    /// The (name, depth) of each top, from the shallowest, in the kind of depth that their DepthKind names.
    let depths (tops: Tops) : (string * float<m>) list = List.ofSeq (Seq.zip tops.Names (withUnits tops.Depths))

    /// The depth of the shallowest top of a name, in any case.
    let depthOf (name: string) (tops: Tops) : float<m> = withUnit (tops.DepthOf name)

    /// The tops in the kind of depth that a well's logs have. With no path the well is taken to be vertical.
    let onLogs (well: Well) (path: WellPath option) (tops: Tops) : Tops = tops.On(well, Option.toObj path)

    /// The (name, two-way time) of each top that lies within a checkshot's depths.
    let times (checkshot: Checkshot) (path: WellPath option) (tops: Tops) : (string * float<s>) list =
        [ for name, depth in depths (tops.On(checkshot, Option.toObj path)) do
              if checkshot.Covers(float depth) then
                  name, Checkshot.timeAt depth checkshot ]

    /// Tops in SI: name, then md_m, tvd_m or tvdss_m, and kb_m if that is known.
    let toTable (tops: Tops) : Table = WellFiles.TableOf tops
