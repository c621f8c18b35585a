using Microsoft.Win32.SafeHandles;

namespace ObjectCodec.Media;

/// <summary>
/// A file that appears whole or not at all: it is written under a temporary name and renamed by <see cref="Commit"/>.
/// Disposing it before that leaves the disk as it was. Pipes and devices are written directly.
/// </summary>
public sealed class OutputStream : Stream, IOutput
{
    private readonly Stream stream;
    private readonly string name;
    private readonly string target;
    private readonly string? temporary;
    private readonly bool overwrite;
    private long written;

    /// <summary>Starts a file. Missing folders are created on <see cref="Commit"/>.</summary>
    /// <param name="path">The final name, or "-" for standard output.</param>
    /// <param name="overwrite">Whether an existing file may be replaced.</param>
    /// <exception cref="IOException">The file exists or cannot be written.</exception>
    public OutputStream(string path, bool overwrite = false)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        (name, target, this.overwrite) = (path, path, overwrite);
        if (path is "-" or "/dev/stdout")
        {
            (name, stream) = ("standard output", OpenStandardOutput());
            return;
        }

        Staging.CheckNamesFile(path);
        target = Path.GetFullPath(path);
        if (!IsDevice(target) && new FileInfo(target).LinkTarget is not null)
        {
            target = File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        }

        if (OpenPipeOrDevice(target) is { } direct)
        {
            stream = direct;
            return;
        }

        Staging.CheckReplaceable(path, overwrite);
        temporary = Staging.Reserve(Path.GetDirectoryName(target)!);
        try
        {
            Stream? created = null;
            Staging.Change(name, () => created = OpenUnbuffered(temporary, FileMode.CreateNew));
            stream = created!;
        }
        catch (IOException)
        {
            Staging.Release(temporary);
            throw;
        }
    }

    /// <inheritdoc/>
    public override bool CanRead => false;

    /// <inheritdoc/>
    public override bool CanSeek => false;

    /// <inheritdoc/>
    public override bool CanWrite => true;

    /// <summary>The number of bytes written so far.</summary>
    public override long Length => written;

    /// <inheritdoc/>
    public override long Position { get => written; set => throw new NotSupportedException(); }

    /// <summary>Closes the file and gives it its final name.</summary>
    public void Commit() => Publication.Commit(this);

    void IOutput.Finish(Publication publication)
    {
        stream.Dispose();
        if (temporary is not null)
        {
            publication.Add(name, temporary, target, overwrite);
        }
    }

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            stream.Write(buffer);
            written += buffer.Length;
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            throw Staging.WriteFailure(name, error);
        }
    }

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <inheritdoc/>
    public override void Flush() => stream.Flush();

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override void SetLength(long value) => throw new NotSupportedException();

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            stream.Dispose();
            if (temporary is not null)
            {
                Staging.Release(temporary);
            }
        }

        base.Dispose(disposing);
    }

    private static FileStream OpenUnbuffered(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd";

    /// <summary>Renaming over a named pipe or a device would destroy it. Both show a length of 0.</summary>
    private static FileStream? OpenPipeOrDevice(string path)
    {
        if (!File.Exists(path) || !(IsDevice(path) || new FileInfo(path).Length == 0))
        {
            return null;
        }

        var file = OpenUnbuffered(path, FileMode.Open);
        if (IsDevice(path) || !file.CanSeek)
        {
            return file;
        }

        file.Dispose();
        return null;
    }

    /// <summary>The console's own stream hides a closed pipe, so a decoder would run on after its player has quit.</summary>
    private static Stream OpenStandardOutput()
    {
        if (!OperatingSystem.IsWindows())
        {
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
