namespace ObjectCodec.Core;

/// <summary>
/// Said and Pearlman's set partitioning in hierarchical trees, over the coefficients that a shape has. Each bit plane goes
/// from coarse levels to fine, and each level of each plane goes to the chunk of its spatial and quality layer.
/// </summary>
internal static unsafe class SpihtCoder
{
    /// <summary>
    /// Writes a plane's coefficients, or reads those that the available chunks hold. A correction for a size with some spatial
    /// layers dropped lacks that many of the finest levels.
    /// </summary>
    public static void Code<TMode>(
        PlaneCoefficients coefficients, PlaneSupport support, ChunkCoders coders, int planeClass, int corrected)
        where TMode : struct, ICodingMode
    {
        var layout = support.Layout;
        var space = SpihtWorkspace.Rent(layout, TMode.IsWriting);
        if (TMode.IsWriting)
        {
            Spread(coefficients, layout, space);
        }

        PlantRoots(support, space);
        for (int level = 1; level <= layout.Levels + 1; level++)
        {
            coefficients.MissingPlanes(level) = coefficients.BitPlanes;
        }

        for (int plane = coefficients.BitPlanes - 1; plane >= 0; plane--)
        {
            for (int level = layout.Levels + 1;
                level > corrected && coders.ForTexture(level, plane, corrected) is { } coder;
                level--)
            {
                coder.Use(TextureContexts.Model);
                new SpihtPass<TMode>(coder, space, support, level, plane, planeClass).Run();
                coefficients.MissingPlanes(level) = plane;
            }
        }

        for (int level = 1; level <= layout.Levels + 1; level++)
        {
            Collect<TMode>(coefficients, level, space);
        }

        space.Return();
    }

    private static void PlantRoots(PlaneSupport support, SpihtWorkspace space)
    {
        int levels = support.Layout.Levels;
        var (pitchX, pitchY) = support.Layout.Pitch(levels);
        for (int orientation = 0; orientation < 4; orientation++)
        {
            int left = (orientation & 1) * pitchX / 2, top = (orientation >> 1) * pitchY / 2;
            for (int y = top; y < top + (pitchY / 2); y++)
            {
                for (int x = left; x < left + (pitchX / 2); x++)
                {
                    var low = support.Coefficients.At(2 * x, 2 * y);
                    if (orientation == 0 ? (*(ushort*)low.Row(0) | *(ushort*)low.Row(1)) != 0 : support.Trees[x, y] != 0)
                    {
                        var list = orientation == 0 ? space.OpenBlocks[levels + 1] : space.DescendantSets[levels];
                        list.Add((uint)((y << 16) | x));
                    }
                }
            }
        }
    }

    private static void Spread(PlaneCoefficients coefficients, SubbandLayout layout, SpihtWorkspace space)
    {
        nint stride = space.Stride;
        for (int level = 1; level <= layout.Levels + 1; level++)
        {
            foreach (ref var block in coefficients.Blocks(level))
            {
                int* at = space.Actual + (2 * ((block.Y * stride) + block.X));
                (at[0], at[1], at[stride], at[stride + 1]) = (block.Values[0], block.Values[1], block.Values[2], block.Values[3]);
                int bits = PlaneCoefficients.BitLength(block);
                for (int up = 0; level + up <= layout.Levels; up++)
                {
                    ref byte set = ref space.SetBits[((block.Y >> up) * (stride / 2)) + (block.X >> up)];
                    if (set >= bits)
                    {
                        break;
                    }

                    set = (byte)bits;
                }
            }
        }
    }

    /// <summary>Takes the decoded values out of the workspace and leaves it clean.</summary>
    private static void Collect<TMode>(PlaneCoefficients coefficients, int level, SpihtWorkspace space)
        where TMode : struct, ICodingMode
    {
        nint stride = space.Stride;
        foreach (uint entry in space.OpenBlocks[level].Span)
        {
            var block = new CoefficientBlock { X = (ushort)entry, Y = (ushort)(entry >> 16) };
            nint at = 2 * ((block.Y * stride) + block.X), blockAt = (block.Y * (stride / 2)) + block.X;
            int* known = space.Known + at;
            sbyte* signs = space.Signs + at;
            if (TMode.IsWriting)
            {
                *(long*)(space.Actual + at) = *(long*)(space.Actual + at + stride) = 0;
                space.SetBits[blockAt] = 0;
            }
            else if ((*(short*)signs | *(short*)(signs + stride)) != 0)
            {
                (block.Values[0], block.Values[1]) = (known[0] * signs[0], known[1] * signs[1]);
                (block.Values[2], block.Values[3]) = (known[stride] * signs[stride], known[stride + 1] * signs[stride + 1]);
                coefficients.Add(level, block);
            }

            *(long*)known = *(long*)(known + stride) = 0;
            *(short*)signs = *(short*)(signs + stride) = 0;
            space.Energy[blockAt] = 0;
        }

        space.OpenBlocks[level].Count = space.DescendantSets[level].Count = space.GrandchildSets[level].Count = 0;
    }
}
