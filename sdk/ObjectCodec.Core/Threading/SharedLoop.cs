using System.Runtime.ExceptionServices;

namespace ObjectCodec.Core;

/// <summary>The work of a loop whose parts are independent of each other.</summary>
internal interface ILoopBody
{
    void Run(int part);
}

/// <summary>Holds a loop's body where other threads can reach it. Each thread has one per type, so that none is boxed.</summary>
internal sealed class HeldBody<TBody> : ILoopBody
    where TBody : struct, ILoopBody
{
    [ThreadStatic]
    private static HeldBody<TBody>? own;

    public static HeldBody<TBody> OfThisThread => own ??= new();

    public TBody Body { get; set; }

    public void Run(int part) => Body.Run(part);
}

/// <summary>A loop whose parts any thread may take.</summary>
internal sealed class SharedLoop
{
    private ILoopBody? body;
    private int count;
    private int taken;
    private ExceptionDispatchInfo? failure;

    public bool HasParts => taken < count;

    /// <summary>How many threads other than its owner are in the loop.</summary>
    public int Helpers { get; set; }

    public void Begin(int parts, ILoopBody work) => (count, body, taken, failure) = (parts, work, 0, null);

    public void Run()
    {
        for (int index; (index = Interlocked.Increment(ref taken) - 1) < count;)
        {
            try
            {
                body!.Run(index);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    /// <summary>Gives what a part threw, once all threads have left.</summary>
    public ExceptionDispatchInfo? End()
    {
        body = null;
        return failure;
    }
}
