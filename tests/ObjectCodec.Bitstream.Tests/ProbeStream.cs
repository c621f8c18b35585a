namespace ObjectCodec.Bitstream.Tests;

/// <summary>A stream in memory that can refuse to seek, and that remembers which bytes were read.</summary>
internal sealed class ProbeStream : Stream
{
    private readonly MemoryStream _bytes = new();

    public ProbeStream(byte[] content, bool seekable)
    {
        _bytes.Write(content);
        _bytes.Position = 0;
        (CanSeek, WasRead) = (seekable, new bool[content.Length]);
    }

    public bool[] WasRead { get; }

    public long FlushedLength { get; private set; }

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek { get; }

    public override long Length => Seekable.Length;

    public override long Position { get => Seekable.Position; set => Seekable.Position = value; }

    private MemoryStream Seekable => CanSeek ? _bytes : throw new NotSupportedException();

    public byte[] ToArray() => _bytes.ToArray();

    public override int Read(byte[] buffer, int offset, int count)
    {
        // A pipe gives its bytes a few at a time.
        int got = _bytes.Read(buffer, offset, CanSeek ? count : Math.Min(count, 7));
        if (got > 0)
        {
            WasRead.AsSpan((int)_bytes.Position - got, got).Fill(true);
        }

        return got;
    }

    public override void Write(byte[] buffer, int offset, int count) => _bytes.Write(buffer, offset, count);

    public override void Flush() => FlushedLength = _bytes.Length;

    public override long Seek(long offset, SeekOrigin origin) => Seekable.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _bytes.Dispose();
        base.Dispose(disposing);
    }
}
