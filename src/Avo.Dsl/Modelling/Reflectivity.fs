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
    let internal isIsotropic (at: Interface) : bool = at.Upper.Anisotropy.IsIsotropic && at.Lower.Anisotropy.IsIsotropic

    /// The contrasts of an interface. In anisotropic rocks they are those of c33, c55 and density.
    let contrasts (at: Interface) : Contrasts = AnisotropicCoefficients.ContrastsOf(at.Upper.Medium, at.Lower.Medium)

    /// The angles of incidence at which a transmitted wave turns evanescent: P first, then S.
    let criticalAngles (at: Interface) : float<deg> list =
        [ for angle in AnisotropicCoefficients.CriticalAngles(at.Upper.Medium, at.Lower.Medium, 0.) ->
              Units.ofRadians angle ]

    /// The coefficient of a P wave from above, as a function of its angle and its azimuth.
    let surface (method: Method) (wave: Wave) (at: Interface) : float<deg> -> float<deg> -> Complex =
        let core = AnisotropicCoefficients.Of(method, wave, at.Upper.Medium, at.Lower.Medium)
        fun angle azimuth -> core.Invoke(Units.toRadians angle, Units.toRadians azimuth)

    let internal values (method: Method) (wave: Wave) (at: Interface) (angles: float<deg> seq) : Complex[] =
        if isIsotropic at then
            Coefficients.Curve(method, wave, at.Upper.Core, at.Lower.Core, radians angles)
        else
            let thetas = radians angles
            AnisotropicCoefficients.Curve(
                method,
                wave,
                at.Upper.Medium,
                at.Lower.Medium,
                thetas,
                Array.zeroCreate thetas.Length
            )

    /// One coefficient of a P wave from above, along x1.
    let coefficient (method: Method) (wave: Wave) (angle: float<deg>) (at: Interface) : Complex =
        (values method wave at [ angle ])[0]

    /// A coefficient of a P wave from above, at each angle along x1.
    let curve (method: Method) (wave: Wave) (angles: float<deg> seq) (at: Interface) : Curve =
        { Interface = at
          Method = method
          Wave = wave
          Angles = Seq.toArray angles
          Values = values method wave at angles
          CriticalAngles = criticalAngles at }

    /// Curves at the same angles as a table: angle_deg, then the real and imaginary part of each.
    let toTable (curves: Curve list) : Table =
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
        Scattering.AtAngle(at.Upper.Medium, at.Lower.Medium, Units.toRadians angle, 0., incident, from)

    /// The coefficients of all interfaces of a model at an angle, on the batch kernels where the layers allow.
    let internal ofModelAt (method: Method) (wave: Wave) (model: Model) : float -> Complex[] =
        if
            model.Layers
            |> List.forall (fun layer -> layer.Trend.Core.IsUniform && layer.Rock.Anisotropy.IsIsotropic)
        then
            let rocks = RockColumn.Of [| for layer in model.Layers -> layer.Rock.Core |]
            fun angle -> Coefficients.OfLog(method, wave, rocks, [| angle |], Avo.Core.Numerics.Work.OneCore)
        else
            let each =
                [| for at in Model.interfaces model ->
                       AnisotropicCoefficients.Of(method, wave, at.Upper.Medium, at.Lower.Medium) |]
            fun angle -> [| for coefficient in each -> coefficient.Invoke(angle, 0.) |]

    /// The coefficient of every interface of a model, as [angle][interface], on all cores.
    let ofModel (method: Method) (wave: Wave) (angles: float<deg> seq) (model: Model) : Complex[][] =
        let at, thetas = ofModelAt method wave model, radians angles
        Avo.Core.Numerics.Work.AllCores.Map("coefficients", thetas.Length, fun i -> at thetas[i])

    /// The response of all layers of a level model to a plane P wave from its first, with chosen effects and Q, at a
    /// frequency and a horizontal slowness. Reflections have their phase at the top interface, and transmissions at
    /// the bottom one; a delay τ is the factor exp(+iωτ).
    let layeredWith
        (settings: LayeredSettings)
        (wave: Wave)
        (frequency: float<Hz>)
        (slowness: float<s / m>)
        (model: Model)
        : Complex =
        let stack = LayeredMedium(LayerStacks.layersOf settings false model, LayerStacks.reference settings)
        stack.Response(wave, float frequency, float slowness, settings.Effects)

    /// The response of all layers of a level model to a plane P wave from its first, with every internal multiple and
    /// conversion, at a frequency and a horizontal slowness. Reflections have their phase at the top interface, and
    /// transmissions at the bottom one; a delay τ is the factor exp(+iωτ).
    let layered (wave: Wave) (frequency: float<Hz>) (slowness: float<s / m>) (model: Model) : Complex =
        layeredWith LayerStacks.full wave frequency slowness model
