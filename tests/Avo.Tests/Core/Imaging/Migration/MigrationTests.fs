module Avo.Tests.MigrationTests

open System
open Avo
open Avo.Core.Imaging
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Lines
open Avo.Tests.Images
open Expecto

[<Tests>]
let migration =
    let geometry =
        survey {
            midpoints [ 0.<m> .. 20.<m> .. 3000.<m> ]
            offsets [ 100.<m> .. 200.<m> .. 1100.<m> ]
            record 0.<s> 1.6<s>
        }

    testList
        "migration"
        [ test "a point diffractor migrates to its place, the same at every width of vector" {
              let blank, time =
                  Line.traces (Line.model geometry 0 flat),
                  fun (x: float) ->
                      Math.Acosh(1. + 0.25 * ((x - 1400.) ** 2. + 800. ** 2.) / (2. * 2000. * 2400.)) / 0.5
              // A diffraction in 2.5-D leads a reflection by 45°.
              let pulse = Wavelet.ricker 25.<Hz> |> Wavelet.rotate 45.<deg>
              let samples =
                  [| for h in blank.Headers do
                         for t in blank.Time.ToArray() ->
                             float32 (WaveletShaping.At(pulse, t - time h.SourceX - time h.ReceiverX, 0.004)) |]
              let line, earth =
                  Gather(blank.Headers, blank.Time, samples) |> Prestack.line 2000.<m / s>,
                  Model.toRays (layered [ 2000., 0.5, 2., 2000. ] [])
              let images =
                  [ for width in [ 4; 8; 16 ] ->
                        (DepthImage(line, earth, MigrationOptions(Dz = 5., Depth = 1200.), Work.AllCores, width))
                            .Section ]

              for image in images do
                  let strongest = image.Samples |> Array.indexed |> Array.maxBy (snd >> abs) |> fst
                  same 70 (strongest / image.Time.Count)
                  near 2. 800. (peakNear 800. image 70)
                  // The level of the low-pass is chosen once for a whole vector.
                  near
                      0.05
                      0.
                      (rms (Array.map2 (fun a b -> float (a - b)) image.Samples images.Head.Samples)
                       / rms (Array.map float image.Samples))
          }
          test
              "one pipeline goes from a finely sampled file to an image and a CRP gather, and again from its checkpoint" {
              let fine =
                  survey {
                      shots [ 0.<m> .. 50.<m> .. 1400.<m> ]
                      offsets [ 50.<m> .. 50.<m> .. 600.<m> ]
                      wavelet (Wavelet.ricker 15.<Hz>)
                      sampling 0.001<s>
                      record 0.35<s> 0.75<s>
                      noiseRms 0.002
                  }

              inFolder (fun path ->
                  Stage.line fine |> Pipeline.run quiet flat |> Line.save quiet (path "line.sgy")
                  let run () =
                      use file = Seismic.openFile (path "line.sgy")
                      Stage.crs Crs.defaults
                      >=> Stage.pickHorizons Horizons.defaults
                      >=> Stage.stripLayers VelocityModel.defaults
                      >=> Pipeline.both (Stage.migrate Migration.defaults) (Stage.ava [ (1, 900.<m>) ])
                      |> Pipeline.checkpoint (path "kept")
                      |> Pipeline.run quiet (Prestack.line 2000.<m / s> file)
                  let stamps () =
                      IO.Directory.GetFiles(path "kept") |> Array.sort |> Array.map IO.File.GetLastWriteTimeUtc
                  let (image, curves), written = run (), stamps ()
                  near 5. 500. (peakNear 500. image.Section 30)
                  let crp = curves.Head.Gather
                  near 0.05 1. (float crp.Samples[crp.Time.Count / 2] / curves.Head.Samples[0].Amplitude)
                  same image.Section.Samples (fst (run ())).Section.Samples
                  same written (stamps ()))
          }
          test "traces at 1 ms, which are thinned, give the image of those at 4 ms" {
              let imageAt (dt: float) =
                  let recording = Recording(geometry.Recording.Wavelet, Dt = dt, Delay = 0.3, Length = 1.2)
                  let traces = Line.model (LineSurvey(geometry.Stations, geometry.Offsets, false, recording)) 0 flat
                  let line = Prestack.line 2000.<m / s> (Line.traces traces)
                  Migration.run quiet (MigrationOptions(Depth = 1300.)) flat line
              let fine, coarse = imageAt 0.001, imageAt 0.004
              same coarse.Dz fine.Dz
              // Elsewhere the image holds only the edges of the operator, which move with the estimated period.
              let reflector (image: DepthImage) =
                  [| for trace in 0..150 do
                         yield! Array.map float (image.Section.Trace(trace).ToArray()[210..230]) |]
              let a, b = reflector fine, reflector coarse
              within 0.01 "rms difference over rms, around 1,100 m" (rms (Array.map2 (-) a b) / rms b)
          }
          test "along the true model's rays, clean amplitudes are the exact ones" {
              let line = Line.traces (Line.model geometry 0 flat) |> Prestack.line 2000.<m / s>
              let exact = [ for offset in geometry.Offsets -> (Rays.between 0.<m> [ offset * 1.<m> ] flat)[1] ]
              let picks = (Ava.pickerIn flat line |> Ava.at 2 1500.<m> |> Ava.toAmplitudes 1000. 60.<deg>).Picks
              allNear 1e-6 (exact |> List.map _.Angle) (picks |> Seq.map _.Angle)
              allNear 5e-4 [ for ray in exact -> ray.Reflection.Real * ray.Transmission ] (picks |> Seq.map _.Value)
          }
          test "widely spaced traces leave no aliased noise above a reflector" {
              let sparse =
                  survey {
                      midpoints [ 0.<m> .. 60.<m> .. 4200.<m> ]
                      offsets [ 0.<m>; 100.<m> ]
                      record 0.<s> 1.6<s>
                  }
              let line = Line.modelOnly [ 2 ] sparse 0 flat |> Line.traces |> Prestack.line 2000.<m / s>
              let image = (Migration.run quiet (MigrationOptions(Dz = 5., Aperture = 1500.)) flat line).Section
              let trace = Array.map float (image.Trace(35).ToArray())
              within 0.02 "rms above the reflector over its peak" (rms trace[120..195] / largest trace)
          }
          test "with the true model image gathers are flat, and with weights they show Rpp" {
              let line = Line.traces (Line.model geometry 0 flat) |> Prestack.line 2000.<m / s>
              let gatherIn (earth: Model) =
                  (Migration.run
                      quiet
                      (MigrationOptions(Dz = 2., Weighted = true, Gathers = [| 1500. |], Aperture = 1200.))
                      earth
                      line)
                      .Gathers[0]
              let right = gatherIn flat
              allNear 3. (List.replicate 6 1100.) [ for trace in 0..5 -> peakNear 1100. right trace ]

              for trace, ray in
                  List.indexed [ for offset in geometry.Offsets -> (Rays.between 0.<m> [ offset * 1.<m> ] flat)[1] ] do
                  let peak =
                      float right.Samples[trace * right.Time.Count + int (round (peakNear 1100. right trace / 2.))]
                  near 0.1 1. (peak / (1000. * ray.Reflection.Real * ray.Transmission))

              let slow =
                  gatherIn (
                      flat |> Model.update "layer 2" (fun l -> { l with Rock = Rock.withVp (0.97 * l.Rock.Vp) l.Rock })
                  )
              isAbove (peakNear 1085. slow 0 - peakNear 1085. slow 5) 3. "a frown under too slow a model"
          } ]
