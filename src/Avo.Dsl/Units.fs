namespace Avo

open System.ComponentModel
open Microsoft.FSharp.Data.UnitSystems.SI

/// Metre: FSharp.Core's own, so that both mix.
[<Measure>]
type m = UnitSymbols.m

/// Second.
[<Measure>]
type s = UnitSymbols.s

/// Kilogram.
[<Measure>]
type kg = UnitSymbols.kg

/// Hertz.
[<Measure>]
type Hz = UnitSymbols.Hz

/// Kilometre.
[<Measure>]
type km

/// Foot: exactly 0.3048 m.
[<Measure>]
type ft

/// Centimetre.
[<Measure>]
type cm

/// Gram.
[<Measure>]
type g

/// Gigapascal.
[<Measure>]
type GPa

/// Megapascal.
[<Measure>]
type MPa

/// Degree Celsius.
[<Measure>]
type degC

/// Degree of angle.
[<Measure>]
type deg

/// Conversions into the units that the library's records use.
[<RequireQualifiedAccess>]
module Units =
    /// Kilometres to metres; also km/s to m/s.
    let ofKm (value: float<km 'U>) : float<m 'U> = value * 1000.<m / km>

    /// Feet to metres; also ft/s to m/s.
    let ofFeet (value: float<ft 'U>) : float<m 'U> = value * 0.3048<m / ft>

    /// g/cm³ to kg/m³.
    let ofGramsPerCc (value: float<g / cm^3>) : float<kg / m^3> = float value * 1000.<kg / m^3>

    /// Degrees to the radians that the core uses.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let toRadians (angle: float<deg>) : float = System.Double.DegreesToRadians(float angle)

    /// The core's radians to degrees.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let ofRadians (angle: float) : float<deg> = System.Double.RadiansToDegrees angle * 1.<deg>

/// Units are erased in .NET, so the builders' overloads for each unit differ by one of these unused arguments.
module UnitTags =
    /// Marks an overload in kilometres or grams.
    type Scaled = private | Scaled

    /// Marks an overload in feet.
    type Imperial = private | Imperial

[<AutoOpen>]
module internal Prelude =
    let refuse (message: string) : 'T = raise (Avo.Core.AvoException message)

    let radians (angles: float<deg> seq) : float[] = angles |> Seq.map Units.toRadians |> Seq.toArray

    let nullable (value: float<'U> option) : System.Nullable<float> = value |> Option.map float |> Option.toNullable

    /// The core takes struct tuples.
    let pairs (items: ('A * 'B) seq) : struct ('A * 'B)[] = [| for a, b in items -> struct (a, b) |]

    let columns (rows: string list seq) : string =
        Avo.Core.Wording.Columns(rows |> Seq.map (fun row -> List.toArray row :> _))

    /// Seven digits at most, with a decimal point under any locale.
    let number (value: float<'U>) : string =
        (float value).ToString("G7", System.Globalization.CultureInfo.InvariantCulture)

/// Lists of angles.
[<RequireQualifiedAccess>]
module Angles =
    /// From the first angle to the last in equal steps. Unlike F#'s own range, rounding never drops the last.
    let range (first: float<deg>) (step: float<deg>) (last: float<deg>) : float<deg> list =
        let steps = floor ((last - first) / step + 1e-9)

        if not (step > 0.<deg> && steps >= 0. && steps <= 1e6) then
            refuse
                $"Angles from {number first}° to {number last}° in steps of {number step}° make no list. The step must be above zero, the last not below the first, and the count at most a million."

        [ for i in 0 .. int steps -> min last (first + float i * step) ]

    /// Refuses any angle that is not one of incidence, between 0° and 90°.
    let check (angles: float<deg> seq) : unit = Avo.Core.Numerics.Guard.IncidenceAngles(radians angles)
