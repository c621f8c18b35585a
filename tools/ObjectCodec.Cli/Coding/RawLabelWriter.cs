using System.Buffers.Binary;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>
/// Writes the frames of a stream of masks alone as the specification lays them out: 16-bit labels, low byte first.
/// </summary>
internal sealed class RawLabelWriter(string path, bool overwrite) : IDisposable
{
    private readonly OutputStream output = new(path, overwrite);

    public static bool Suits(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YUV" or ".RAW";

    public void Write(LabelMap labels)
    {
        var bytes = new byte[sizeof(ushort) * labels.Width];
        for (int y = 0; y < labels.Height; y++)
        {
            var row = labels.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(sizeof(ushort) * x), row[x]);
            }

            output.Write(bytes);
        }
    }

    public void Commit() => output.Commit();

    public void Dispose() => output.Dispose();
}
