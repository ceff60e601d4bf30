module AvoPrinting

// Without this, fsi would list every property of a gather or a well.
fsi.AddPrinter(fun (value: Avo.Core.IPrintable) -> value.ToString())
