using System.Buffers.Binary;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>
/// Writes the frames of a stream of masks alone as the specification lays them out: 16-bit labels, low byte first.
/// </summary>
internal sealed class RawLabelWriter : IOutput
{
    private readonly OutputStream output;

    public RawLabelWriter(string path, bool overwrite)
    {
        NumberedOutput.RefusePattern(path);
        output = new OutputStream(path, overwrite);
    }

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

    public void Finish(Publication publication) => ((IOutput)output).Finish(publication);

    public void Dispose() => output.Dispose();
}
