namespace ObjectCodec.Bitstream;

/// <summary>
/// Lets code that reads and writes synchronously use a stream that allows asynchronous calls alone, such as an HTTP body. The
/// code runs on a thread of its own, so its waits starve no pool, and one parser serves both kinds of caller.
/// </summary>
internal sealed class AsyncBridge : Stream
{
    private readonly CancellationToken _cancellation;

    private AsyncBridge(Stream inner, CancellationToken cancellation) => (Inner, _cancellation) = (inner, cancellation);

    public override bool CanRead => Inner.CanRead;

    public override bool CanSeek => Inner.CanSeek;

    public override bool CanWrite => Inner.CanWrite;

    public override long Length => Inner.Length;

    public override long Position { get => Inner.Position; set => Inner.Position = value; }

    private Stream Inner { get; }

    /// <summary>Starts some work, and gives it a function that bridges a stream.</summary>
    public static Task<T> Run<T>(Func<Func<Stream, Stream>, T> work, CancellationToken cancellation) => Task.Factory.StartNew(
        () => work(stream => new AsyncBridge(stream ?? throw new ArgumentNullException(nameof(stream)), cancellation)),
        cancellation, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    public static Task Run(Action<Func<Stream, Stream>> work, CancellationToken cancellation) => Run(
        bridge =>
        {
            work(bridge);
            return true;
        },
        cancellation);

    /// <summary>The caller's own stream, whether it has been bridged or not.</summary>
    public static Stream Unwrap(Stream stream) => (stream as AsyncBridge)?.Inner ?? stream;

    public override int Read(byte[] buffer, int offset, int count) =>
        Inner.ReadAsync(buffer.AsMemory(offset, count), _cancellation).AsTask().GetAwaiter().GetResult();

    public override void Write(byte[] buffer, int offset, int count) =>
        Inner.WriteAsync(buffer.AsMemory(offset, count), _cancellation).AsTask().GetAwaiter().GetResult();

    public override void Flush() => Inner.FlushAsync(_cancellation).GetAwaiter().GetResult();

    public override long Seek(long offset, SeekOrigin origin) => Inner.Seek(offset, origin);

    public override void SetLength(long value) => Inner.SetLength(value);
}
