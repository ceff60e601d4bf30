using System.Runtime.ExceptionServices;

namespace Avo.Core.Numerics;

/// <summary>
/// Hands the items of a job to threads in order. After a failure only lower items still run, so the error that is kept
/// is the one that a single thread would meet.
/// </summary>
internal sealed class ItemQueue(Work work, string name, int count, Action<int> body)
{
    private readonly Lock _gate = new();
    private int _lastTaken = -1;
    private int _done;
    private int _lowestFailed = int.MaxValue;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Runs items until none is left. Several threads may call it at once.</summary>
    public void Drain()
    {
        while (true)
        {
            int item = Interlocked.Increment(ref _lastTaken);
            if (item >= count || item >= Volatile.Read(ref _lowestFailed))
                return;

            try
            {
                work.Cancellation.ThrowIfCancellationRequested();
                body(item);
                ReportOneDone();
            }
            catch (Exception error)
            {
                KeepIfLowest(item, error);
            }
        }
    }

    /// <summary>Raises the error of the lowest item that failed, with its own stack trace.</summary>
    public void ThrowIfFailed() => _failure?.Throw();

    private void ReportOneDone()
    {
        if (work.Progress is null)
            return;

        int done = Interlocked.Increment(ref _done);
        work.Progress(new(name, done, count));
    }

    private void KeepIfLowest(int item, Exception error)
    {
        lock (_gate)
        {
            if (item >= _lowestFailed)
                return;
            _lowestFailed = item;
            _failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
