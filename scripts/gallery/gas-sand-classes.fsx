// How do the four AVO classes differ out to 40°?
#load "../avo.fsx"

open Avo

let shale = Rock.create 2900.<m/s> 1330.<m/s> 2290.<kg/m^3>

let sands =
    [ Rock.create 3700.<m/s> 2300.<m/s> 2350.<kg/m^3>
      Rock.create 3000.<m/s> 1850.<m/s> 2180.<kg/m^3>
      Rock.create 2540.<m/s> 1620.<m/s> 2090.<kg/m^3>
      Rock.create 1900.<m/s> 1000.<m/s> 2000.<kg/m^3> ]

let tops =
    [ for sand in sands ->
          let top = Interface.between shale sand
          { top with Label = $"class {Attributes.classify (Attributes.interceptAndGradient top)}" } ]

[ Plot.curves [ for top in tops -> Reflectivity.curve Exact PP (Angles.range 0.<deg> 1.<deg> 40.<deg>) top ]
  Plot.crossplot [ for top in tops -> top.Label, [ Attributes.interceptAndGradient top ] ] ]
|> Plot.grid 2 "Four sands under one shale"
|> Plot.save "out/gallery/gas-sand-classes.png"
