using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>What the stream's and the object's headers mean for each of its pictures in one segment.</summary>
internal sealed class ObjectSetup(StreamHeader stream, ObjectHeader header) : IDisposable
{
    private readonly PlaneSupport?[] wholeCanvas = new PlaneSupport?[2];

    public StreamHeader Stream => stream;

    public ObjectHeader Header => header;

    public VideoFormat Format => stream.Format;

    public PictureOrder Order { get; } = new(header.GroupSizeLog2, stream.TemporalLayers);

    public bool IsLossless => Has(CodingTools.Lossless);

    public int PlaneCount => Format.ColorPlaneCount + (Has(CodingTools.Alpha) ? 1 : 0);

    public bool Has(CodingTools tools) => (header.Tools & tools) == tools;

    public bool IsChroma(int plane) => plane > 0 && plane < Format.ColorPlaneCount;

    public bool IsAlpha(int plane) => plane == Format.ColorPlaneCount;

    /// <summary>How many bits an internal sample has below the stream's. RGB's colour differences need one more above.</summary>
    public int ExtraBits(int plane) =>
        Samples.Bits - Format.BitDepth - (Format.Layout == PixelLayout.Rgb && IsChroma(plane) ? 1 : 0);

    /// <summary>How many low bits the transform leaves out.</summary>
    public int ResidualShift(int plane) => IsLossless ? ExtraBits(plane) : 0;

    /// <summary>How many prediction loops it takes to decode with some spatial layers dropped.</summary>
    public int LoopCount(int reduction) => Has(CodingTools.DriftFree) ? stream.SpatialLayers - reduction : 1;

    /// <summary>The support of a colour plane that fills the canvas, which all such pictures share.</summary>
    public PlaneSupport WholeCanvas(int plane)
    {
        lock (wholeCanvas)
        {
            var box = new Box(0, 0, header.Width, header.Height).Reduce(Format.ShiftX(plane), Format.ShiftY(plane));
            return wholeCanvas[Format.ShiftX(plane)] ??= new PlaneSupport()
                .Build(new Plane<byte>(box.Width, box.Height).Fill(ObjectShape.Inside), isRectangle: true, stream.SpatialLayers);
        }
    }

    public void Dispose() => Array.ForEach(wholeCanvas, support => support?.Dispose());
}
