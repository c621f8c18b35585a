namespace ObjectCodec.Bitstream;

/// <summary>Any set of an object's layers: what a piece of a stream holds of it.</summary>
/// <param name="Base">Temporal layers 0 to 3, with 16 bits each.</param>
/// <param name="Upper">Temporal layers 4 and 5.</param>
internal readonly record struct LayerSet(ulong Base, ulong Upper)
{
    public bool IsEmpty => (Base | Upper) == 0;

    /// <summary>The lowest operating point that covers the set.</summary>
    public Layer Top
    {
        get
        {
            ulong folded = Base | Upper;
            folded |= folded >> 32;
            folded = (folded | (folded >> 16)) & 0xFFFF;
            int temporal = Upper != 0 ? 4 + ((int)ulong.Log2(Upper) / 16) : (int)ulong.Log2(Base) / 16;
            ulong qualities = (folded | (folded >> 4) | (folded >> 8) | (folded >> 12)) & 15;
            return new Layer((int)ulong.Log2(folded) / 4, temporal, (int)ulong.Log2(qualities));
        }
    }

    /// <summary>An operating point: a layer and all below it.</summary>
    public static LayerSet UpTo(Layer top)
    {
        ulong oneTemporal = (((2UL << top.Quality) - 1) * 0x1111) & ((16UL << (4 * top.Spatial)) - 1);
        LayerSet set = default;
        for (int temporal = 0; temporal <= top.Temporal; temporal++)
        {
            set = set.Union(InTemporal(temporal, oneTemporal));
        }

        return set;
    }

    public static LayerSet Of(Layer layer) => InTemporal(layer.Temporal, 1UL << ((4 * layer.Spatial) + layer.Quality));

    public bool Contains(Layer layer) => !Intersect(Of(layer)).IsEmpty;

    public LayerSet Union(LayerSet other) => new(Base | other.Base, Upper | other.Upper);

    public LayerSet Intersect(LayerSet other) => new(Base & other.Base, Upper & other.Upper);

    public LayerSet Except(LayerSet other) => new(Base & ~other.Base, Upper & ~other.Upper);

    private static LayerSet InTemporal(int temporal, ulong bits) =>
        temporal < 4 ? new(bits << (16 * temporal), 0) : new(0, bits << (16 * (temporal - 4)));
}
