using ObjectCodec.Bitstream;
using ObjectCodec.Conformance.Generator;
using ObjectCodec.Media;
using static ObjectCodec.Conformance.Generator.Shorthand;

namespace ObjectCodec.Conformance.Tests;

/// <summary>The short ways from a decoded frame to bytes, against the way through its picture.</summary>
public class PaintingTests
{
    private static IEnumerable<TestCaseData> Formats =>
        from layout in Enum.GetValues<PixelLayout>().Except([PixelLayout.None])
        from depth in (int[])[8, 10, 12]
        from alpha in (bool[])[false, true]
        select new TestCaseData(layout, depth, alpha);

    [TestCaseSource(nameof(Formats))]
    public void A_frame_copies_what_its_picture_holds_and_no_more(PixelLayout layout, int depth, bool alpha)
    {
        const byte Guard = 0xA5;
        foreach (var frame in Scenes(layout, depth, alpha, 1, 32, 67).SelectMany(frames => frames))
        {
            byte[] guard = [.. Enumerable.Repeat(Guard, 65)], buffer = new byte[frame.Format.RawBytes + (2 * guard.Length)];
            Array.Fill(buffer, Guard);

            frame.CopyTo(buffer.AsSpan(guard.Length));

            byte[] expected = [.. guard, .. ReferenceOutput.Planes(frame).SelectMany(plane => plane), .. guard];
            buffer.SequenceEqual(expected).Should().BeTrue("frame {0} of {1}", frame.Number, frame.Format);
        }
    }

    [TestCaseSource(nameof(Formats))]
    public void Writing_a_frame_equals_writing_its_picture(PixelLayout layout, int depth, bool alpha)
    {
        VideoWriterOptions[] choices = [new(), new() { BitDepth = 10 }, new() { DropAlpha = true }];
        foreach (var (index, frames) in Scenes(layout, depth, alpha, 15).Index())
        {
            var options = choices[index];
            Written(frames, options, (writer, frame) => writer.Write(frame))
                .SequenceEqual(Written(frames, options, (writer, frame) => writer.Write(frame.Picture)))
                .Should().BeTrue("scene {0}", index);
        }
    }

    private static byte[] Written(
        IEnumerable<DecodedFrame> frames, VideoWriterOptions options, Action<VideoWriter, DecodedFrame> write) => Edited(output =>
    {
        using var writer = VideoWriter.Create(output, frames.First().Format, options);
        foreach (var frame in frames)
        {
            write(writer, frame);
        }

        writer.Commit();
    });

    /// <summary>Objects that overlap and leave the scene: all, all at half size, and without the background.</summary>
    private static IEnumerable<IEnumerable<DecodedFrame>> Scenes(PixelLayout layout, int depth, bool alpha, params int[] widths)
    {
        var tools = CodingTools.Shape | (alpha ? CodingTools.Alpha : 0);
        return from width in widths
               let stream = Drawn(Header(Format(width, 1 + (width % 10), layout, depth, alpha), tools, 2), Freedoms.Moving, 2)
                   .WithObjects(0, 1, 2)
                   .WithEach(item => item with { X = item.Id / 2 * -2, Y = item.Id / 2 * 2, Tools = item.Id == 0 ? 0 : tools })
                   .Write(new Dice($"{layout} {depth} {width}"))
               from selection in (string[])["", "--spatial 0", "--objects 1,2"]
               select ReferenceOutput.Frames(stream, selection);
    }
}
