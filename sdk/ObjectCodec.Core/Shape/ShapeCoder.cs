namespace ObjectCodec.Core;

/// <summary>A shape of the same object in another picture.</summary>
/// <param name="Shape">The shape there.</param>
/// <param name="Model">The way from a pixel of this picture to its match there.</param>
/// <param name="Distance">How many pictures away it is; positive for the past.</param>
internal readonly record struct ShapeReference(ObjectShape Shape, AffineModel Model, int Distance);

/// <summary>Writes or reads the exact shapes of one chunk.</summary>
internal sealed class ShapeCoder(SymbolCoder coder, int canvasWidth, int canvasHeight)
{
    private bool lastWasCopy;

    /// <summary>Codes one shape from up to two references. A writer gets <paramref name="actual"/> back.</summary>
    public ObjectShape Code(ObjectShape? actual, ReadOnlySpan<ShapeReference> references)
    {
        coder.Use(ShapeContexts.Model);
        var wanted = coder.IsWriting ? OutlineOf(actual!) : null;
        int afterWhole = references.IsEmpty ? 0 : OutlineOf(references[0].Shape).Contours.Length == 0 ? 1 : 2;
        var outline = coder.Flag("shape_partial", wanted?.Contours.Length > 0, ShapeContexts.Partial + afterWhole)
            ? CodeCopy(wanted, references) ?? CodeContours(wanted, references)
            : Outline.Whole;
        return coder.IsWriting ? actual! : OutlineFiller.Fill(outline, canvasWidth, canvasHeight);
    }

    private Outline OutlineOf(ObjectShape shape) => shape.Outline ??= OutlineTracer.Trace(shape, canvasWidth, canvasHeight);

    private Outline? CodeCopy(Outline? wanted, ReadOnlySpan<ShapeReference> references)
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

            lastWasCopy = true;
            var (dx, dy) = offset.GetValueOrDefault();
            var translation = references[i].Model.Translation;
            int expectedX = Guide.Round(-translation.X), expectedY = Guide.Round(-translation.Y);
            if (!coder.Flag("copy_off_model", (dx, dy) != (expectedX, expectedY), ShapeContexts.OffModel))
            {
                return source.Offset(expectedX, expectedY);
            }

            return coder.Flag("copy_moved", (dx, dy) != (0, 0), ShapeContexts.Moved)
                ? source.Offset(
                    expectedX + coder.Signed("copy_dx", dx - expectedX, ShapeContexts.CopyOffset),
                    expectedY + coder.Signed("copy_dy", dy - expectedY, ShapeContexts.CopyOffset))
                : source;
        }

        lastWasCopy = false;
        return null;
    }

    private Outline CodeContours(Outline? wanted, ReadOnlySpan<ShapeReference> references)
    {
        int afterInverted = references.IsEmpty ? 0 : OutlineOf(references[0].Shape).IsInverted ? 1 : 2;
        bool inverted = coder.Flag("shape_inverted", wanted?.IsInverted ?? false, ShapeContexts.Inverted + afterInverted);
        var chain = ChainCoder.ForThisThread(canvasWidth, canvasHeight);
        var (first, second) = (Source(references, 0), Source(references, 1));
        chain.Turns.LoadGuides(first, second);
        var starts = new StartCoder(coder, first.Outline, first.Model);
        var contours = new List<Contour>();
        do
        {
            var contour = wanted?.Contours[contours.Count] ?? default;
            var start = starts.Code(new ContourStart(contour.X, contour.Y, wanted?.IsHole(contours.Count) ?? false));
            contours.Add(chain.Code(coder, start, wanted is null ? [] : wanted.Headings.AsSpan(contour.First, contour.Length)));
        }
        while (coder.Flag("more_contours", contours.Count < wanted?.Contours.Length, ShapeContexts.More + starts.AnchorsLeft));
        return wanted ?? new Outline(inverted, [.. contours], chain.Headings.ToArray());
    }

    private (Outline Outline, AffineModel Model) Source(ReadOnlySpan<ShapeReference> references, int index) =>
        index < references.Length ? (OutlineOf(references[index].Shape), references[index].Model) : (Outline.Whole, default);
}
