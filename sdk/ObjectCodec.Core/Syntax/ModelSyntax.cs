namespace ObjectCodec.Core;

/// <summary>Codes an affine model as its difference from one that is already known.</summary>
internal static class ModelSyntax
{
    private enum Kind
    {
        Predicted,
        Still,
        Translation,
        Affine,
    }

    /// <summary>Slopes are multiples of 2 to this power: as fine as the reference's size makes worthwhile.</summary>
    public static int SlopeShift(ObjectShape reference) =>
        Math.Max(0, AffineModel.SlopeBits - 3 - int.Log2(Math.Max(reference.Bounds.Width, reference.Bounds.Height)));

    /// <summary>No motion, about the middle of the reference's shape.</summary>
    public static AffineModel Still(ObjectShape reference) => new()
    {
        CenterX = reference.Bounds.X + (reference.Bounds.Width / 2),
        CenterY = reference.Bounds.Y + (reference.Bounds.Height / 2),
    };

    /// <summary>The first model goes on as a reference moved; the second goes on as the first does.</summary>
    public static AffineModel Predict(PictureSyntax picture, int index)
    {
        var shape = picture.References[index].Shape;
        var source = index == 1 ? picture : picture.Guide;
        if (source is null)
        {
            return Still(shape);
        }

        var (known, still) = (source.Models[0], Still(shape));
        int to = picture.Distances[index], from = source.Distances[0], shift = SlopeShift(shape);
        return still with
        {
            Translation = known.At(still.CenterX, still.CenterY).Scale(to, from).Clamp(),
            Xx = Slope(known.Xx),
            Xy = Slope(known.Xy),
            Yx = Slope(known.Yx),
            Yy = Slope(known.Yy),
        };

        int Slope(int slope)
        {
            int limit = AffineModel.SlopeLimit >> shift;
            return Math.Clamp(MotionVector.Scale(slope, to, from << shift), -limit, limit) << shift;
        }
    }

    public static AffineModel Code(SymbolCoder coder, PictureSyntax picture, int index)
    {
        var (model, predicted) = (picture.Models[index], Predict(picture, index));
        var still = Still(picture.References[index].Shape);
        var kind = model == predicted ? Kind.Predicted
            : model == still ? Kind.Still
            : model.IsTranslation ? Kind.Translation
            : Kind.Affine;
        kind = (Kind)coder.Choice("model_kind", (int)kind, (int)Kind.Affine, HeaderContexts.ModelKind + (3 * index));
        if (kind <= Kind.Still)
        {
            return kind == Kind.Still ? still : predicted;
        }

        int offset = index * SymbolCoder.NumberContexts, shift = SlopeShift(picture.References[index].Shape);
        int x = Shift(model.Translation.X, predicted.Translation.X);
        int y = Shift(model.Translation.Y, predicted.Translation.Y);
        var moved = still with { Translation = new(x, y) };
        return kind == Kind.Translation ? moved : moved with
        {
            Xx = Slope(model.Xx, predicted.Xx),
            Xy = Slope(model.Xy, predicted.Xy),
            Yx = Slope(model.Yx, predicted.Yx),
            Yy = Slope(model.Yy, predicted.Yy),
        };

        int Shift(int value, int expected) => InRange(
            expected + coder.Signed("translation_delta", value - expected, HeaderContexts.ModelTranslation + offset),
            MotionVector.Limit);

        int Slope(int value, int expected) => InRange(
            (expected >> shift) + coder.Signed("slope_delta", (value - expected) >> shift, HeaderContexts.ModelSlope + offset),
            AffineModel.SlopeLimit >> shift) << shift;
    }

    private static int InRange(int value, int limit)
    {
        SymbolCoder.Require(Math.Abs(value) <= limit, "an affine model is out of range [model-range]");
        return value;
    }
}
