namespace Avo

open System

/// One strip of a figure of logs: named curves over each other, against depth or time.
[<Sealed>]
type Track internal (content: TrackContent) =
    member internal _.Content: TrackContent = content
    override _.ToString() = "Track " + Avo.Core.Wording.Quoted content.Label
    interface Avo.Core.IPrintable

/// Making the tracks of Plot.logs.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Track =
    /// Track.create, of plain floats.
    [<ComponentModel.EditorBrowsable(ComponentModel.EditorBrowsableState.Never)>]
    let ofFloats (label: string) (curves: (string * (float * float)[]) list) : Track =
        let turned = [ for name, points in curves -> name, [| for level, value in points -> value, level |] ]
        Track(TrackPanels.content label turned)

    /// A track of named curves, each a sequence of (depth or time, value) in any units. A NaN breaks the line.
    let inline create (label: string) (curves: (string * #seq<'Z * 'V>) list) : Track =
        ofFloats
            label
            [ for name, points in curves -> name, [| for level, value in points -> float level, float value |] ]

    /// A track of one property, such as _.Vp or RockPhysics.poissonRatio, of named wells against depth.
    let ofWells (label: string) (property: Rock -> float<'V>) (wells: (string * Well) list) : Track =
        let curve (well: Well) =
            [ for depth, rock in GatherPanels.ofWell well.Depth well ->
                  depth, (if Double.IsNaN rock.Vp then nan else float (property (Rock.ofCore rock))) ]

        create label [ for name, well in wells -> name, curve well ]

    /// The track with its values from one number at the left to another at the right, which may be the smaller.
    let between (left: float<'V>) (right: float<'V>) (track: Track) : Track =
        if left = right || not (Double.IsFinite(float (left - right))) then
            refuse $"The ends of a track must be two different numbers, not {number left} and {number right}."

        Track { track.Content with Ends = Some(float left, float right) }

    /// The track on a logarithmic scale, as for resistivity. Values that are not above zero break the line.
    let logarithmic (track: Track) : Track = Track { track.Content with IsLogarithmic = true }

/// Adds logs to Plot.
[<AutoOpen>]
module LogPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Tracks side by side, under the label of their common depth or time. Plot.withTops adds tops.
        let logs (down: string) (tracks: Track list) : Figure =
            let levels =
                [| for track in tracks do
                       for _, points in track.Content.Curves do
                           yield! points |> Array.map snd |> Array.filter Double.IsFinite |]

            if levels.Length = 0 then
                refuse "The tracks have no sample to draw."

            let range = Array.min levels, max (Array.max levels) (Array.min levels + 1e-6)
            let panel (i: int) (track: Track) = TrackPanels.panel (if i = 0 then down else "") range track.Content
            { Title = ""; Rows = [ List.mapi panel tracks ] }

        /// vp, vs and density against depth, of named wells over each other: before and after a change, for example.
        let wells (named: (string * Well) list) : Figure =
            logs
                "Depth (m)"
                [ Track.ofWells "vp (m/s)" _.Vp named
                  Track.ofWells "vs (m/s)" _.Vs named
                  Track.ofWells "Density (kg/m³)" _.Rho named ]
