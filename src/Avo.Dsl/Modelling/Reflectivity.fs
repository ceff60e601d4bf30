namespace Avo

open System.Numerics
open Avo.Core.Elasticity
open Avo.Core.Reflectivity

/// (δZ, δα, δμ) and k: all that isotropic coefficients know of an interface.
type Contrasts = Avo.Core.Reflectivity.Contrasts

/// Every exact coefficient of an interface at one slowness, with its share of the energy.
type Scattering = Avo.Core.Reflectivity.Scattering

/// A coefficient against the angle of incidence.
[<StructuredFormatDisplay "{Text}">]
type Curve =
    {
        /// Where it is.
        Interface: Interface
        /// How it was computed.
        Method: Method
        /// Which coefficient it is.
        Wave: Wave
        /// The angles of incidence.
        Angles: float<deg>[]
        /// The coefficient at each; complex past a critical angle.
        Values: Complex[]
        /// The critical angles of the interface, if it has any.
        CriticalAngles: float<deg> list
    }

    member private curve.Text =
        let complex = curve.Values |> Array.exists (fun value -> value.Imaginary <> 0.)
        let stride = max 1 ((curve.Angles.Length + 8) / 10)
        let fixed5 (value: float) = sprintf "%.5f" (value + 0.)

        let rows =
            [ for i in 0 .. curve.Angles.Length - 1 do
                  if i % stride = 0 || i = curve.Angles.Length - 1 then
                      [ $"{number curve.Angles[i]}°"
                        fixed5 curve.Values[i].Real
                        if complex then fixed5 curve.Values[i].Imaginary ] ]

        let critical = curve.CriticalAngles |> List.map (float >> sprintf "; critical at %.2f°") |> String.concat ""
        let table = columns ([ "angle"; curve.Wave.Symbol(); if complex then "imaginary" ] :: rows)
        Avo.Core.Wording.Printable $"{curve.Method} {curve.Wave.Symbol()}, {curve.Interface.Label}{critical}\n{table}"

    override curve.ToString() = curve.Text

/// Reflection and transmission coefficients.
[<RequireQualifiedAccess>]
module Reflectivity =
    /// The contrasts of an interface.
    let contrasts (at: Interface) : Contrasts = Contrasts.Of(at.Upper.Core, at.Lower.Core)

    /// The angles of incidence at which a transmitted wave turns evanescent: P first, then S.
    let criticalAngles (at: Interface) : float<deg> list =
        [ for angle in Coefficients.CriticalAngles(at.Upper.Core, at.Lower.Core) -> Units.ofRadians angle ]

    /// One coefficient of a P wave from above.
    let coefficient (method: Method) (wave: Wave) (angle: float<deg>) (at: Interface) : Complex =
        Coefficients.At(method, wave, at.Upper.Core, at.Lower.Core, Units.toRadians angle)

    /// A coefficient of a P wave from above, at each angle.
    let curve (method: Method) (wave: Wave) (angles: float<deg> seq) (at: Interface) : Curve =
        { Interface = at
          Method = method
          Wave = wave
          Angles = Seq.toArray angles
          Values = Coefficients.Curve(method, wave, at.Upper.Core, at.Lower.Core, radians angles)
          CriticalAngles = criticalAngles at }

    /// Curves at the same angles as a table: angle_deg, then the real and imaginary part of each.
    let table (curves: Curve list) : Table =
        if (List.distinctBy _.Angles curves).Length <> 1 then
            refuse "The curves of one table must share their angles."
        let oneMethod = (List.distinctBy _.Method curves).Length = 1

        Table.ofColumns
            [ "angle_deg", Array.map float curves.Head.Angles
              for curve in curves do
                  let name = (curve.Wave.Symbol() + if oneMethod then "" else $"_{curve.Method}").ToLowerInvariant()
                  yield!
                      [ $"{name}_re", curve.Values |> Array.map _.Real
                        $"{name}_im", curve.Values |> Array.map _.Imaginary ] ]

    /// Every exact coefficient, at the slowness of the given wave when it meets the interface at an angle.
    let scattering (incident: Mode) (from: Side) (angle: float<deg>) (at: Interface) : Scattering =
        Scattering.AtAngle(at.Upper.Core, at.Lower.Core, Units.toRadians angle, incident, from)

    /// The coefficients of all interfaces of a model at an angle, on the batch kernels where the layers allow.
    let internal ofModelAt (method: Method) (wave: Wave) (model: Model) : float -> Complex[] =
        if model.Layers |> List.forall (fun layer -> layer.Gradient = 0.< / s>) then
            let rocks = RockColumn.Of [| for layer in model.Layers -> layer.Rock.Core |]
            fun angle -> Coefficients.OfLog(method, wave, rocks, [| angle |], Avo.Core.Numerics.Work.OneCore)
        else
            let interfaces = Model.interfaces model
            fun angle ->
                [| for at in interfaces -> Coefficients.At(method, wave, at.Upper.Core, at.Lower.Core, angle) |]

    /// The coefficient of every interface of a model, as [angle][interface], on all cores.
    let ofModel (method: Method) (wave: Wave) (angles: float<deg> seq) (model: Model) : Complex[][] =
        let at, thetas = ofModelAt method wave model, radians angles
        Avo.Core.Numerics.Work.AllCores.Map("coefficients", thetas.Length, fun i -> at thetas[i])
