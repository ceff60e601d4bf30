using System.Collections.Concurrent;

namespace Avo;

/// <summary>
/// The one thread that calls MPI. The standard has the thread that starts MPI finish it, but a .NET process ends on
/// another thread than it began on.
/// </summary>
internal static class MpiThread
{
    private static readonly BlockingCollection<Action> s_calls = Start();

    /// <summary>Runs a call on that thread, and waits for its result or its error.</summary>
    public static T Run<T>(Func<T> call)
    {
        var result = new TaskCompletionSource<T>();
        s_calls.Add(() =>
        {
            try
            {
                result.SetResult(call());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        });
        return result.Task.GetAwaiter().GetResult();
    }

    private static BlockingCollection<Action> Start()
    {
        BlockingCollection<Action> calls = [];
        void Serve()
        {
            foreach (var call in calls.GetConsumingEnumerable())
                call();
        }

        new Thread(Serve) { IsBackground = true, Name = "MPI" }.Start();
        return calls;
    }
}
