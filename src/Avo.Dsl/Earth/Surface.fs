namespace Avo

open Avo.Core.Numerics

/// An interface in a vertical section: a natural cubic spline through points, continued straight beyond its ends.
type Surface =
    {
        /// (x, depth), with x increasing. One point makes a level surface.
        Points: (float<m> * float<m>) list
    }

/// Making and reading surfaces.
[<RequireQualifiedAccess>]
module Surface =
    /// A level surface at a depth.
    let level (depth: float<m>) : Surface = { Points = [ 0.<m>, depth ] }

    /// A smooth surface through (x, depth) points.
    let through (points: (float<m> * float<m>) seq) : Surface = { Points = points |> Seq.sortBy fst |> Seq.toList }

    /// Whether a surface has one depth everywhere.
    let isLevel (surface: Surface) : bool = surface.Points |> List.pairwise |> List.forall (fun (a, b) -> snd a = snd b)

    let internal spline (surface: Surface) : Spline =
        Spline([| for x, _ in surface.Points -> float x |], [| for _, z in surface.Points -> float z |])

    /// The depths of a surface at many x.
    let depthsAt (xs: float<m> seq) (surface: Surface) : float<m>[] =
        withUnits (Array.map (spline surface).At (plain xs))

    /// The depth of a surface at x.
    let depthAt (x: float<m>) (surface: Surface) : float<m> = (spline surface).At(float x) * 1.<m>

    /// The mean depth of a surface's points.
    let meanDepth (surface: Surface) : float<m> = List.averageBy snd surface.Points
