namespace ObjectCodec.Core;

/// <summary>What is known of a picture before its local motion: everything but pixels.</summary>
/// <param name="Shape">The object's shape in this picture.</param>
/// <param name="Models">The object's affine motion toward each of its one or two references.</param>
/// <param name="Distances">This picture's number less each reference's: positive for the past.</param>
internal readonly record struct PictureGeometry(ObjectShape Shape, AffineModel[] Models, int[] Distances);

/// <summary>A decoded picture of an object that others are predicted from.</summary>
/// <param name="Shape">Its shape.</param>
/// <param name="Planes">Its planes at one resolution, luma first and alpha last.</param>
internal readonly record struct ReferencePicture(ObjectShape Shape, SamplePlane[] Planes);

/// <summary>One picture's motion as one tool describes it. Parsing never needs pixels; only prediction does.</summary>
internal abstract class LocalMotion : IDisposable
{
    public abstract MotionTool Tool { get; }

    /// <summary>Whether the prediction outside the shape is kept in the reference, in place of a smooth fill.</summary>
    public bool KeepsHidden { get; set; }

    /// <summary>Writes this motion, or fills a new instance from the stream.</summary>
    public abstract void Code(SymbolCoder coder, PictureGeometry geometry);

    /// <summary>Predicts at least every sample of the targets that lies inside the shape, within the sample range.</summary>
    public abstract void Predict(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets);

    /// <summary>Adds the tool's edges and vectors, in canvas pixels, for people to look at.</summary>
    public abstract void Draw(PictureGeometry geometry, List<MotionLine> lines);

    public virtual void Dispose()
    {
    }
}
