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
