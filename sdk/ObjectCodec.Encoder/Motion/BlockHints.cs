using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The best vectors found for every square of the quadtree that was searched, whether or not it became a leaf.</summary>
internal readonly struct BlockHints : IDisposable
{
    private readonly Four<Plane<BlockMode>> sizes;

    public BlockHints(Box box)
    {
        for (int log2 = Block.MinLog2; log2 <= Block.MaxLog2; log2++)
        {
            sizes[log2 - Block.MinLog2] =
                new Plane<BlockMode>(Dimensions.Reduce(box.Width, log2), Dimensions.Reduce(box.Height, log2)).Clear();
        }
    }

    /// <summary>A mode with a vector for each reference; flat if the square was not searched.</summary>
    public ref BlockMode this[Block block] =>
        ref sizes[block.SizeLog2 - Block.MinLog2][block.X >> block.SizeLog2, block.Y >> block.SizeLog2];

    public void Dispose()
    {
        foreach (ref readonly var size in sizes)
        {
            size.Dispose();
        }
    }
}
