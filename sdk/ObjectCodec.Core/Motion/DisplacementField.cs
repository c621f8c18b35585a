using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>
/// A vector for each full-size luma pixel of a box, in sixteenths of a pixel. A new field holds arbitrary values.
/// </summary>
internal sealed unsafe class DisplacementField(Box box) : IDisposable
{
    /// <summary>The canvas pixels that the field covers.</summary>
    public Box Box => box;

    /// <summary>The horizontal components, from the box's corner.</summary>
    public Plane<short> X { get; } = new(box.Width, box.Height);

    /// <summary>The vertical components, from the box's corner.</summary>
    public Plane<short> Y { get; } = new(box.Width, box.Height);

    /// <summary>The vector at a position counted from the box's corner. It is clamped when set.</summary>
    public MotionVector this[int x, int y]
    {
        get => new(X[x, y], Y[x, y]);
        set
        {
            var clamped = value.Clamp();
            X[x, y] = (short)clamped.X;
            Y[x, y] = (short)clamped.Y;
        }
    }

    /// <summary>The displacements of an affine model.</summary>
    public static DisplacementField Of(AffineModel model, Box box)
    {
        var field = new DisplacementField(box);
        for (int y = 0; y < box.Height; y++)
        {
            for (int x = 0; x < box.Width; x += Vector<short>.Count)
            {
                var (left, right) = (model.Along(box.X + x, box.Y + y), model.Along(box.X + x + Vector<int>.Count, box.Y + y));
                Vector.Narrow(left.X, right.X).Store(field.X.Row(y) + x);
                Vector.Narrow(left.Y, right.Y).Store(field.Y.Row(y) + x);
            }
        }

        return field;
    }

    public void Dispose()
    {
        X.Dispose();
        Y.Dispose();
    }
}
