// Writes the files that read_back.py checks with segyio.
#load "../../scripts/avo.fsx"

open Avo
open Avo.Core.Signal

let header (i: int) =
    TraceHeader(
        Cdp = 7 + i,
        Offset = float (-100 * i),
        SourceX = 620197.25 + float i,
        ReceiverY = -5.,
        Inline = 3,
        Crossline = i
    )
let gather = Gather(Array.init 5 header, TimeAxis(0.1, 0.002, 9), Array.init 45 (fun i -> float32 i / 8.f - 2.f))
for path in [ "written.sgy"; "written.su" ] do
    Seismic.save path [ gather ]
Seismic.saveBigEndian "written-big.su" [ gather ]

// Each kind of volume that the tasks write, from inputs whose geometry read_back.py knows.
let run = { Run.defaults with Progress = Progress.Silent }
let sample (name: string) = $"{__SOURCE_DIRECTORY__}/../Avo.Tests/Samples/pitfalls/{name}"
let logs = Well.read (sample "well.las") |> TimeLog.ofWell (Checkshot.read (sample "cs.csv")) None 0.001<s>
let inversion = GatherInversion.atWell 0.05<s> logs (Wavelet.ricker 25.<Hz>)

for folder, name in [ "cube", "cube-bytes-9-21.sgy"; "feet", "angles-in-feet-survey.sgy" ] do
    use file = Seismic.openFile (sample name)
    let volume = Seismic.angleGathers PP file
    let pathOf (output: string) = $"volumes/{folder}/{output}"
    GatherInversion.runOnVolumes run inversion [ volume ] pathOf |> ignore<GatherInverter * int>
    GatherInversion.saveInterceptAndGradient run volume pathOf
    Seismic.save (pathOf "gathers.sgy") (volume.Index.Gathers())

do
    use file = Seismic.openFile (sample "statics-applied.sgy")
    let pathOf (output: string) = $"volumes/line/{output}"
    Seismic.gathers file
    |> Semblance.analyse run Semblance.defaults
    |> Semblance.saveStack run (pathOf "cmp-stack.sgy")

    let line = Prestack.line 2000.<m / s> file
    let sections = Crs.search run Crs.defaults line
    Crs.save run pathOf sections
    Crs.savePartialStacks run (pathOf "gathers.sgy") sections

    let earth =
        model {
            layer "a" {
                vp 2000.<m / s>
                vpVs 2.
                rho 2.0<g / cm^3>
                thickness 400.<m>
            }
            layer "b" {
                vp 2000.<m / s>
                vpVs 2.
                rho 2.2<g / cm^3>
            }
        }

    let grid =
        migration {
            depthStep 2.5<m>
            downTo 600.<m>
            gathersAt [ 1100.<m> ]
        }

    let image = Migration.run run grid earth line
    Migration.save (pathOf "image.sgy") [ image.Section ]
    Migration.save (pathOf "image-gathers.sgy") image.Gathers
