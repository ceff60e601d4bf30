/// A small model with a fluid, a gradient and a curved interface.
module Avo.Tests.Field

open Avo

let shale = rock 2200. 1100. 2100.

let field =
    model {
        layer "sea" {
            fluid
            vp 1500.<m / s>
            rho 1025.<kg / m^3>
            thickness 90.<m>
        }
        layer "shale" {
            rock shale
            gradient 0.5< / s>
            bottom (Surface.through [ 0.<m>, 1300.<m>; 4000.<m>, 1100.<m> ])
        }
        layer "sand" {
            vp 3040.<m / s>
            vs 2050.<m / s>
            rho 2050.<kg / m^3>
        }
    }
