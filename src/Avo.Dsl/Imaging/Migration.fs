namespace Avo

open Avo.Core.Imaging

/// A depth section, with any image gathers.
type DepthImage = Avo.Core.Imaging.DepthImage

/// Amplitude against offset and angle at one point of an interface.
type AvaCurve = Avo.Core.Imaging.AvaCurve

/// Picks such curves on one line.
type AvaPicker = Avo.Core.Imaging.AvaPicker

/// Kirchhoff depth migration.
[<RequireQualifiedAccess>]
module Migration =
    /// No weights, and a grid and aperture from the data.
    let defaults: MigrationSettings = MigrationSettings()

    /// Refuses settings with which a line could not be migrated, or its image saved, before a model is sought.
    let check (options: MigrationSettings) (line: PrestackLine) : unit =
        Option.ofNullable options.Dz |> Option.iter Avo.Formats.SeismicWriter.CheckDepthStep
        options.Check line

    /// Migrates a line through any model.
    let run (run: Run) (options: MigrationSettings) (model: Model) (line: PrestackLine) : DepthImage =
        Run.withWork run (fun work -> DepthImage(line, Model.toRays model, options, work))

    /// Writes depth traces as SEG-Y, with the step in mm in the field of the sample interval.
    let save (path: string) (traces: Gather seq) : unit =
        let axis =
            Seq.tryHead traces
            |> Option.map _.Time
            |> Option.defaultWith (fun () -> refuse $"There is no gather to write to {path}.")

        let step = 1000. * axis.Dt
        Avo.Formats.SeismicWriter.CheckDepthStep step
        let text = $"Written by Avo.Dsl.\nThe samples are depths, {number step} m apart: the sample interval is in mm."
        Avo.Formats.SeismicWriter.Write(path, axis, text, fun writer -> Seq.iter writer.Add traces)

/// Amplitudes at chosen reflection points.
[<RequireQualifiedAccess>]
module Ava =
    /// A picker on the line that some layers were found from. It refuses points outside their lit part.
    let picker (found: VelocityModel) : AvaPicker =
        AvaPicker(
            VelocityModel.lineOf found,
            found.Rays,
            Lit = [| for layer in found.Layers -> struct (layer.LitFrom, layer.LitTo) |]
        )

    /// A picker along the rays of any model.
    let pickerIn (model: Model) (line: PrestackLine) : AvaPicker = AvaPicker(line, Model.toRays model)

    /// The curve at an x of an interface, counted from 1.
    let at (reflector: int) (x: float<m>) (picker: AvaPicker) : AvaCurve = picker.At(reflector, float x)

    /// The line's scale, from a curve at which Rpp at normal incidence is known, as at a well or the sea floor.
    let scaleFrom (intercept: float) (curve: AvaCurve) : float =
        let struct (measured, _) = curve.Line()
        measured / intercept

    /// A curve up to an angle as picks for an inversion, given the line's scale.
    let toAmplitudes (scale: float) (widest: float<deg>) (curve: AvaCurve) : Amplitudes =
        curve.ToAmplitudes(scale, Units.toRadians widest)

    /// Curves as one table.
    let toTable (curves: AvaCurve seq) : Table =
        let rows =
            [| for curve in curves do
                   for sample in curve.Samples -> curve, sample |]

        Table.ofColumns
            [ "interface", [| for curve, _ in rows -> float curve.Interface |]
              "x_m", [| for curve, _ in rows -> curve.X |]
              "offset_m", [| for _, sample in rows -> System.Math.Round(sample.Offset, 2) |]
              "angle_deg", [| for _, sample in rows -> float (Units.ofRadians sample.Angle) |]
              "amplitude", [| for _, sample in rows -> sample.Amplitude |]
              "amplitude_sd", [| for _, sample in rows -> sample.Sd |] ]
