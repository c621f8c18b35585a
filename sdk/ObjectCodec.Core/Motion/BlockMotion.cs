namespace ObjectCodec.Core;

/// <summary>Motion as a quadtree of overlapped blocks, from 64 pixels down to 8.</summary>
internal sealed class BlockMotion : LocalMotion
{
    public const int MinOverlapLog2 = 3;
    public const int MaxOverlapLog2 = 5;
    public const int MaxVectorShift = 4;

    public BlockMotion(PictureGeometry geometry, int planeCount) => Renew(geometry, planeCount);

    public override MotionTool Tool => MotionTool.Blocks;

    public BlockField Field { get; } = new();

    /// <summary>Neighbouring blocks fade into each other over 2 to this power pixels.</summary>
    public int OverlapLog2 { get; set; }

    /// <summary>How many planes a flat block has levels for.</summary>
    public int PlaneCount { get; private set; }

    /// <summary>The blocks that predict, in coding order.</summary>
    public PooledList<Block> Leaves { get; } = new();

    /// <summary>Starts another picture's motion.</summary>
    public BlockMotion Renew(PictureGeometry geometry, int planeCount)
    {
        Field.Renew(geometry);
        (PlaneCount, OverlapLog2, KeepsHidden, Leaves.Count) = (planeCount, MinOverlapLog2, false, 0);
        return this;
    }

    public override void Code(SymbolCoder coder, PictureGeometry geometry) => new BlockSyntax(coder, this).Code();

    public override void Predict(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets) =>
        OverlappedPrediction.Predict(this, references, targets);

    public override void Draw(PictureGeometry geometry, List<MotionLine> lines)
    {
        var box = geometry.Shape.Box;
        foreach (var block in Leaves.Span)
        {
            var area = new Box(box.X + block.X, box.Y + block.Y, block.Size, block.Size).Intersect(box);
            lines.Add(new(MotionLineKind.Edge, area.X, area.Y, area.Right, area.Y));
            lines.Add(new(MotionLineKind.Edge, area.X, area.Y, area.X, area.Bottom));
            lines.Add(new(MotionLineKind.Edge, area.Right, area.Y, area.Right, area.Bottom));
            lines.Add(new(MotionLineKind.Edge, area.X, area.Bottom, area.Right, area.Bottom));
            if (Field[block].Mode is { IsFlat: false } mode)
            {
                var vector = Field.VectorOf(mode, block, mode.Uses(0) ? 0 : 1);
                lines.Add(vector.LineFrom(area.X + (area.Width / 2), area.Y + (area.Height / 2)));
            }
        }
    }

    /// <summary>Lists the leaves once an encoder has completed <see cref="Field"/>; a reader lists them as they come.</summary>
    public void ListLeaves()
    {
        Leaves.Count = 0;
        for (int root = 0; root < Field.RootCount; root++)
        {
            Visit(Field.Root(root));
        }

        void Visit(Block block)
        {
            if (!Field.IsCoded(block))
            {
                AddHidden(block);
            }
            else if (Field[block].SizeLog2 == block.SizeLog2)
            {
                Leaves.Add(block);
            }
            else
            {
                for (int child = 0; child < 4; child++)
                {
                    Visit(block.Child(child));
                }
            }
        }
    }

    /// <summary>Lists a block outside the shape, if such blocks are predicted.</summary>
    public void AddHidden(Block block)
    {
        if (KeepsHidden && Field.IsInBox(block))
        {
            Leaves.Add(block);
        }
    }

    /// <summary>A leaf's mode. Hidden blocks follow the object's models.</summary>
    public BlockMode ModeOf(Block leaf) => Field[leaf] is { SizeLog2: > 0 } cell ? cell.Mode : BlockMode.Global(Field.AllSources);

    public override void Dispose()
    {
        Field.Dispose();
        Leaves.Dispose();
        base.Dispose();
    }
}
