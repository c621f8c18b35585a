using ObjectCodec.Bitstream;

namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>An object of four pixels with empty chunks takes a few bytes of a stream, and far more of a decoder.</summary>
public class TinyObjectTests
{
    private static readonly VideoFormat Tiny = new(2, 2) { Layout = PixelLayout.Gray };

    [Test]
    public void The_contexts_of_many_layers_are_refused_before_they_take_their_memory()
    {
        byte[] stream = Write(new StreamHeader(Tiny, 4, 6, 4), objects: 4096, pictures: 32);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Decoding(stream, DecoderLimits.Default).Should().Throw<UnsupportedException>().WithMessage("*contexts*(MaxMemoryBytes)*");

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(100 << 20, "the contexts would take 5 GB");
    }

    [Test]
    public void Contexts_are_counted_only_for_the_layers_that_are_decoded_and_until_their_segment_ends()
    {
        byte[] stream = Write(new StreamHeader(Tiny, 4, 6, 4), objects: 4, pictures: 32, segments: 3);

        Decoding(stream, new() { MaxMemoryBytes = 6 << 20 }).Should().NotThrow();
        Decoding(stream, new() { MaxMemoryBytes = 4 << 20 }).Should().Throw<UnsupportedException>();
        Decoding(stream, new() { MaxMemoryBytes = 1 << 20 }, Selection.All.WithLayers(quality: 0, temporal: 1))
            .Should().NotThrow();
    }

    [Test]
    public void Their_pictures_count_for_more_memory_and_time_than_their_pixels()
    {
        byte[] stream = Write(new StreamHeader(Tiny, 1, 1, 1), objects: 100, pictures: 16, segments: 4);

        Decoding(stream, new() { MaxMemoryBytes = 4 << 20 }).Should().Throw<UnsupportedException>().WithMessage("*Memory*");
        Decoding(stream, new() { MaxPixelsPerByte = 20_000 }).Should().Throw<UnsupportedException>().WithMessage("*PerByte*");
        Decoding(stream, new() { MaxMemoryBytes = 16 << 20, MaxPixelsPerByte = 2_000_000 }).Should().NotThrow();
    }

    [Test]
    public void Thousands_of_them_in_a_few_kilobytes_are_refused_before_any_is_decoded([Values] bool absent)
    {
        var header = new StreamHeader(Tiny, 1, 1, 1) { Tools = absent ? CodingTools.Shape : CodingTools.None };
        byte[] stream = Write(header, objects: 4096, pictures: 256);
        int parsed = 0;
        var options = new DecoderOptions { OnSyntaxElement = element => parsed += element.ObjectId is null ? 0 : 1 };

        FluentActions.Invoking(() => KeptFrame.Decode(stream, options))
            .Should().Throw<UnsupportedException>().WithMessage("*(MaxPixelsPerByte)*");

        parsed.Should().Be(0);
    }

    [Test]
    public void The_cheapest_that_the_encoder_writes_are_admitted([Values] bool vanish)
    {
        var format = new VideoFormat(8, 8) { Layout = PixelLayout.None };
        byte[] stream = TestClip.Draw(format, 1024, 0, (frame, x, y) => vanish && frame > 0 ? 0 : (8 * y) + x)
            .Encode(new EncoderOptions { KeyInterval = 1024, TemporalLayers = 1 });

        Decoding(stream, DecoderLimits.Default).Should().NotThrow();
    }

    [Test]
    public void A_picture_that_is_held_counts_in_every_frame_that_paints_it()
    {
        var header = new StreamHeader(new VideoFormat(16, 16) { Layout = PixelLayout.None }, 1, 5, 1) { RaisedLevel = 3 };
        ObjectChunks Object(int id, int side) =>
            new(new ObjectHeader(id, side, side, CodingTools.None), header.CodedTop, new Dictionary<ChunkId, Chunk>());
        using var stream = new MemoryStream();
        var writer = new ContainerWriter(stream, header, SceneMetadata.Empty);
        writer.Write(new Packet(0, 0, 64, [Object(0, 2048), Object(1, 2)]));
        writer.Finish();
        var (limits, slow) = (new DecoderLimits { MaxPixelsPerByte = 1 << 20 }, Selection.All.WithObjectLayers(0, temporal: 0));

        Decoding(stream.ToArray(), limits, slow.WithObjects(0)).Should().NotThrow();
        Decoding(stream.ToArray(), limits, slow).Should().Throw<UnsupportedException>().WithMessage("*PerByte*");
    }

    private static Action Decoding(byte[] stream, DecoderLimits limits, Selection? selection = null) => () =>
        KeptFrame.Decode(stream, new DecoderOptions { Limits = limits, Selection = selection ?? Selection.All, Threads = 1 });

    private static byte[] Write(StreamHeader header, int objects, int pictures, int segments = 1)
    {
        ObjectChunks Empty(int id) => new(
            new ObjectHeader(id, Tiny.Width, Tiny.Height, header.Tools) { GroupSizeLog2 = header.TemporalLayers - 1 },
            header.CodedTop,
            new Dictionary<ChunkId, Chunk>());
        using var stream = new MemoryStream();
        var writer = new ContainerWriter(stream, header, SceneMetadata.Empty);
        for (int segment = 0; segment < segments; segment++)
        {
            writer.Write(new Packet(segment * pictures, 0, pictures, [.. Enumerable.Range(0, objects).Select(Empty)]));
        }

        writer.Finish();
        return stream.ToArray();
    }
}
