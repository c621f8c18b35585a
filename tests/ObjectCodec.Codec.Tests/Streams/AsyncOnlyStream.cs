namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>Like an HTTP body: it cannot seek, refuses synchronous calls, and finishes each call later.</summary>
internal sealed class AsyncOnlyStream(params byte[] content) : Stream
{
    private const int MostRead = 100;

    private readonly List<byte> written = [];

    /// <summary>What has been written and flushed.</summary>
    public byte[] Sent { get; private set; } = [];

    public int BytesRead { get; private set; }

    /// <summary>Whether every call waits until it is cancelled.</summary>
    public bool Stalls { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await PauseAsync(cancellationToken);
        int count = Math.Min(Math.Min(buffer.Length, MostRead), content.Length - BytesRead);
        content.AsMemory(BytesRead, count).CopyTo(buffer);
        BytesRead += count;
        return count;
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await PauseAsync(cancellationToken);
        written.AddRange(buffer.Span);
    }

    public override async Task FlushAsync(CancellationToken cancellationToken)
    {
        await PauseAsync(cancellationToken);
        Sent = [.. written];
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private async Task PauseAsync(CancellationToken cancellation)
    {
        await Task.Delay(Stalls ? Timeout.Infinite : 0, cancellation);
        await Task.Yield();
    }
}
