// Inputs for the checks of MPI and resuming: a short noisy line, and 40 angle gathers that differ.
#load "../../scripts/avo.fsx"

open Avo

let earth =
    model {
        layer "a" {
            vp 2000.<m / s>
            vpVs 2.
            rho 2.0<g / cm^3>
            thickness 500.<m>
        }
        layer "b" {
            vp 2400.<m / s>
            vpVs 1.9
            rho 2.2<g / cm^3>
            bottom (Surface.through [ 0.<m>, 1100.<m>; 1500.<m>, 950.<m>; 3000.<m>, 1150.<m> ])
        }
        layer "c" {
            vp 2900.<m / s>
            vpVs 1.8
            rho 2.3<g / cm^3>
        }
    }

Line.model
    (survey {
        midpoints [ 200.<m> .. 25.<m> .. 2800.<m> ]
        offsets [ 100.<m> .. 70.<m> .. 1200.<m> ]
        signalToNoise 4.
    })
    1
    earth
|> Line.save Run.defaults "short.sgy"

let gather = Seismic.read (Array.last fsi.CommandLineArgs)

[ for cdp in 1..40 ->
      let headers = [| for h in gather.Headers -> Avo.Core.Signal.TraceHeader(Cdp = cdp, Offset = h.Offset) |]
      Gather(headers, gather.Time, Array.map ((*) (0.8f + 0.01f * float32 cdp)) gather.Samples) ]
|> Seismic.save "gathers.sgy"
