namespace ObjectCodec.Bitstream;

/// <summary>An input that can be read more than once. One that cannot seek is copied to a temporary file.</summary>
internal sealed class Rewindable : IDisposable
{
    private const int BufferSize = 1 << 16;
    private readonly Stream _stream;
    private readonly long _start;
    private readonly bool _isCopy;

    public Rewindable(Stream input, CancellationToken cancellation)
    {
        _isCopy = !input.CanSeek;
        (_stream, _start) = _isCopy ? (Copy(input, cancellation), 0) : (input, input.Position);
    }

    public Stream FromStart()
    {
        _stream.Position = _start;
        return _stream;
    }

    public void Dispose()
    {
        if (_isCopy)
        {
            _stream.Dispose();
        }
    }

    private static FileStream Copy(Stream input, CancellationToken cancellation)
    {
        var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, BufferSize, FileOptions.DeleteOnClose);
        try
        {
            // With no name, the file cannot outlive a process that is killed.
            File.Delete(file.Name);
            var buffer = new byte[BufferSize];
            for (int count; (count = input.Read(buffer, 0, buffer.Length)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                file.Write(buffer, 0, count);
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
