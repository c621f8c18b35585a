using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The best vectors found for every square of the quadtree that was searched, whether or not it became a leaf.</summary>
internal sealed class BlockHints(Box box) : IDisposable
{
    private readonly Plane<BlockMode>[] sizes =
    [
        .. Enumerable.Range(Block.MinLog2, Block.MaxLog2 - Block.MinLog2 + 1)
            .Select(log2 => new Plane<BlockMode>(Dimensions.Reduce(box.Width, log2), Dimensions.Reduce(box.Height, log2)).Fill(default)),
    ];

    /// <summary>A mode with a vector for each reference; flat if the square was not searched.</summary>
    public ref BlockMode this[Block block] =>
        ref sizes[block.SizeLog2 - Block.MinLog2][block.X >> block.SizeLog2, block.Y >> block.SizeLog2];

    public void Dispose() => Array.ForEach(sizes, size => size.Dispose());
}
