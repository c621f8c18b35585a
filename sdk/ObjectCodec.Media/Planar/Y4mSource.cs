using System.Text;

namespace ObjectCodec.Media;

internal sealed class Y4mSource : IPictureSource
{
    private const int MaxLineLength = 1 << 16;

    private readonly Stream stream;
    private readonly string name;
    private readonly long frameBytes;
    private readonly PlanarSamples samples = new();
    private long next;

    public Y4mSource(Stream stream, string name)
    {
        (this.stream, this.name) = (stream, name);
        Span<byte> magic = stackalloc byte[Y4mHeader.Magic.Length];
        int count = stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        if (Encoding.Latin1.GetString(magic[..count]) != Y4mHeader.Magic)
        {
            throw new InvalidInputException(count == 0 ? $"{name} is empty."
                : $"{name} is not Y4M: it does not start with {Y4mHeader.Magic}. Raw YUV needs --size WxH.");
        }

        Format = Y4mHeader.Parse(Y4mHeader.Magic + ReadRestOfLine(), name);
        frameBytes = Format.RawBytes;
        FrameCount = stream.CanSeek ? CountFrames() : null;
    }

    public static ReadOnlySpan<byte> FrameMarker => "FRAME\n"u8;

    public VideoFormat Format { get; }

    public long? FrameCount { get; }

    public bool Read(Picture picture)
    {
        if (!ReadMarker())
        {
            return false;
        }

        EndFrame(samples.Read(stream, picture, name));
        return true;
    }

    public bool TrySkip()
    {
        if (!stream.CanSeek || !ReadMarker())
        {
            return false;
        }

        EndFrame(Math.Min(frameBytes, stream.Length - stream.Position));
        stream.Position += frameBytes;
        return true;
    }

    /// <summary>Also finds a file that is cut short, before any time or memory is spent on it.</summary>
    private long CountFrames()
    {
        long start = stream.Position, stride = FrameMarker.Length + frameBytes;
        var (count, rest) = Math.DivRem(stream.Length - start, stride);
        if (rest != 0 || count == 0 || !HasPlainMarker(start) || !HasPlainMarker(stream.Length - stride))
        {
            stream.Position = start;
            for (count = 0; TrySkip();)
            {
                count++;
            }
        }

        (stream.Position, next) = (start, 0);
        return count;
    }

    private bool HasPlainMarker(long position)
    {
        Span<byte> marker = stackalloc byte[FrameMarker.Length];
        stream.Position = position;
        stream.ReadExactly(marker);
        return marker.SequenceEqual(FrameMarker);
    }

    private bool ReadMarker()
    {
        Span<byte> marker = stackalloc byte[FrameMarker.Length];
        int count = stream.ReadAtLeast(marker, marker.Length, throwOnEndOfStream: false);
        if (count == 0)
        {
            return false;
        }

        if (count < marker.Length || !marker.StartsWith(FrameMarker[..^1]))
        {
            throw new InvalidInputException(count < marker.Length ? $"{name} is cut short at the start of picture {next}."
                : $"{name}: picture {next} does not start with FRAME, so the header's size or sampling does not fit the data.");
        }

        if (marker[^1] != '\n')
        {
            ReadRestOfLine();
        }

        return true;
    }

    private void EndFrame(long bytesFound)
    {
        if (bytesFound < frameBytes)
        {
            throw new InvalidInputException($"{name} is cut short: picture {next} has {bytesFound} of its {frameBytes} bytes.");
        }

        next++;
    }

    private string ReadRestOfLine()
    {
        var line = new StringBuilder();
        for (int value; (value = stream.ReadByte()) != '\n'; line.Append((char)value))
        {
            if (value < 0 || line.Length == MaxLineLength)
            {
                throw new InvalidInputException(value < 0
                    ? $"{name} is cut short inside a header."
                    : $"{name}: a header is longer than {MaxLineLength} bytes.");
            }
        }

        return line.ToString();
    }
}
