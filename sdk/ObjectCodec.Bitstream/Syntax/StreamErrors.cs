namespace ObjectCodec.Bitstream;

/// <summary>Words the errors of a stream alike: the cause, the place, and the name of the broken rule.</summary>
internal static class StreamErrors
{
    public static InvalidStreamException Broken(string rule, string cause, long offset, int? objectId = null, Layer? layer = null)
    {
        string place = $"at byte {offset}"
            + (objectId is null ? "" : $", object {objectId}")
            + (layer is { } l ? $", spatial layer {l.Spatial}, temporal layer {l.Temporal}, quality layer {l.Quality}" : "");
        return new InvalidStreamException($"{cause} ({place}) [{rule}]") { Offset = offset, ObjectId = objectId, Layer = layer };
    }

    public static UnsupportedException Unknown(string what) =>
        new($"The stream needs {what}, which this version of ObjectCodec does not know.");
}
