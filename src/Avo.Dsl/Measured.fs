namespace Avo

open System.Collections.Generic

/// A quantity with a unit, and its standard deviation.
[<Struct; RequireQualifiedAccess; StructuredFormatDisplay "{Text}">]
type Measured<[<Measure>] 'U> =
    {
        /// The best value.
        Value: float<'U>
        /// The standard deviation of the value; infinite if the data do not resolve it.
        Sd: float<'U>
    }

    member private this.Plain = Uncertain(float this.Value, float this.Sd)

    /// Whether the Gaussian 95 % interval holds a value.
    member this.Covers(truth: float<'U>) : bool = this.Plain.Covers(float truth)

    member private this.Text = string this.Plain
    override this.ToString() = this.Text

/// Gives the lists inside results the Length that F#'s own have.
[<AutoOpen>]
module ListLength =
    type IReadOnlyList<'T> with
        /// The number of items.
        member items.Length: int = items.Count

/// From the core's plain SI numbers to quantities.
[<AutoOpen>]
module internal Quantities =
    let withUnit (value: float) : float<'U> = LanguagePrimitives.FloatWithMeasure value
    let withUnits (values: float seq) : float<'U>[] = [| for value in values -> withUnit value |]
    let plain (values: float<'U> seq) : float[] = [| for value in values -> float value |]
    let degrees (angles: float seq) : float<deg>[] = [| for angle in angles -> Units.ofRadians angle |]
    let gigapascals (pascals: float) : float<GPa> = pascals / 1e9< / GPa>
    let measured (value: Uncertain) : Measured<'U> = { Value = withUnit value.Value; Sd = withUnit value.Sd }

    /// Even times from a first one, for so many samples.
    let timeAxis (start: float<s>) (dt: float<s>) (count: int) : Avo.Core.Signal.TimeAxis =
        let first = Avo.Core.Numerics.Guard.Finite(float start, "The first time")
        Avo.Core.Signal.TimeAxis(first, Avo.Core.Numerics.Guard.Positive(float dt, "The sample interval", "s"), count)
