namespace ObjectCodec.Core;

/// <summary>How much coarser than the picture's quantiser each square region of the box is.</summary>
internal readonly struct StepMap(Box area) : IDisposable
{
    public const int CellLog2 = 5;
    public const int MaxOffset = 15;

    /// <summary>Quantiser indices per unit of offset.</summary>
    public const int Spacing = 3;

    private readonly Box box = area;

    public Plane<byte> Offsets { get; } =
        new Plane<byte>(Dimensions.Reduce(area.Width, CellLog2), Dimensions.Reduce(area.Height, CellLog2)).Clear();

    /// <summary>The finest offset among the regions under a block that is 2^log2 luma pixels wide and high.</summary>
    public int ForBlock(int x, int y, int log2X, int log2Y)
    {
        int left = Math.Min((x << log2X) >> CellLog2, Offsets.Width - 1);
        int top = Math.Min((y << log2Y) >> CellLog2, Offsets.Height - 1);
        int right = Math.Min((((x + 1) << log2X) - 1) >> CellLog2, Offsets.Width - 1);
        int bottom = Math.Min((((y + 1) << log2Y) - 1) >> CellLog2, Offsets.Height - 1), finest = MaxOffset;
        for (int row = top; row <= bottom; row++)
        {
            for (int column = left; column <= right; column++)
            {
                finest = Math.Min(finest, Offsets[column, row]);
            }
        }

        return finest;
    }

    /// <summary>Codes the regions that touch the shape; the others count as coarsest, so they never make a block finer.</summary>
    public void Code(SymbolCoder coder, ObjectShape shape)
    {
        int last = 0;
        for (int y = 0; y < Offsets.Height; y++)
        {
            for (int x = 0; x < Offsets.Width; x++)
            {
                if (!Touches(shape, x, y))
                {
                    Offsets[x, y] = MaxOffset;
                    continue;
                }

                int left = x > 0 && Touches(shape, x - 1, y) ? Offsets[x - 1, y] : -1;
                int above = y > 0 && Touches(shape, x, y - 1) ? Offsets[x, y - 1] : -1;
                int predicted = left >= 0 && above >= 0 ? (left + above) >> 1 : left >= 0 ? left : above >= 0 ? above : last;
                int context = HeaderContexts.RegionStep + (left == above ? 0 : SymbolCoder.NumberContexts);
                last = predicted + coder.Signed("region_step_delta", Offsets[x, y] - predicted, context);
                SymbolCoder.Require(
                    last is >= 0 and <= MaxOffset, "a region's quantiser offset is out of range [region-step-range]");
                Offsets[x, y] = (byte)last;
            }
        }
    }

    public static bool Touches(ObjectShape shape, int x, int y) => shape.Touches(x << CellLog2, y << CellLog2, 1 << CellLog2);

    public StepMap Clone()
    {
        var copy = new StepMap(box);
        Offsets.At(0, 0).CopyTo(copy.Offsets, Offsets.Width, Offsets.Height);
        return copy;
    }

    public void Dispose() => Offsets.Dispose();
}
