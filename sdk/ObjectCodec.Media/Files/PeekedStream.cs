namespace ObjectCodec.Media;

/// <summary>A pipe whose first bytes have been looked at, and can be read again.</summary>
internal sealed class PeekedStream(Stream pipe, ReadOnlyMemory<byte> start) : Stream
{
    private ReadOnlyMemory<byte> unread = start;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Returns up to <paramref name="count"/> first bytes, and leaves a stream that still starts with them.</summary>
    public static byte[] Peek(ref Stream stream, int count)
    {
        var start = new byte[count];
        start = start[..stream.ReadAtLeast(start, count, throwOnEndOfStream: false)];
        if (stream.CanSeek)
        {
            stream.Position -= start.Length;
        }
        else
        {
            stream = new PeekedStream(stream, start);
        }

        return start;
    }

    public override int Read(Span<byte> buffer)
    {
        if (unread.IsEmpty)
        {
            return pipe.Read(buffer);
        }

        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() => pipe.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            pipe.Dispose();
        }

        base.Dispose(disposing);
    }
}
