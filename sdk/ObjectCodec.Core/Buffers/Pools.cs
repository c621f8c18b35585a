namespace ObjectCodec.Core;

/// <summary>Keeps the shared pools filled only while an encoder or a decoder is open.</summary>
internal static class Pools
{
    private static int holders;

    public static IDisposable Hold()
    {
        Interlocked.Increment(ref holders);
        return new Holder();
    }

    private sealed class Holder : IDisposable
    {
        public void Dispose()
        {
            if (Interlocked.Decrement(ref holders) == 0)
            {
                BlockPool.Trim();
                WeightPool.Trim();
                SpihtWorkspace.Trim();
            }
        }
    }
}
