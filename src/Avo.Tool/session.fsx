// What `avo fsi` starts with. The prelude lies beside the published copy of this file.
#load "avo.fsx"

open Avo
