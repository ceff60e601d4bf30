namespace Avo

open Avo.Core.Signal
open Avo.Formats

/// An interpreted horizon: picks at bins or at places on the map, with holes where there are none.
type HorizonMap = Avo.Core.Signal.HorizonMap

/// What a horizon's file does not say, or says wrongly. Make it with horizonFile { … }.
type HorizonSettings = HorizonOptions

/// One pick of a horizon: a two-way time or a depth, positive downwards.
[<RequireQualifiedAccess>]
type MapPick<[<Measure>] 'U> =
    {
        /// The inline and the crossline, if the file has them. On a 2-D line they are 0 and the CDP.
        Bin: (float * float) option
        /// The x and y, if the file has them.
        Place: (float<m> * float<m>) option
        /// The two-way time or the depth.
        Value: float<'U>
    }

/// The keywords of horizonFile { … }.
type HorizonFileBuilder() =
    /// Starts with everything found from the file.
    member _.Yield(_: unit) : HorizonSettings = HorizonSettings()

    /// The unit of the picks: "s" or "ms" for two-way times, "m" or "ft" for depths.
    [<CustomOperation "pickUnit">]
    member _.PickUnit(settings: HorizonSettings, unit: string) : HorizonSettings =
        HorizonSettings(Unit = unit, MapUnit = settings.MapUnit, Table = settings.Table)

    /// The unit of x and y, such as "ft".
    [<CustomOperation "mapUnit">]
    member _.MapUnit(settings: HorizonSettings, unit: string) : HorizonSettings =
        HorizonSettings(Unit = settings.Unit, MapUnit = unit, Table = settings.Table)

    /// How a horizon that is a table is read.
    [<CustomOperation "table">]
    member _.Table(settings: HorizonSettings, table: TableSettings) : HorizonSettings =
        HorizonSettings(Unit = settings.Unit, MapUnit = settings.MapUnit, Table = table)

/// The builder of settings for reading a horizon.
[<AutoOpen>]
module HorizonSyntax =
    /// horizonFile { pickUnit "ft"; mapUnit "ft" }
    let horizonFile: HorizonFileBuilder = HorizonFileBuilder()

/// Horizons as interpreters export them. Horizons.pick finds those of a CRS stack.
[<RequireQualifiedAccess>]
module Horizon =
    /// Reads a horizon, with the units that its file lacks or has wrong.
    let readWith (settings: HorizonSettings) (path: string) : HorizonMap = HorizonReader.Read(path, settings)

    /// Reads a table of bins or of x and y, Charisma, OpenWorks, ZMAP or IRAP classic. Its Notes say what was assumed.
    let read (path: string) : HorizonMap = HorizonReader.Read path

    /// Whether the picks are depths, and not two-way times.
    let isDepth (horizon: HorizonMap) : bool = horizon.Domain = HorizonDomain.Depth

    let private picks (horizon: HorizonMap) : MapPick<'U>[] =
        [| for point in horizon.Points do
               let inline' = if horizon.HasInlines then point.Inline else 0.

               { MapPick.Bin = if horizon.HasCrosslines then Some(inline', point.Crossline) else None
                 Place = if horizon.HasPlaces then Some(point.X * 1.<m>, point.Y * 1.<m>) else None
                 Value = withUnit point.Value } |]

    /// The picks of a horizon in two-way time. One in depth is refused.
    let times (horizon: HorizonMap) : MapPick<s>[] =
        if isDepth horizon then
            refuse $"The horizon {horizon.Name} is in depth; one in two-way time is needed."

        picks horizon

    /// The picks of a horizon in depth. One in time is refused.
    let depths (horizon: HorizonMap) : MapPick<m>[] =
        if not (isDepth horizon) then
            refuse $"The horizon {horizon.Name} is in two-way time; one in depth is needed."

        picks horizon

    /// The picks in SI, as a table that is read back as the same horizon.
    let toTable (horizon: HorizonMap) : Table = HorizonReader.ToTable horizon
