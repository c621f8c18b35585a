using System.Runtime.ExceptionServices;

namespace ObjectCodec.Core;

/// <summary>
/// Runs dependent jobs on a fixed number of threads, oldest first. The waiting caller is one of them, so one thread
/// means no thread is started. The thread pool gives neither that order nor that limit.
/// </summary>
internal sealed class JobGraph(int threads) : IDisposable
{
    /// <summary>A loop over fewer pixels is done before another thread could wake.</summary>
    private const int LeastSharedPixels = 128 * 128;

    private const int IdleMilliseconds = 5000;

    [ThreadStatic]
    private static JobGraph? current;

    private readonly PriorityQueue<Job, long> ready = new();
    private readonly List<SharedLoop> openLoops = [];
    private readonly Stack<SharedLoop> spareLoops = [];
    private readonly object gate = new();
    private long added;
    private int workers;
    private int idle;
    private int sleepers;
    private int running;
    private bool closed;

    public int Threads { get; } = threads > 0 ? threads : Environment.ProcessorCount;

    /// <summary>
    /// Runs the parts of a loop over a box. Inside a job, they are shared with threads that have nothing else to do.
    /// </summary>
    public static void For<TBody>(int count, Box box, TBody body)
        where TBody : struct, ILoopBody
    {
        if (count > 1 && box.Area >= LeastSharedPixels && current is { } graph && graph.ready.Count < graph.Threads - 1)
        {
            var held = HeldBody<TBody>.OfThisThread;
            held.Body = body;
            graph.Share(count, held);
            held.Body = default;
            return;
        }

        for (int part = 0; part < count; part++)
        {
            body.Run(part);
        }
    }

    public Job Add(Action work, params ReadOnlySpan<Job?> after) => Restart(new Job(), work, after);

    /// <summary>Adds a job that is new, or that is done and that nobody will wait for again.</summary>
    public Job Restart(Job job, Action work, params ReadOnlySpan<Job?> after)
    {
        lock (gate)
        {
            (job.Work, job.Order, job.IsDone, job.Failure) = (work, added++, false, null);
            foreach (var earlier in after)
            {
                if (earlier is { IsDone: false })
                {
                    earlier.Followers.Add(job);
                    job.Waiting++;
                }

                job.Failure ??= earlier?.Failure;
            }

            if (job.Waiting == 0)
            {
                Enqueue(job);
            }

            return job;
        }
    }

    /// <summary>Works until a job is done, and throws what it threw. Not to be called from a job.</summary>
    public void Wait(Job job, CancellationToken cancellation = default)
    {
        WorkUntil(job, cancellation);
        job.Failure?.Throw();
    }

    /// <summary>Drops the jobs that have not started and waits for those that have.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            Wake();
            while (running > 0)
            {
                Sleep(Timeout.Infinite);
            }
        }
    }

    private void Share(int count, ILoopBody body)
    {
        SharedLoop loop;
        lock (gate)
        {
            loop = spareLoops.Count > 0 ? spareLoops.Pop() : new SharedLoop();
            loop.Begin(count, body);
            openLoops.Add(loop);
            Recruit(ready.Count + count - 1);
        }

        loop.Run();
        ExceptionDispatchInfo? failure;
        lock (gate)
        {
            openLoops.Remove(loop);
            while (loop.Helpers > 0)
            {
                Sleep(Timeout.Infinite);
            }

            failure = loop.End();
            spareLoops.Push(loop);
        }

        failure?.Throw();
    }

    private void Enqueue(Job job)
    {
        ready.Enqueue(job, job.Order);
        Recruit(Math.Min(ready.Count, idle + 1));
    }

    private void Recruit(int wanted)
    {
        for (; wanted > idle && workers < Threads - 1; wanted--, workers++)
        {
            new Thread(() => WorkUntil(null, CancellationToken.None)) { IsBackground = true, Name = "ObjectCodec" }.Start();
        }

        Wake();
    }

    private void WorkUntil(Job? awaited, CancellationToken cancellation)
    {
        while (Take(awaited, out var job, out var loop))
        {
            current = this;
            job?.Run();
            loop?.Run();
            current = null;
            Complete(job, loop);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// Finds a loop to help with or a job to run; false once the awaited job is done, or a worker is not needed.
    /// </summary>
    private bool Take(Job? awaited, out Job? job, out SharedLoop? loop)
    {
        (job, loop) = (null, null);
        lock (gate)
        {
            while (awaited is not { IsDone: true })
            {
                ObjectDisposedException.ThrowIf(closed && awaited is not null, this);
                if (!closed
                    && ((loop = openLoops.Find(static open => open.HasParts)) is not null || ready.TryDequeue(out job, out _)))
                {
                    loop?.Helpers += 1;
                    running++;
                    return true;
                }

                idle++;
                bool woken = !closed && Sleep(IdleMilliseconds);
                idle--;
                if (awaited is null && (closed || (!woken && ready.Count == 0)))
                {
                    workers--;
                    break;
                }
            }

            return false;
        }
    }

    private void Complete(Job? job, SharedLoop? loop)
    {
        lock (gate)
        {
            running--;
            loop?.Helpers -= 1;
            if (job is not null)
            {
                (job.IsDone, job.Work) = (true, null);
                foreach (var follower in job.Followers)
                {
                    follower.Failure ??= job.Failure;
                    if (--follower.Waiting == 0)
                    {
                        Enqueue(follower);
                    }
                }

                job.Followers.Clear();
            }

            Wake();
        }
    }

    private bool Sleep(int milliseconds)
    {
        sleepers++;
        bool woken = Monitor.Wait(gate, milliseconds);
        sleepers--;
        return woken;
    }

    private void Wake()
    {
        if (sleepers > 0)
        {
            Monitor.PulseAll(gate);
        }
    }
}
