using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>One row of 4x4 blocks as the loop filter sees it: a copy of its samples, their classes and their changes.</summary>
internal unsafe struct FilterStrip : IDisposable
{
    public const int Side = 4;
    public const int Radius = 4;
    public const int MaxLimit = 2048;

    /// <summary>The samples left of the plane. More than are read, to keep rows aligned.</summary>
    private const int Margin = 16;

    private readonly PictureSyntax picture;
    private readonly SamplePlane source;
    private readonly int plane;
    private readonly int reduction;
    private readonly Plane<short> window;

    /// <summary>The sums of detail and later the changes, and after them each column's limit.</summary>
    private readonly Plane<short> scratch;

    /// <summary>Each block's limit, and its class.</summary>
    private readonly Plane<int> blocks;
    private int top = int.MinValue;
    private int regionRow = -1;

    public FilterStrip(PictureSyntax picture, int plane, SamplePlane source, int reduction)
    {
        (this.picture, this.plane, this.source, this.reduction) = (picture, plane, source, reduction);
        int count = Dimensions.Reduce(source.Samples.Width, 2);
        window = new Plane<short>(Margin + (count * Side) + Radius, Side + (2 * Radius));
        scratch = new Plane<short>((count + Vector<int>.Count) * Side, Side + 1);
        blocks = new Plane<int>(count, 2).Clear();
    }

    /// <summary>The strip before filtering, with <see cref="Radius"/> more samples on every side.</summary>
    public readonly View<short> Samples => window.At(Margin, Radius);

    /// <summary>For each column, the most that a limited difference counts for: 0.4 of the quantiser's step.</summary>
    public readonly short* Limits => scratch.Row(Side);

    /// <summary>For each block, its value of <see cref="EdgeClasses"/>, after <see cref="Classify"/>.</summary>
    public readonly int* Classes => blocks.Row(1);

    public static int Limit(int stepIndex) => Math.Min((Quantiser.Step(stepIndex) * 13) >> 10, MaxLimit);

    /// <summary>Reads the strip that starts at a row. The one above may have been filtered since.</summary>
    public void MoveTo(int y)
    {
        int kept = y == top + Side ? 2 * Radius : 0;
        new Span<short>(window.Row(Side), kept * window.Stride).CopyTo(new Span<short>(window.Origin, kept * window.Stride));
        var area = new Box(-Radius, y - Radius + kept, window.Width - Margin + Radius, window.Height - kept);
        source.Samples.CopyClamped(area, window.At(Margin - Radius, kept));
        top = y;
        if (regionRow != (regionRow = (y << source.ShiftY) >> StepMap.CellLog2))
        {
            SetLimits();
        }
    }

    public readonly void Classify() => EdgeClasses.Classify(Samples, blocks.Width, blocks.Origin, scratch, Classes);

    /// <summary>What a kind of filter would add to each sample at strength 4. It is arbitrary outside the mask.</summary>
    public readonly View<short> Changes(int kind, Plane<byte>? mask)
    {
        int width = source.Samples.Width, rows = Math.Min(Side, source.Samples.Height - top);
        if (kind == LoopFilter.Trained)
        {
            Classify();
            var kernel = new TrainedFilter(Samples, Limits, Classes, mask?.At(0, top) ?? default, scratch, rows);
            Columns.Run(ref kernel, width);
        }
        else
        {
            FlatteningFilter.Run(Samples, Limits, kind - 1, scratch, width, rows);
        }

        return scratch;
    }

    public readonly void Dispose()
    {
        window.Dispose();
        scratch.Dispose();
        blocks.Dispose();
    }

    private readonly void SetLimits()
    {
        for (int block = 0; block < blocks.Width;)
        {
            var (index, length) = picture.StepRunAt(plane, source, block * Side, top);
            int limit = Limit(index - (12 * reduction)), count = Dimensions.Reduce(length, 2);
            blocks.Span(0).Slice(block, count).Fill(limit);
            scratch.Span(Side).Slice(block * Side, count * Side).Fill((short)limit);
            block += count;
        }
    }
}
