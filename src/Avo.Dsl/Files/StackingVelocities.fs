namespace Avo

open Avo.Formats

/// Stacking velocities against two-way time, at some CDPs or bins of a survey.
type StackingVelocities = Avo.Core.Signal.StackingVelocities

/// Stacking velocities as processors export them. A bin is (inline, crossline), or (0, CDP) on a 2-D line.
[<RequireQualifiedAccess>]
module StackingVelocities =
    /// Reads stacking velocities that are in a unit, such as "ft/s", whatever their file says.
    let readIn (unit: string) (path: string) : StackingVelocities = VelocityReader.Read(path, unit)

    /// Reads a table, HANDVEL, VFUNC or VELF cards, or the lists of Seismic Unix. Its Notes say what was assumed.
    let read (path: string) : StackingVelocities = VelocityReader.Read path

    /// The bins that have picks.
    let bins (velocities: StackingVelocities) : (int * int) list =
        [ for one in velocities.Functions -> one.Inline, one.Crossline ]

    /// The times and stacking velocities that were picked nearest to a bin.
    let near (bin: int * int) (velocities: StackingVelocities) : (float<s> * float<m / s>) list =
        let nearest = velocities.Nearest bin
        List.ofArray (Array.zip (withUnits nearest.Times) (withUnits nearest.Velocities))

    /// The time of each of those picks, with Dix's velocity of the interval above it; NaN if no layer can give it.
    let intervalsNear (bin: int * int) (velocities: StackingVelocities) : (float<s> * float<m / s>) list =
        let nearest = velocities.Nearest bin
        List.ofArray (Array.zip (withUnits nearest.Times) (withUnits (nearest.IntervalVelocities())))

    /// The picks nearest to a bin, as Semblance.nmo takes them. They have no semblance and no fold.
    let picksNear (bin: int * int) (velocities: StackingVelocities) : VelocityPick list =
        [ for time, velocity in near bin velocities -> VelocityPick(float time, float velocity, nan, 0) ]

    /// The picks in SI with their interval velocities, as a table that is read back the same.
    let toTable (velocities: StackingVelocities) : Table = VelocityReader.ToTable velocities
