namespace ObjectCodec.Core;

/// <summary>
/// The thresholds that decide how fine a content mesh is. Lengths are in pixels of the image that it is laid over.
/// </summary>
/// <param name="Depth">Minima of the gradient must be deeper than this to become regions.</param>
/// <param name="Gap">Nodes are at least this far apart.</param>
/// <param name="Tolerance">How far a contour may stray from the link between its nodes.</param>
/// <param name="Spacing">The distance between nodes along a straight contour.</param>
/// <param name="MeanGap">Triangles fuse if their means differ by less than this.</param>
/// <param name="VarianceGap">And if their variances differ by less than this.</param>
internal sealed record MeshDetail(int Depth, int Gap, int Tolerance, int Spacing, int MeanGap, int VarianceGap)
{
    /// <summary>The levels that a stream can choose from, coarsest first.</summary>
    public static MeshDetail[] Levels { get; } =
        [.. SpecTable.Read("mesh-detail").Chunk(6).Select(row => new MeshDetail(row[0], row[1], row[2], row[3], row[4], row[5]))];
}
