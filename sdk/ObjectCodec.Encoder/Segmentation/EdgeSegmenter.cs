using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Chou and Hang's segmentation, for one object before a smooth background: nodes are snapped to the edges of one picture,
/// the object is what lies between the outermost of them, and later pictures get their labels by tracking the nodes.
/// </summary>
internal sealed class EdgeSegmenter(int keyInterval) : ISegmenter, IDisposable
{
    /// <summary>
    /// When more than this share of the nodes are stuck, the mesh no longer fits the scene and a new one is laid.
    /// </summary>
    private const double MostStuck = 0.1;

    /// <summary>
    /// A new mesh is laid at each segment, and after this many pictures, which keeps moves within what the syntax holds.
    /// </summary>
    private const int LongestTrack = 256;

    /// <summary>A cluster of edge nodes is a stray if the largest has this many times its nodes.</summary>
    private const int StrayRatio = 20;

    private NodeTracker? tracker;
    private SamplePlane previous;
    private long count;

    /// <summary>
    /// Lets each object that moves by the grid mesh take its shape from the nodes that its labels were drawn from.
    /// </summary>
    public static void HandOverNodes(LabelMap? labels, List<SourceObject> objects, EncoderSetup setup)
    {
        // Alpha narrows a shape, and a shape that fills the canvas costs less than any nodes.
        if (labels?.Nodes is { } mesh && !setup.Format.HasAlpha)
        {
            foreach (var item in objects)
            {
                if (setup.Motion(item.Id) == MotionMode.GridMesh && item.Shape.Mask is not null)
                {
                    item.Shape.Nodes = mesh.Side(isForeground: item.Id != 0);
                }
            }
        }
    }

    /// <summary>A picture's luma in the codec's samples.</summary>
    public static SamplePlane Luma(Picture picture)
    {
        using var whole = ObjectShape.Whole(picture.Format.Width, picture.Format.Height);
        var planes = new SourceObject(0, whole).Import(picture).Planes;
        Array.ForEach(planes[1..], plane => plane.Samples.Dispose());
        return planes[0];
    }

    /// <summary>Labels the next picture of a video: 1 for the object and 0 for the background.</summary>
    public LabelMap Segment(Picture picture, Picture? following)
    {
        var canvas = new Box(0, 0, picture.Format.Width, picture.Format.Height);
        var luma = Luma(picture);
        if (count++ % keyInterval % LongestTrack == 0 || tracker!.Advance(previous, luma) > MostStuck)
        {
            var grid = new NodeGrid(canvas, NodeGrid.FinestSpacingLog2);
            EdgeSnapper.SnapAll(grid, luma);
            ReleaseStrays(grid);
            tracker?.Dispose();
            tracker = new NodeTracker(grid, luma);
        }

        previous.Samples.Dispose();
        previous = luma;
        var map = new LabelMap(canvas.Width, canvas.Height) { Nodes = new TrackedMesh(tracker.Grid, true, [.. tracker.Nodes]) };
        byte[] mask = map.Nodes.ToMask(canvas);
        for (int i = 0; i < mask.Length; i++)
        {
            map.Ids[i] = mask[i];
        }

        return map;
    }

    public void Dispose()
    {
        tracker?.Dispose();
        previous.Samples.Dispose();
    }

    /// <summary>
    /// One speck in the background would stretch the object to itself, so small clusters of edge nodes are unsnapped.
    /// </summary>
    private static void ReleaseStrays(NodeGrid grid)
    {
        var clusters = new DisjointSets(grid.Shifts.Length);
        foreach (var (a, b, c, d) in Enumerable.Range(0, grid.Patches).Select(grid.Corners))
        {
            int[] edgeNodes = Array.FindAll([a, b, c, d], grid.IsEdge);
            Array.ForEach(edgeNodes, node => clusters.Join(edgeNodes[0], node));
        }

        var found = Enumerable.Range(0, grid.Shifts.Length).Where(grid.IsEdge).GroupBy(clusters.Find)
            .Select(nodes => nodes.ToArray()).ToList();
        int largest = found.Select(nodes => nodes.Length).DefaultIfEmpty().Max();
        foreach (int node in found.Where(nodes => nodes.Length * StrayRatio < largest).SelectMany(nodes => nodes))
        {
            grid.Shifts[node] = default;
        }
    }
}
