namespace ObjectCodec.Core;

/// <summary>
/// One plane of an object over its box, at some resolution. Sample (x, y) stands for the full-size luma pixel
/// ((Box.X + x) &lt;&lt; ShiftX, (Box.Y + y) &lt;&lt; ShiftY) of the canvas. In a reference, samples outside the shape
/// are filled.
/// </summary>
/// <param name="Samples">The samples, as large as the box.</param>
/// <param name="Box">The object's box in this plane's own samples.</param>
/// <param name="ShiftX">Chroma subsampling plus dropped spatial layers, across.</param>
/// <param name="ShiftY">The same, down.</param>
internal readonly record struct SamplePlane(Plane<short> Samples, Box Box, int ShiftX, int ShiftY)
{
    /// <summary>Creates a plane of arbitrary samples for a box given in full-size luma pixels.</summary>
    public static SamplePlane Over(Box lumaBox, int shiftX, int shiftY)
    {
        var box = lumaBox.Reduce(shiftX, shiftY);
        return new SamplePlane(new Plane<short>(box.Width, box.Height), box, shiftX, shiftY);
    }

    public static void Release(ReadOnlySpan<SamplePlane> planes)
    {
        foreach (ref readonly var plane in planes)
        {
            plane.Samples.Dispose();
        }
    }
}
