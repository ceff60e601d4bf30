module Avo.Benchmarks.Program

open System.Runtime.Intrinsics

let private benchmarks =
    [ "exact", "Exact complex Rpp, 100,000 interfaces × 46 angles", Reflectivity.exact
      "aki-richards", "Aki–Richards Rpp, the same workload", Reflectivity.akiRichards
      "inversion", "100 exact joint inversions of 62 amplitudes", Reflectivity.inversions
      "anisotropic", "Exact coefficients, 50 triclinic interfaces × 40 directions", Reflectivity.anisotropic
      "layered", "The response of 1,000 layers × 30 angles × 256 frequencies", Layered.response
      "segy", "500 MB of IBM-float SEG-Y, with its headers", Formats.segy
      "las", "A LAS file of 13,052 rows × 22 curves", Formats.las
      "csv", "A CSV of six columns of numbers, in a new process", Formats.csv
      "streaming", "Memory while a file is read through", Formats.streaming
      "gathers", "Inversion of gathers of 500 samples × 30 angles, one core", GatherInversion.gathers
      "scaling", "Linear inversion from SEG-Y to SEG-Y, in a new process", GatherInversion.scaling
      "line", "A line of 501 shots × 151 traces × 4 s over three reflectors, to disk", Modelling.line
      "cmp", "CMP scan: 8,840 traces × 551 times × 201 velocities, reading included", Imaging.cmp
      "crs", "CRS scan: 41 midpoints × 551 times × 125 trials, ±125 m, reading included", Imaging.crs
      "migration", "8,840 traces onto 221 × 496 points, aperture 1,500 m and 60°, reading included", Imaging.migration
      "start", "From the command to the end of a short task", Scaling.start
      "first-build", "From a fresh clone to a task's help", Scaling.firstBuild
      "ranks", "The CRS search of line A on MPI ranks", Scaling.ranks
      "long-line", "From SEG-Y to results on all cores, in a new process", Scaling.longLine ]

[<EntryPoint>]
let main (names: string[]) : int =
    let known = [ for name, _, _ in benchmarks -> name ]

    if Array.tryHead names = Some "--alone" then
        let job =
            match names[1] with
            | "invert" -> GatherInversion.invertFile
            | "stream" -> Formats.streamThrough
            | "table" -> Formats.readTable
            | task -> Scaling.wholeJob (task = "image")

        Measure.runAlone (fun () -> job names[2])
        0
    elif Array.tryHead names = Some "table" then
        Summary.print (if names.Length > 1 then List.ofArray names[1..] else known)
        0
    elif Array.tryHead names = Some "--ranks" then
        Scaling.searchOnRanks names[1]
        0
    elif names |> Array.forall (fun name -> List.contains name known) then
        let bits =
            if Vector512.IsHardwareAccelerated then 512
            elif Vector256.IsHardwareAccelerated then 256
            else 128
        printfn $"{System.Environment.ProcessorCount} cores, {bits}-bit vectors, .NET {System.Environment.Version}"

        for name, title, run in benchmarks do
            if names.Length = 0 || Array.contains name names then
                printfn $"\n{name}: {title}"
                run ()

        0
    else
        eprintfn $"""The benchmarks are: {String.concat ", " known}."""
        2
