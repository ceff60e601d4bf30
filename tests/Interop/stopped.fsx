// A task that stops after its last piece if STOP is set. Its gain is in gain.fsx, which the check writes beside it.
#load "gain.fsx"

open Avo

Cli.run ("stopped" + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    let results =
        Pipeline.stage "scale" (fun (x: float) -> Gain.gain * x)
        |> Pipeline.each
        |> Pipeline.run args.Run [ 0.; 1.; 2. ]

    if System.Environment.GetEnvironmentVariable "STOP" = "1" then
        raise (System.OperationCanceledException())

    out.Summary {| results = results |})
