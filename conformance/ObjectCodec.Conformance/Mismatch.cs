using System.IO.Hashing;

namespace ObjectCodec.Conformance;

/// <summary>Where an output first differs from the manifest's.</summary>
/// <param name="Picture">The picture's number in the stream.</param>
/// <param name="Plane">The plane's name.</param>
/// <param name="Sample">Null if the SDK's decoder does not give the plane that the manifest expects.</param>
internal sealed record Mismatch(uint Picture, string Plane, WrongSample? Sample)
{
    /// <summary>
    /// The hashes find the plane; the expected samples are then decoded anew. Null if every whole plane is right.
    /// </summary>
    public static Mismatch? Find(ConformanceCase item, ReadOnlySpan<byte> actual)
    {
        var output = item.Output;
        foreach (var (index, picture) in output.Pictures.Index())
        {
            for (int plane = 0; plane < output.Planes.Count; plane++)
            {
                int size = output.PlaneBytes(plane);
                if (actual.Length < size)
                {
                    return null;
                }

                if (Crc32.HashToUInt32(actual[..size]) != picture.PlaneCrcs[plane])
                {
                    return new Mismatch(picture.Number, output.Planes[plane].Name,
                        item.Outcome == Outcome.Decode ? FindSample(item, index, plane, actual[..size]) : null);
                }

                actual = actual[size..];
            }
        }

        return null;
    }

    public override string ToString() => $"picture {Picture}, plane {Plane}" + (Sample is not { } sample ? ""
        : $", x {sample.X}, y {sample.Y}: {sample.Actual} instead of {sample.Expected}"
            + (sample.ObjectId is { } id ? $", in object {id}" : ", outside all objects"));

    private static WrongSample? FindSample(ConformanceCase item, int index, int plane, ReadOnlySpan<byte> actual)
    {
        using var frames = ReferenceOutput.Frames(Suite.Read(item.Stream), item.Selection).Skip(index).GetEnumerator();
        byte[] expected = frames.MoveNext() ? ReferenceOutput.Planes(frames.Current)[plane] : [];
        if (Crc32.HashToUInt32(expected) != item.Output.Pictures[index].PlaneCrcs[plane])
        {
            return null;
        }

        var (frame, own, size) = (frames.Current, item.Output.Planes[plane], item.Output.SampleBytes);
        int at = actual.CommonPrefixLength(expected) / size;
        var (y, x) = Math.DivRem(at, (int)own.Width);
        int pixel = ((own.Height < frame.Format.Height ? 2 * y : y) * frame.Format.Width)
            + (own.Width < frame.Format.Width ? 2 * x : x);
        int Value(ReadOnlySpan<byte> bytes) => size == 1 ? bytes[at] : bytes[2 * at] | (bytes[(2 * at) + 1] << 8);
        return new WrongSample(x, y, Value(expected), Value(actual),
            frame.Coverage[pixel] == 0 ? null : frame.Labels.Ids[pixel]);
    }
}

/// <summary>A sample by its place in its own plane, and the object that is in front there.</summary>
internal sealed record WrongSample(int X, int Y, int Expected, int Actual, int? ObjectId);
