/// Small tables and LAS files.
module Avo.Tests.Tables

open Avo.Formats

let numbers (table: Table) =
    [ for column in table.Columns do
          if isNull column.Text then yield! column.Values ]
let las =
    "~V\nVERS. 2.0:\nWRAP. NO:\n~W\nSTRT.M 1:\nNULL. -999.25:\n~C\nDEPT.M :\nDT.US/F :\nRHOB.G/C3 :\n~A\n1 100.5 2.25\n2 -999.25 2.3\n3 90 2.4\n"
