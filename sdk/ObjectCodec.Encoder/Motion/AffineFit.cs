using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Chooses an object's affine models: a robust fit to the coarse vectors, or a cheaper model that does nearly as well.
/// </summary>
internal static class AffineFit
{
    /// <summary>The distance, in sixteenths of a pixel, beyond which a vector counts as belonging to something else.</summary>
    private const float Outlier = 16;

    /// <summary>What a bit is worth against the summed misfit, per quantiser step.</summary>
    private const float BitWorth = 8;

    /// <summary>The side of the cells that the coarse vectors belong to, in pixels.</summary>
    private const int CellSize = 1 << CoarseMotion.CellLog2;

    /// <summary>Cells are skipped beyond this many, which are plenty for six parameters.</summary>
    private const int MaxPoints = 1500;

    /// <summary>Caps a cell's weight, so that a few detailed cells cannot outvote the rest.</summary>
    private const int MaxCellWeight = 200;

    /// <summary>Variance added to the points' positions, to keep the slopes near 0 when they are few or in a line.</summary>
    private const double AddedSpread = 32;

    public static AffineModel Choose(EncoderPicture picture, int index, float step)
    {
        var reference = picture.Syntax.References[index].Shape;
        AffineModel still = ModelSyntax.Still(reference), predicted = ModelSyntax.Predict(picture.Syntax, index);
        if (picture.Syntax.Setup.PlaneCount == 0)
        {
            var own = ModelSyntax.Still(picture.Source.Shape);
            int x = (still.CenterX - own.CenterX) << MotionVector.FractionBits;
            int y = (still.CenterY - own.CenterY) << MotionVector.FractionBits;
            return still with { Translation = new MotionVector(x, y).Clamp() };
        }

        using var room = new Plane<Point>(MaxPoints, 1);
        var points = Gather(picture, index, still, room.Span(0));
        int shift = ModelSyntax.SlopeShift(reference);
        var moved = Fit(points, still, shift, slopes: false);
        var warped = Fit(points, still, shift, slopes: true);
        ReadOnlySpan<AffineModel> models = [predicted, still, moved, warped];
        var (best, bestCost) = (still, float.MaxValue);
        foreach (var model in models)
        {
            float cost = BitWorth * step * Bits(model, predicted, still, shift);
            foreach (var point in points)
            {
                var vector = model.At(point.X + still.CenterX, point.Y + still.CenterY);
                float squared = Square(vector.X - point.U) + Square(vector.Y - point.V);
                cost += point.Weight * squared / (squared + Square(Outlier));
            }

            (best, bestCost) = cost < bestCost ? (model, cost) : (best, bestCost);
        }

        return best;
    }

    private static float Square(float value) => value * value;

    private static float Bits(AffineModel model, AffineModel predicted, AffineModel still, int shift)
    {
        if (model == predicted || model == still)
        {
            return model == predicted ? 0 : 1;
        }

        float bits =
            2 + Number(model.Translation.X - predicted.Translation.X) + Number(model.Translation.Y - predicted.Translation.Y);
        return model.IsTranslation ? bits
            : bits + Number((model.Xx - predicted.Xx) >> shift) + Number((model.Xy - predicted.Xy) >> shift)
                + Number((model.Yx - predicted.Yx) >> shift) + Number((model.Yy - predicted.Yy) >> shift);

        static float Number(int value) => 2 + (1.5f * int.Log2(Math.Abs(value) + 1));
    }

    private static Span<Point> Gather(EncoderPicture picture, int index, AffineModel centre, Span<Point> points)
    {
        var (cells, box, count) = (picture.Analysis.Cells, picture.Source.Shape.Box, 0);
        int skip = 1 + (cells.Width * cells.Height / MaxPoints);
        for (int cell = 0; cell < cells.Width * cells.Height; cell += skip)
        {
            var (y, x) = Math.DivRem(cell, cells.Width);
            if (cells[x, y] is { Sources: not Sources.None } fit)
            {
                var vector = picture.Analysis.Vectors(index)[x, y];
                int middleX = box.X + (CellSize * x) + (CellSize / 2), middleY = box.Y + (CellSize * y) + (CellSize / 2);
                int weight = skip * Math.Min(fit.Detail - fit.Error, MaxCellWeight);
                points[count++] = new Point(middleX - centre.CenterX, middleY - centre.CenterY, vector.X, vector.Y, weight);
            }
        }

        return points[..count];
    }

    /// <summary>Iteratively reweighted least squares, with a Geman-McClure weight whose scale shrinks each round.</summary>
    private static AffineModel Fit(ReadOnlySpan<Point> points, AffineModel centre, int shift, bool slopes)
    {
        double u = 0, ux = 0, uy = 0, v = 0, vx = 0, vy = 0;
        for (double scale = 1024 * Outlier; scale >= Outlier / 2; scale /= scale > 16 * Outlier ? 8 : 2)
        {
            double w = 1e-9, x = 0, y = 0, xx = 0, xy = 0, yy = 0, su = 0, sv = 0, xu = 0, yu = 0, xv = 0, yv = 0;
            foreach (var p in points)
            {
                double du = u + (ux * p.X) + (uy * p.Y) - p.U, dv = v + (vx * p.X) + (vy * p.Y) - p.V;
                double near = scale * scale / ((scale * scale) + (du * du) + (dv * dv));
                double weight = p.Weight * near * near, wx = weight * p.X, wy = weight * p.Y;
                (w, x, y, xx, xy, yy) = (w + weight, x + wx, y + wy, xx + (wx * p.X), xy + (wx * p.Y), yy + (wy * p.Y));
                (su, xu, yu) = (su + (weight * p.U), xu + (wx * p.U), yu + (wy * p.U));
                (sv, xv, yv) = (sv + (weight * p.V), xv + (wx * p.V), yv + (wy * p.V));
            }

            if (slopes)
            {
                (xx, xy, yy) = (xx - (x * x / w) + (AddedSpread * w), xy - (x * y / w), yy - (y * y / w) + (AddedSpread * w));
                (xu, yu, xv, yv) = (xu - (x * su / w), yu - (y * su / w), xv - (x * sv / w), yv - (y * sv / w));
                double determinant = (xx * yy) - (xy * xy);
                (ux, uy) = (((xu * yy) - (yu * xy)) / determinant, ((yu * xx) - (xu * xy)) / determinant);
                (vx, vy) = (((xv * yy) - (yv * xy)) / determinant, ((yv * xx) - (xv * xy)) / determinant);
            }

            (u, v) = ((su - (ux * x) - (uy * y)) / w, (sv - (vx * x) - (vy * y)) / w);
        }

        var translation = new MotionVector((int)Math.Round(u), (int)Math.Round(v)).Clamp();
        return centre with { Translation = translation, Xx = Slope(ux), Xy = Slope(uy), Yx = Slope(vx), Yy = Slope(vy) };

        int Slope(double perPixel) => Math.Clamp(
            (int)Math.Round(perPixel * (1 << (AffineModel.SlopeBits - MotionVector.FractionBits)) / (1 << shift)),
            -(AffineModel.SlopeLimit >> shift),
            AffineModel.SlopeLimit >> shift) << shift;
    }

    private readonly record struct Point(int X, int Y, int U, int V, float Weight);
}
