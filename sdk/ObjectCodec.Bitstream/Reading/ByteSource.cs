using System.Runtime.InteropServices;

namespace ObjectCodec.Bitstream;

/// <summary>
/// The bytes of a stream, pulled from a <see cref="Stream"/> or pushed by the caller. It pulls no more than is asked for, and
/// its memory follows the bytes that really arrive, whatever size they claim.
/// </summary>
internal sealed class ByteSource(Stream? stream)
{
    private const int Step = 1 << 16;
    private readonly long _origin = stream is { CanSeek: true } ? stream.Position : 0;
    private readonly List<byte[]> _spares = [];
    private byte[] _buffer = new byte[256];
    private int _start;
    private int _end;
    private bool _completed;

    /// <summary>The offset of the next byte from the start of the coded stream.</summary>
    public long Position { get; private set; }

    public bool CanSeek => stream is { CanSeek: true };

    public long Length => stream!.Length - _origin;

    /// <summary>Whether bytes that are missing now may still be pushed.</summary>
    public bool MayGrow => stream is null && !_completed;

    public ReadOnlySpan<byte> Buffered => _buffer.AsSpan(_start, _end - _start);

    public void Push(ReadOnlySpan<byte> bytes)
    {
        if (!MayGrow)
        {
            throw new InvalidOperationException("The reader takes no more bytes.");
        }

        MakeRoom(bytes.Length);
        bytes.CopyTo(_buffer.AsSpan(_end));
        _end += bytes.Length;
    }

    public void Complete() => _completed = true;

    /// <summary>Tries to have a number of bytes in <see cref="Buffered"/>, taking up to some more if they come at once.</summary>
    public bool Fill(int count, int readAhead = 0)
    {
        while (Buffered.Length < count && stream is not null)
        {
            int wanted = Math.Min(count - Buffered.Length + readAhead, Math.Max(Step, Buffered.Length));
            MakeRoom(wanted);
            int got = stream.Read(_buffer, _end, wanted);
            if (got == 0)
            {
                break;
            }

            _end += got;
        }

        return Buffered.Length >= count;
    }

    /// <summary>Whether some bytes are certainly not there yet.</summary>
    public bool Lacks(long count) => stream is null ? Buffered.Length < count : CanSeek && Length - Position < count;

    /// <summary>Takes the next bytes, or returns null if the input ends first.</summary>
    public byte[]? Take(int count)
    {
        if (!Fill(count))
        {
            return null;
        }

        byte[] bytes = Buffered[..count].ToArray();
        Skip(count);
        return bytes;
    }

    /// <summary>
    /// The same for a chunk. A large one that is known to be there need not pass through the buffer, and may be put in an array
    /// that was given to <see cref="Recycle"/>.
    /// </summary>
    public ReadOnlyMemory<byte>? TakePayload(int count)
    {
        if (count <= Buffered.Length + Step || !CanSeek || Lacks(count))
        {
            return Take(count) is { } small ? new ReadOnlyMemory<byte>(small) : default(ReadOnlyMemory<byte>?);
        }

        var bytes = NewPayload(count);
        int held = Buffered.Length;
        Buffered.CopyTo(bytes.Span);
        int got = held + stream!.ReadAtLeast(bytes.Span[held..], count - held, throwOnEndOfStream: false);
        Seek(got == count ? Position + count : Position);
        return got == count ? bytes : default(ReadOnlyMemory<byte>?);
    }

    /// <summary>Takes back payloads that nobody will read again. Fresh memory costs more than the copying does.</summary>
    public void Recycle(IEnumerable<ReadOnlyMemory<byte>> payloads)
    {
        _spares.Clear();
        foreach (var payload in payloads)
        {
            if (payload.Length > Step && MemoryMarshal.TryGetArray(payload, out var segment))
            {
                _spares.Add(segment.Array!);
            }
        }

        _spares.Sort((a, b) => a.Length.CompareTo(b.Length));
    }

    /// <summary>Passes over the next bytes; false if the input is seen to end first.</summary>
    public bool Skip(long count)
    {
        if (CanSeek && count > Buffered.Length)
        {
            Seek(Position + count);
            return true;
        }

        while (count > 0 && Fill(1, (int)Math.Min(count - 1, Step)))
        {
            int step = (int)Math.Min(count, Buffered.Length);
            _start += step;
            Position += step;
            count -= step;
        }

        return count == 0;
    }

    public void Seek(long position)
    {
        stream!.Position = _origin + position;
        (Position, _start, _end) = (position, 0, 0);
    }

    /// <summary>A new array has an eighth to spare, so that it is likely to hold the same chunk of the next packet.</summary>
    private Memory<byte> NewPayload(int count)
    {
        int at = _spares.FindIndex(spare => spare.Length >= count);
        if (at < 0)
        {
            return GC.AllocateUninitializedArray<byte>((int)Math.Min(count + (count / 8L), Array.MaxLength)).AsMemory(0, count);
        }

        var bytes = _spares[at].AsMemory(0, count);
        _spares.RemoveAt(at);
        return bytes;
    }

    private void MakeRoom(int count)
    {
        if (count <= _buffer.Length - _end)
        {
            return;
        }

        long needed = (long)Buffered.Length + count;
        DecoderLimits.Check(needed, Array.MaxLength, "buffered bytes", "the largest array");

        // Moving only into a buffer that is then half empty keeps the cost per byte constant.
        byte[] target = 2 * needed <= _buffer.Length ? _buffer : new byte[Math.Min(2 * needed, Array.MaxLength)];
        Buffered.CopyTo(target);
        (_buffer, _end, _start) = (target, _end - _start, 0);
    }
}
