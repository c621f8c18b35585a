using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>A square of the quadtree, in pixels from the corner of the object's box.</summary>
internal readonly record struct Block(int X, int Y, int SizeLog2)
{
    public const int MinLog2 = 3;
    public const int MaxLog2 = 6;

    public int Size => 1 << SizeLog2;

    public Block Child(int index) => new(X + ((index & 1) << (SizeLog2 - 1)), Y + ((index >> 1) << (SizeLog2 - 1)), SizeLog2 - 1);
}

/// <summary>What is known of the block over one 8x8 cell. A size of 0 means that the block lies outside the shape.</summary>
internal record struct BlockCell(BlockMode Mode, byte SizeLog2, bool IsMerged);

/// <summary>A picture's blocks, cell by cell, and what a block may learn from those coded before it.</summary>
internal sealed unsafe class BlockField : IDisposable
{
    public const int MaxCandidates = 5;

    private readonly BlockCell outside = new(default, 0, IsMerged: false);
    private PictureGeometry geometry;
    private Box box;

    public PictureGeometry Geometry => geometry;

    public Plane<BlockCell> Cells { get; private set; }

    /// <summary>Vectors are multiples of 2 to this power sixteenths of a pixel.</summary>
    public int VectorShift { get; set; }

    public Sources AllSources { get; private set; }

    public int RootColumns => Dimensions.Reduce(box.Width, Block.MaxLog2);

    public int RootCount => RootColumns * Dimensions.Reduce(box.Height, Block.MaxLog2);

    public ref BlockCell this[Block block] => ref Cells[block.X >> Block.MinLog2, block.Y >> Block.MinLog2];

    /// <summary>Starts a picture, with no blocks.</summary>
    public void Renew(PictureGeometry picture)
    {
        (geometry, box, VectorShift) = (picture, picture.Shape.Box, 2);
        AllSources = picture.Models.Length == 2 ? Sources.Both : Sources.First;
        Cells.Dispose();
        var cells = box.Reduce(Block.MinLog2, Block.MinLog2);
        Cells = new Plane<BlockCell>(cells.Width, cells.Height).Clear();
    }

    public Block Root(int index) =>
        new((index % RootColumns) << Block.MaxLog2, (index / RootColumns) << Block.MaxLog2, Block.MaxLog2);

    public bool IsInBox(Block block) => block.X < box.Width && block.Y < box.Height;

    public bool IsCoded(Block block) => geometry.Shape.Touches(block.X, block.Y, block.Size);

    /// <summary>The cells of a block that lie in the box.</summary>
    public Box CellsOf(Block block) => new Box(block.X, block.Y, block.Size, block.Size)
        .Reduce(Block.MinLog2, Block.MinLog2).Intersect(new Box(0, 0, Cells.Width, Cells.Height));

    public void Set(Block block, BlockMode mode, bool isMerged) =>
        Fill(block, new BlockCell(mode, (byte)block.SizeLog2, isMerged));

    public void Fill(Block block, BlockCell cell)
    {
        int count = block.Size >> Block.MinLog2, left = block.X >> Block.MinLog2, top = block.Y >> Block.MinLog2;
        int right = Math.Min(left + count, Cells.Width), bottom = Math.Min(top + count, Cells.Height);
        for (int y = top; y < bottom; y++)
        {
            for (BlockCell* at = Cells.Row(y) + left, end = Cells.Row(y) + right; at < end; at++)
            {
                *at = cell;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly BlockCell Left(Block block) => ref CellAt(block.X - 1, Math.Min(block.Y + block.Size, box.Height) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly BlockCell Above(Block block) => ref CellAt(Math.Min(block.X + block.Size, box.Width) - 1, block.Y - 1);

    /// <summary>The distinct modes that a block may take over whole: its neighbours', then the affine models'.</summary>
    public int MergeCandidates(Block block, Span<BlockMode> candidates)
    {
        int count = 0;
        Offer(Left(block).Mode, candidates, ref count);
        Offer(Above(block).Mode, candidates, ref count);
        Offer(AboveRight(block).Mode, candidates, ref count);
        Offer(CellAt(block.X - 1, block.Y - 1).Mode, candidates, ref count);
        Offer(BlockMode.Global(AllSources), candidates, ref count);
        Offer(BlockMode.Global(Sources.First), candidates, ref count);
        Offer(BlockMode.Global(AllSources & Sources.Second), candidates, ref count);
        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Offer(BlockMode mode, Span<BlockMode> candidates, ref int count)
        {
            if (!mode.IsFlat && count < MaxCandidates && mode.IndexIn(candidates[..count]) < 0)
            {
                candidates[count++] = mode;
            }
        }
    }

    /// <summary>
    /// The median of three neighbours' vectors toward a reference; with fewer, the first; with none, the model's.
    /// </summary>
    public MotionVector PredictVector(Block block, int reference)
    {
        BlockMode a = Left(block).Mode, b = Above(block).Mode, c = AboveRight(block).Mode;
        if (c.IsFlat)
        {
            c = CellAt(block.X - 1, block.Y - 1).Mode;
        }

        if (a.IsFlat || b.IsFlat || c.IsFlat)
        {
            return VectorOf(!a.IsFlat ? a : !b.IsFlat ? b : !c.IsFlat ? c : BlockMode.Global(AllSources), block, reference);
        }

        MotionVector u = VectorOf(a, block, reference), v = VectorOf(b, block, reference), w = VectorOf(c, block, reference);
        return new MotionVector(Median(u.X, v.X, w.X), Median(u.Y, v.Y, w.Y));

        static int Median(int a, int b, int c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
    }

    /// <summary>The vector that a mode implies for a block's centre, also toward a reference that it does not use.</summary>
    public MotionVector VectorOf(BlockMode mode, Block block, int reference) =>
        mode.IsGlobal ? geometry.Models[reference].At(box.X + block.X + (block.Size / 2), box.Y + block.Y + (block.Size / 2))
        : mode.Uses(reference) ? mode.Vector(reference)
        : mode.Vector(1 - reference).Scale(geometry.Distances[reference], geometry.Distances[1 - reference]).Clamp();

    public void Dispose() => Cells.Dispose();

    private ref readonly BlockCell AboveRight(Block block)
    {
        // In Z order, that corner is coded earlier exactly if x has no more trailing ones than y has trailing zeros.
        int x = (block.X & 63) >> block.SizeLog2, y = (block.Y & 63) >> block.SizeLog2;
        bool earlier = y == 0 || ((x + 1) & ~x) <= (y & -y);
        return ref earlier ? ref CellAt(block.X + block.Size, block.Y - 1) : ref outside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly BlockCell CellAt(int x, int y) =>
        ref y >= 0 && (uint)(x >> Block.MinLog2) < (uint)Cells.Width
            ? ref Cells[x >> Block.MinLog2, y >> Block.MinLog2]
            : ref outside;
}
