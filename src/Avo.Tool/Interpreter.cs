using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Avo.Core;

namespace Avo.Tool;

/// <summary>Runs the SDK's F# Interactive on the assemblies and the prelude that lie beside the command.</summary>
internal static class Interpreter
{
    // Up to this many cores the server's garbage collector, which fsi asks for, costs more than it gains.
    private const int FewCores = 8;

    private static string Folder => Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory);

    private static string Prelude => Path.Combine(Folder, "avo.fsx");

    /// <summary>Runs a script and returns its exit code. One that does not load the library gets the prelude.</summary>
    public static int RunScript(string script, string[] arguments)
    {
        string text = Read(script);
        bool findsLibrary =
            text.Contains("avo.fsx\"", StringComparison.Ordinal)
            || text.Contains("nuget: Avo.", StringComparison.Ordinal);

        // With --lib, the #load of avo.fsx in a copy of a task finds our prelude.
        string library = findsLibrary ? $"--lib:{Folder}" : $"--load:{Prelude}";
        return Run([library, script, "--", .. arguments]);
    }

    /// <summary>Starts a session with the library open, and returns its exit code. The options are fsi's.</summary>
    public static int StartSession(string[] options) =>
        Run([$"--use:{Path.Combine(Folder, "session.fsx")}", $"--lib:{Folder}", .. options]);

    private static string Read(string script)
    {
        try
        {
            return File.ReadAllText(script);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new AvoException($"{script} cannot be read: {error.Message}", error);
        }
    }

    private static int Run(string[] options)
    {
        var start = new ProcessStartInfo("dotnet", ["fsi", "--utf8output", .. options]);

        // A task ends when the process that the user started does. The other settings save a third of a short script.
        start.Environment.TryAdd("AVO_LAUNCHER_PID", Environment.ProcessId.ToString(CultureInfo.InvariantCulture));
        start.Environment.TryAdd("DOTNET_TieredPGO", "0");
        if (Environment.ProcessorCount <= FewCores)
            start.Environment.TryAdd("DOTNET_gcServer", "0");

        // Ctrl-C reaches the script too, which tidies up; leaving before it would hide its exit code.
        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        try
        {
            using Process fsi = Process.Start(start)!;
            fsi.WaitForExit();
            return fsi.ExitCode;
        }
        catch (Win32Exception error)
        {
            throw new AvoException("Scripts need the .NET SDK, but there is no dotnet command on the PATH.", error);
        }
    }
}
