using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>Keeps the pools between decoders, which is faster and has each meet what the last one left.</summary>
[SetUpFixture]
public class PoolFixture
{
    private IDisposable? hold;

    [OneTimeSetUp]
    public void Hold() => hold = Pools.Hold();

    [OneTimeTearDown]
    public void Release() => hold?.Dispose();
}
