using System.Runtime.InteropServices;

namespace ObjectCodec.Media;

/// <summary>A picture as plane after plane: a byte per sample at 8 bits, and a little-endian word above.</summary>
internal sealed class PlanarSamples
{
    // Small enough to stay in the cache between the system call and the conversion.
    private readonly byte[] buffer = new byte[128 * 1024];

    /// <summary>Returns the number of bytes read, which is less than a picture's only at the end of the stream.</summary>
    public long Read(Stream stream, Picture picture, string name)
    {
        long total = 0;
        int depth = picture.Format.BitDepth;
        for (int plane = 0; plane < picture.Format.PlaneCount; plane++)
        {
            for (var rest = picture.Plane(plane); !rest.IsEmpty;)
            {
                var samples = rest[..Math.Min(rest.Length, buffer.Length)];
                var bytes = depth > 8 ? MemoryMarshal.AsBytes(samples) : buffer.AsSpan(0, samples.Length);
                int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
                total += count;
                if (count < bytes.Length)
                {
                    return total;
                }

                if (depth == 8)
                {
                    SampleBytes.Widen(bytes, samples);
                }
                else if (samples.IndexOfAnyExceptInRange((ushort)0, (ushort)((1 << depth) - 1)) is >= 0 and int at)
                {
                    throw new InvalidInputException(
                        $"{name}: the sample {samples[at]} does not fit in {depth} bits, " +
                        "so the depth or the byte order is wrong.");
                }

                rest = rest[samples.Length..];
            }
        }

        return total;
    }

    public void Write(Stream stream, Picture picture)
    {
        for (int plane = 0; plane < picture.Format.PlaneCount; plane++)
        {
            var samples = picture.Plane(plane);
            if (picture.Format.BitDepth > 8)
            {
                stream.Write(MemoryMarshal.AsBytes(samples));
                continue;
            }

            for (int at = 0; at < samples.Length; at += buffer.Length)
            {
                int count = Math.Min(buffer.Length, samples.Length - at);
                SampleBytes.Narrow(samples.Slice(at, count), buffer);
                stream.Write(buffer, 0, count);
            }
        }
    }
}
