// The prelude: a script that starts with #load of this file can `open Avo`. run.fsx builds what it references.
#I "../artifacts/lib"
#r "MathNet.Numerics.dll"
#r "ScottPlot.dll"
#r "Avo.Core.dll"
#r "Avo.Formats.dll"
#r "Avo.Dsl.dll"
#r "Avo.Dsl.Plot.dll"
#load "../src/Avo.Dsl/Avo.Dsl.fsx"
