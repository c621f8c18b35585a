namespace ObjectCodec.Core;

/// <summary>A shape of the same object in another picture.</summary>
/// <param name="Shape">The shape there.</param>
/// <param name="Model">The way from a pixel of this picture to its match there.</param>
/// <param name="Distance">How many pictures away it is; positive for the past.</param>
internal readonly record struct ShapeReference(ObjectShape Shape, AffineModel Model, int Distance);

/// <summary>Writes or reads the exact shapes of one chunk.</summary>
internal sealed class ShapeCoder(SymbolCoder coder, int canvasWidth, int canvasHeight)
{
    private Outline? written;
    private bool lastWasCopy;

    /// <summary>Codes one shape from up to two references. A writer gives the shape; a reader gives one to be filled.</summary>
    public ObjectShape Code(ObjectShape shape, ReadOnlySpan<ShapeReference> references)
    {
        coder.Use(ShapeContexts.Model);
        var wanted = coder.IsWriting ? OutlineOf(shape) : null;
        var coded = (coder.IsWriting ? written ??= new Outline() : shape.SpareOutline).Clear(inverted: true);
        int afterWhole = references.IsEmpty ? 0 : OutlineOf(references[0].Shape).Contours.Length == 0 ? 1 : 2;
        if (coder.Flag("shape_partial", wanted?.Contours.Length > 0, ShapeContexts.Partial + afterWhole)
            && !CodeCopy(wanted, references, coded))
        {
            CodeContours(wanted, references, coded);
        }

        return coder.IsWriting ? shape : OutlineFiller.Fill(shape, coded, canvasWidth, canvasHeight);
    }

    /// <summary>The coders of several temporal layers may ask for one reference's outline at once.</summary>
    private Outline OutlineOf(ObjectShape shape)
    {
        lock (shape)
        {
            return shape.Outline ??= OutlineTracer.Trace(shape, canvasWidth, canvasHeight);
        }
    }

    private bool CodeCopy(Outline? wanted, ReadOnlySpan<ShapeReference> references, Outline coded)
    {
        int context = ShapeContexts.Copy + (lastWasCopy ? 2 : 0);
        for (int i = 0; i < references.Length; i++)
        {
            var source = OutlineOf(references[i].Shape);
            var offset = wanted is null ? null : source.OffsetTo(wanted);
            if (source.Contours.Length == 0 || !coder.Flag("shape_copy", offset is not null, context + i))
            {
                continue;
            }

            var (dx, dy) = CodeOffset(offset.GetValueOrDefault(), references[i].Model.Translation);
            coded.CopyFrom(source, dx, dy);
            return lastWasCopy = true;
        }

        return lastWasCopy = false;
    }

    private (int X, int Y) CodeOffset((int X, int Y) wanted, MotionVector translation)
    {
        (int X, int Y) expected = (Guide.Round(-translation.X), Guide.Round(-translation.Y));
        if (!coder.Flag("copy_off_model", wanted != expected, ShapeContexts.OffModel))
        {
            return expected;
        }

        return !coder.Flag("copy_moved", wanted != (0, 0), ShapeContexts.Moved) ? (0, 0) : (
            expected.X + coder.Signed("copy_dx", wanted.X - expected.X, ShapeContexts.CopyOffset),
            expected.Y + coder.Signed("copy_dy", wanted.Y - expected.Y, ShapeContexts.CopyOffset));
    }

    private void CodeContours(Outline? wanted, ReadOnlySpan<ShapeReference> references, Outline coded)
    {
        int afterInverted = references.IsEmpty ? 0 : OutlineOf(references[0].Shape).IsInverted ? 1 : 2;
        coded.IsInverted = coder.Flag("shape_inverted", wanted?.IsInverted ?? false, ShapeContexts.Inverted + afterInverted);
        var chain = ChainCoder.ForThisThread(canvasWidth, canvasHeight);
        var (first, second) = (Source(references, 0), Source(references, 1));
        chain.Turns.LoadGuides(first, second);
        var starts = new StartCoder(coder, first.Outline, first.Model);
        do
        {
            var contour = wanted?.Contours[coded.Contours.Length] ?? default;
            var start = starts.Code(new ContourStart(contour.X, contour.Y, wanted?.IsHole(coded.Contours.Length) ?? false));
            chain.Code(coder, start, wanted is null ? [] : wanted.Headings.Slice(contour.First, contour.Length), coded);
        }
        while (coder.Flag(
            "more_contours", coded.Contours.Length < wanted?.Contours.Length, ShapeContexts.More + starts.AnchorsLeft));
    }

    private (Outline Outline, AffineModel Model) Source(ReadOnlySpan<ShapeReference> references, int index) =>
        index < references.Length ? (OutlineOf(references[index].Shape), references[index].Model) : (Outline.Whole, default);
}
