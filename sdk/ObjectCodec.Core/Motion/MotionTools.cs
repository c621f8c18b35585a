using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>The values of the motion_tool syntax element.</summary>
internal enum MotionTool
{
    Blocks,
    Parametric,
    GridMesh,
    ContentMesh,
    Field,
}

internal static class MotionTools
{
    public const int Last = (int)MotionTool.Field;

    /// <summary>The flag that an object needs to use a tool.</summary>
    public static CodingTools Flag(MotionTool tool) => tool switch
    {
        MotionTool.GridMesh => CodingTools.GridMesh,
        MotionTool.ContentMesh => CodingTools.ContentMesh,
        MotionTool.Field => CodingTools.MotionField,
        _ => CodingTools.None,
    };

    /// <summary>An empty instance, for a reader to fill.</summary>
    public static LocalMotion Create(MotionTool tool, PictureSyntax picture) => tool switch
    {
        MotionTool.Blocks => picture.Spares.Blocks(picture.Geometry, picture.Setup.PlaneCount),
        MotionTool.Parametric => picture.Spares.Parametric(),
        MotionTool.GridMesh => new GridMeshMotion(),
        MotionTool.ContentMesh => new ContentMeshMotion(),
        MotionTool.Field => new FieldMotion(),
        _ => throw new UnsupportedException($"The motion tool {tool} is not supported."),
    };
}
