using System.Runtime.ExceptionServices;

namespace ObjectCodec.Core;

/// <summary>
/// A piece of work that runs once the jobs it depends on have run. Its state belongs to <see cref="JobGraph"/>.
/// </summary>
internal sealed class Job
{
    public Action? Work { get; set; }

    public long Order { get; set; }

    public int Waiting { get; set; }

    public List<Job> Followers { get; } = [];

    public bool IsDone { get; set; }

    /// <summary>What this job threw, or what kept it from running.</summary>
    public ExceptionDispatchInfo? Failure { get; set; }

    public void Run()
    {
        try
        {
            if (Failure is null)
            {
                Work!();
            }
        }
        catch (Exception error)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
