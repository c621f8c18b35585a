namespace ObjectCodec.Conformance;

/// <summary>The sizes that follow from the manifest's message of this name.</summary>
internal sealed partial class Output
{
    public int SampleBytes => BitDepth > 8 ? 2 : 1;

    public int TotalBytes => Pictures.Count * Enumerable.Range(0, Planes.Count).Sum(PlaneBytes);

    public int PlaneBytes(int plane) => (int)(Planes[plane].Width * Planes[plane].Height) * SampleBytes;
}
