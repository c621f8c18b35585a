using System.Buffers;
using System.IO.Pipelines;
using ObjectCodec.Media;

namespace ObjectCodec.Fuzz;

internal sealed class Y4mTarget : IFuzzTarget
{
    public IEnumerable<byte[]> Seeds() =>
    [
        Video("W2 H2", 6),
        Video("W3 H3 F30000:1001 It A10:11 C420mpeg2 XCOLORRANGE=FULL", 17),
        Video("C422p10 H1 W2 Ib XCICP=9/16/9 XLOC=2", 8),
        Video("W2 H1 C444alpha A0:0 Im XCOLORRANGE=LIMITED", 8),
        Video("W1 H2 Cmono12 I?", 4),
        Video("W2 H2 XYSCSS=420PALDV", 6),
    ];

    public void Read(byte[] input)
    {
        // A file's pictures are counted ahead and a pipe's are not. The conversion to RGB uses the colour tags.
        var options = new VideoReaderOptions { Layout = (input.Length & 2) == 0 ? null : PixelLayout.Rgb, OnWarning = _ => { } };
        var stream =
            (input.Length & 1) == 0 ? new MemoryStream(input) : PipeReader.Create(new ReadOnlySequence<byte>(input)).AsStream();
        using var reader = VideoReader.Open(stream, "input", options);
        if (reader.Format.Width * reader.Format.Height <= IFuzzTarget.MaxPixels)
        {
            var picture = new Picture(reader.Format);
            while (reader.Read(picture))
            {
                reader.Skip(1);
            }
        }
    }

    private static byte[] Video(string tags, int frameBytes)
    {
        string samples = new('\x01', frameBytes);
        return System.Text.Encoding.ASCII.GetBytes($"YUV4MPEG2 {tags}\nFRAME\n{samples}FRAME Ip\n{samples}FRAME\n{samples}");
    }
}
