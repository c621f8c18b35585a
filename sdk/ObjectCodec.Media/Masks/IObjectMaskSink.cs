namespace ObjectCodec.Media;

/// <summary>
/// A form that stores masks object by object. Disposing it before <see cref="Commit"/> discards what was written.
/// </summary>
internal interface IObjectMaskSink : IDisposable
{
    void Write(int id, string? name, ReadOnlySpan<byte> mask);

    void EndPicture();

    void Commit();
}
