namespace ObjectCodec.Encoding;

/// <summary>
/// What an encoder writes to. It can hold bytes back, so that an asynchronous call codes first and then awaits the real output.
/// </summary>
internal sealed class HeldOutput(Stream output) : Stream
{
    private readonly Queue<byte[]> held = new();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private bool IsHolding { get; set; }

    /// <summary>Keeps what some work writes, until the next write that is not held or <see cref="SendAsync"/>.</summary>
    public void Hold(Action work)
    {
        IsHolding = true;
        try
        {
            work();
        }
        finally
        {
            IsHolding = false;
        }
    }

    public async ValueTask SendAsync(CancellationToken cancellation)
    {
        if (held.Count > 0)
        {
            while (held.TryDequeue(out byte[]? bytes))
            {
                await output.WriteAsync(bytes, cancellation).ConfigureAwait(false);
            }

            await output.FlushAsync(cancellation).ConfigureAwait(false);
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (IsHolding)
        {
            held.Enqueue(buffer.ToArray());
            return;
        }

        while (held.TryDequeue(out byte[]? earlier))
        {
            output.Write(earlier);
        }

        output.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
        if (!IsHolding)
        {
            output.Flush();
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
