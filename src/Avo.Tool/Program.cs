using System.Text;
using Avo.Core;
using AvoTasks;

namespace Avo.Tool;

/// <summary>The avo command: a task, a user's script, or an interactive session.</summary>
internal static class Program
{
    private const int RefusalExitCode = 2;

    // Tells the launcher to build, and to start us again.
    private const int StaleExitCode = 75;

    private const string OtherUses = """

        TASK help lists a task's options. In place of TASK:
          SCRIPT.fsx          runs a script of your own, which can `open Avo`
          fsi                 starts an F# session with the library open
          --version           prints the version
        """;

    // The launcher names the clone that it built us from.
    private static readonly string? Clone = Environment.GetEnvironmentVariable("AVO_CLONE");

    private static int Main(string[] args)
    {
        // What we start, such as a script that calls an installed avo, is not the launcher's to rebuild.
        if (Clone is not null)
            Environment.SetEnvironmentVariable("AVO_CLONE", null);
        if (Clone is not null && !Stamp.isFresh(Clone))
        {
            File.Delete(Stamp.path(Clone));
            return StaleExitCode;
        }

        try
        {
            return Run(Array.FindAll(args, word => word != "--"));
        }
        catch (AvoException error)
        {
            Console.Error.WriteLine(error.Message);
            return RefusalExitCode;
        }
    }

    private static int Run(string[] args)
    {
        switch (args)
        {
            case [] or ["help" or "--help" or "-h"]:
                Console.WriteLine(Help());
                return 0;
            case ["--version"]:
                Console.WriteLine(typeof(Program).Assembly.GetName().Version!.ToString(fieldCount: 3));
                return 0;
            case ["fsi", .. var options]:
                return Interpreter.StartSession(options);
            case [var script, .. var arguments] when IsScript(script) && File.Exists(script):
                return Interpreter.RunScript(script, arguments);
            default:
                RunTask(args[0], args[1..]);
                return 0;
        }
    }

    private static bool IsScript(string word) => word.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase);

    private static void RunTask(string name, string[] arguments)
    {
        CompiledTask task = Array.Find(Catalog.All(), task => task.Name == name) ?? throw NoSuchTask(name);
        if (!arguments.Contains("help") && !arguments.Contains("--help"))
            WarmStart.Begin(name);
        Mpi.JoinIfLaunched();
        task.Run();
    }

    private static AvoException NoSuchTask(string name)
    {
        string[] known = [.. Catalog.All().Select(task => task.Name), "fsi", "--help", "--version"];
        string? nearest = IsScript(name) ? null : Wording.Nearest(name, known);
        string suggestion = nearest is null ? "" : $" Did you mean \"{nearest}\"?";
        return new AvoException($"There is no task or script \"{Wording.Printable(name)}\".{suggestion}\n\n{Help()}");
    }

    private static string Help()
    {
        string command = Clone is null ? "avo" : "dotnet fsi scripts/run.fsx";
        var help = new StringBuilder($"Usage: {command} TASK [FILES] [--options] [--out DIR]\n\n");
        foreach (CompiledTask task in Catalog.All().OrderBy(task => task.Name, StringComparer.Ordinal))
            help.Append("  ").Append(task.Name.PadRight(20)).Append(task.Description).Append('\n');
        return help.Append(OtherUses).ToString();
    }
}
