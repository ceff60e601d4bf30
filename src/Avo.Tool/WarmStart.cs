using System.Runtime;

namespace Avo.Tool;

/// <summary>
/// Most of a short task's time goes on compiling methods as they are first called. The runtime can note which those
/// were, and at the next start compile them ahead on another core. The notes are kept beside the command.
/// </summary>
internal static class WarmStart
{
    /// <summary>Compiles ahead what a task needed last time, and notes what it needs now.</summary>
    public static void Begin(string task)
    {
        // The runtime reads and writes one file in place, so runs side by side must each have their own.
        string kept = Path.Combine(AppContext.BaseDirectory, $"{task}.profile");
        string own = $"{kept}.{Guid.NewGuid():N}";
        IfPossible(() => File.Copy(kept, own));
        ProfileOptimization.SetProfileRoot(AppContext.BaseDirectory);
        ProfileOptimization.StartProfile(Path.GetFileName(own));

        // A run that is killed should leave nothing behind.
        IfPossible(() => File.Delete(own));
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            ProfileOptimization.StartProfile(null);
            if (Environment.ExitCode == 0)
                IfPossible(() => File.Move(own, kept, overwrite: true));
            else
                IfPossible(() => File.Delete(own));
        };
    }

    private static void IfPossible(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There are no notes yet, or the folder is not ours to write. The task only starts more slowly.
        }
    }
}
