using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The dyadic hierarchy of a segment's pictures, by their position in it.</summary>
internal readonly record struct PictureOrder(int GroupSizeLog2, int TemporalLayers)
{
    public int GroupSize => 1 << GroupSizeLog2;

    public int TemporalLayer(int position) => Math.Max(0, TemporalLayers - 1 - BitOperations.TrailingZeroCount(position));

    /// <summary>How far a picture is from its nearest references.</summary>
    public int Span(int position) => 1 << Math.Min(BitOperations.TrailingZeroCount(position), GroupSizeLog2);

    /// <summary>Key pictures refer only to key pictures.</summary>
    public bool IsKey(int position) => Span(position) == GroupSize;

    /// <summary>The last position whose picture can refer to this one.</summary>
    public int LastUse(int position) => position + (IsKey(position) ? 2 * GroupSize : Span(position) - 1);

    /// <summary>A picture refers to the past, and to the future if that is in its packet, or else further to the past.</summary>
    /// <returns>Their positions, or -1 for each that there is not.</returns>
    public Two<int> References(int position, int packetEnd)
    {
        int span = Span(position), past = position - span;
        var both = default(Two<int>);
        both[0] = Math.Max(past, -1);
        both[1] = span < GroupSize && position + span < packetEnd ? position + span : past > 0 ? past - Span(past) : -1;
        return both;
    }

    /// <summary>The positions of a packet in coding order: each group's key picture, then halves, depth first.</summary>
    public List<int> CodingOrder(int start, int end)
    {
        var order = new List<int>(end - start);
        for (int key = start & -GroupSize; key - GroupSize + 1 < end; key += GroupSize)
        {
            Add(key);
            Halve(key - GroupSize, key);
        }

        return order;

        void Add(int position)
        {
            if (position >= start && position < end)
            {
                order.Add(position);
            }
        }

        void Halve(int low, int high)
        {
            if (high - low > 1)
            {
                Add((low + high) / 2);
                Halve(low, (low + high) / 2);
                Halve((low + high) / 2, high);
            }
        }
    }
}
