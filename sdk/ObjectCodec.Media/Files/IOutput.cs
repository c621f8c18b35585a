namespace ObjectCodec.Media;

/// <summary>Something written under hidden names. Disposing it before it is published discards it.</summary>
internal interface IOutput : IDisposable
{
    /// <summary>Writes and closes all that is left, and lists the files that wait for their names.</summary>
    void Finish(Publication publication);
}
