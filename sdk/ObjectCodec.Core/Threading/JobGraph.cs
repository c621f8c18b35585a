using System.Runtime.ExceptionServices;

namespace ObjectCodec.Core;

/// <summary>A piece of work that runs once the jobs it depends on have run.</summary>
internal sealed class Job(Action work, long order)
{
    public Action? Work { get; set; } = work;

    public long Order { get; } = order;

    public int Waiting { get; set; }

    public List<Job>? Followers { get; set; }

    public bool IsDone { get; set; }

    /// <summary>What this job threw, or what kept it from running.</summary>
    public ExceptionDispatchInfo? Failure { get; set; }
}

/// <summary>
/// Runs dependent jobs on a fixed number of threads, oldest first. The waiting caller is one of them, so one thread
/// means no thread is started. The thread pool gives neither that order nor that limit.
/// </summary>
internal sealed class JobGraph(int threads) : IDisposable
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(5);

    [ThreadStatic]
    private static JobGraph? current;

    private readonly PriorityQueue<Job, long> ready = new();
    private readonly object gate = new();
    private long added;
    private int workers;
    private int idle;
    private int running;
    private bool closed;

    public int Threads { get; } = threads > 0 ? threads : Environment.ProcessorCount;

    public Job Add(Action work, params ReadOnlySpan<Job?> after)
    {
        lock (gate)
        {
            var job = new Job(work, added++);
            foreach (var earlier in after)
            {
                if (earlier is { IsDone: false })
                {
                    (earlier.Followers ??= []).Add(job);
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

    /// <summary>Runs the parts of a loop. Inside a job, they are shared with any threads that have nothing else to do.</summary>
    public static void For(int count, Action<int> part)
    {
        var graph = current;
        if (graph is null || count < 2 || graph.ready.Count >= graph.Threads - 1)
        {
            for (int i = 0; i < count; i++)
            {
                part(i);
            }

            return;
        }

        var loop = new SharedLoop(count, part);
        lock (graph.gate)
        {
            for (int i = graph.ready.Count; i < Math.Min(count, graph.Threads) - 1; i++)
            {
                graph.Enqueue(new Job(loop.Work, -1));
            }
        }

        loop.Work();
        loop.AwaitOthers();
    }

    /// <summary>Drops the jobs that have not started and waits for those that have.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            Monitor.PulseAll(gate);
            while (running > 0)
            {
                Monitor.Wait(gate);
            }
        }
    }

    private void Enqueue(Job job)
    {
        ready.Enqueue(job, job.Order);
        if (ready.Count > idle && workers < Threads - 1)
        {
            workers++;
            new Thread(() => WorkUntil(null, CancellationToken.None)) { IsBackground = true, Name = "ObjectCodec" }.Start();
        }

        Monitor.PulseAll(gate);
    }

    private void WorkUntil(Job? awaited, CancellationToken cancellation)
    {
        while (Take(awaited) is { } job)
        {
            current = this;
            try
            {
                if (job.Failure is null)
                {
                    job.Work!();
                }
            }
            catch (Exception error)
            {
                job.Failure = ExceptionDispatchInfo.Capture(error);
            }

            current = null;
            Complete(job);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private Job? Take(Job? awaited)
    {
        lock (gate)
        {
            while (awaited is not { IsDone: true })
            {
                ObjectDisposedException.ThrowIf(closed && awaited is not null, this);
                if (!closed && ready.TryDequeue(out var job, out _))
                {
                    running++;
                    return job;
                }

                idle++;
                bool woken = !closed && Monitor.Wait(gate, IdleLife);
                idle--;
                if (awaited is null && (closed || (!woken && ready.Count == 0)))
                {
                    workers--;
                    break;
                }
            }

            return null;
        }
    }

    private void Complete(Job job)
    {
        lock (gate)
        {
            (job.IsDone, job.Work) = (true, null);
            running--;
            foreach (var follower in job.Followers ?? [])
            {
                follower.Failure ??= job.Failure;
                if (--follower.Waiting == 0)
                {
                    Enqueue(follower);
                }
            }

            job.Followers = null;
            Monitor.PulseAll(gate);
        }
    }

    private sealed class SharedLoop(int count, Action<int> part)
    {
        private int taken;
        private int finished;
        private ExceptionDispatchInfo? failure;

        public void Work()
        {
            for (int index; (index = Interlocked.Increment(ref taken) - 1) < count;)
            {
                try
                {
                    part(index);
                }
                catch (Exception error)
                {
                    failure = ExceptionDispatchInfo.Capture(error);
                }

                lock (this)
                {
                    finished++;
                    Monitor.Pulse(this);
                }
            }
        }

        public void AwaitOthers()
        {
            lock (this)
            {
                while (finished < count)
                {
                    Monitor.Wait(this);
                }
            }

            failure?.Throw();
        }
    }
}
