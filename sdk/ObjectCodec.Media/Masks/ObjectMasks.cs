namespace ObjectCodec.Media;

/// <summary>Goes between a label map and a mask for each object, reusing the masks from picture to picture.</summary>
internal sealed class ObjectMasks(int width, int height)
{
    private readonly List<byte[]> buffers = [];
    private readonly bool[] present = new bool[ushort.MaxValue + 1];

    /// <summary>An empty mask stands for every pixel.</summary>
    public static void Paint(ReadOnlySpan<byte> mask, int id, LabelMap labels)
    {
        if (mask.IsEmpty)
        {
            labels.Ids.Fill((ushort)id);
        }

        for (int at = 0; mask[at..].IndexOfAnyExcept((byte)0) is >= 0 and int gap;)
        {
            at += gap;
            int length = mask[at..].IndexOf((byte)0) is >= 0 and int end ? end : mask.Length - at;
            labels.Ids.Slice(at, length).Fill((ushort)id);
            at += length;
        }
    }

    public static int RunLength(ReadOnlySpan<ushort> values) =>
        values.IndexOfAnyExcept(values[0]) is > 0 and int end ? end : values.Length;

    public byte[] Buffer(int index)
    {
        while (buffers.Count <= index)
        {
            buffers.Add(new byte[width * height]);
        }

        return buffers[index];
    }

    /// <summary>The ids in a map, rising.</summary>
    public List<int> IdsIn(LabelMap labels)
    {
        List<int> ids = [];
        for (var rest = labels.Ids; !rest.IsEmpty; rest = rest[RunLength(rest)..])
        {
            if (!present[rest[0]])
            {
                present[rest[0]] = true;
                ids.Add(rest[0]);
            }
        }

        ids.ForEach(id => present[id] = false);
        ids.Sort();
        return ids;
    }

    public byte[] Extract(LabelMap labels, int id, int bufferIndex)
    {
        byte[] mask = Buffer(bufferIndex);
        var values = labels.Ids;
        for (int at = 0, length; at < values.Length; at += length)
        {
            length = RunLength(values[at..]);
            mask.AsSpan(at, length).Fill(values[at] == id ? (byte)1 : (byte)0);
        }

        return mask;
    }
}
