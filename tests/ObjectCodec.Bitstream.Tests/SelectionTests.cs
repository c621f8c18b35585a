using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class SelectionTests
{
    [Test]
    public void Only_the_chosen_objects_and_layers_are_given([Values] Input input)
    {
        var packets = Packets(1);
        var selection = Selection.All.WithObjects(0, "rider").WithLayers(spatial: 1, temporal: 1)
            .WithObjectLayers(2, temporal: 3, quality: 0);
        var expected = packets.Select(packet => packet with
        {
            Objects = [.. packet.Objects.Where(item => item.Header.Id is 0 or 2)
                .Select(item => Cut(item, item.Header.Id == 0 ? new(1, 1, 2) : new(1, 3, 0)))],
        });
        Describe(Read(Write(packets, metadata: Names), new() { Selection = selection }, input)).Should().Be(Describe(expected));

        static ObjectChunks Cut(ObjectChunks item, Layer top) =>
            new(item.Header, top, item.Chunks.Where(pair => top.Covers(pair.Key.Layer)).ToDictionary());
    }

    [Test]
    public void The_output_follows_the_highest_ceiling_of_the_chosen_objects()
    {
        byte[] stream = Write(Packets(1));
        var mixed = Selection.All.WithObjectLayers(0, temporal: 1).WithObjectLayers(2, temporal: 3);
        Open(stream, mixed).OutputTop.Should().Be(new Layer(2, 4, 2));
        Open(stream, mixed.WithLayers(0, 0, 0)).OutputTop.Should().Be(new Layer(0, 3, 0));
        Open(stream, mixed.WithObjects(0, 2)).OutputTop.Should().Be(new Layer(2, 3, 2));
        Open(stream, mixed.WithObjects(0)).OutputTop.Should().Be(new Layer(2, 1, 2));
    }

    [Test]
    public void Payloads_that_are_left_out_are_never_read()
    {
        byte[] stream = Write(Packets(1));
        using var input = new ProbeStream(stream, seekable: true);
        var reader = ContainerReader.Open(
            input, new() { Selection = Selection.All.WithObjects(7, 2).WithLayers(temporal: 2), ShapesOnly = true });
        while (reader.Read() is not null)
        {
        }

        foreach (var item in Read(stream).SelectMany(packet => packet.Objects))
        {
            foreach (var (id, chunk) in item.Chunks)
            {
                bool wanted = item.Header.Id is 2 or 7 && id.Layer.Temporal <= 2 && id.Kind != ChunkKind.Texture;
                input.WasRead.AsSpan((int)chunk.Offset, chunk.Payload.Length).Contains(!wanted).Should().BeFalse();
            }
        }
    }

    [Test]
    public void A_frame_range_starts_at_its_segment_and_stops_at_its_packet(
        [Values] Input input, [Values(1, 4, 16)] int packetSize)
    {
        var packets = Packets(2, packetSize);
        Describe(Read(Write(packets), new() { Selection = Selection.All.WithFrames(26, 35) }, input))
            .Should().Be(Describe(packets.Where(packet => packet.FirstPicture is >= 16 and < 35)));
    }

    [Test]
    public void Seeking_passes_over_segments_but_not_their_metadata()
    {
        byte[] stream = WriteWithParts(Packets(3));
        var passed = Info(stream).Segments[1];
        using var input = new ProbeStream(stream, seekable: true);
        var reader = ContainerReader.Open(input, new() { Selection = Selection.All.WithFrames(32) });
        reader.Read()!.FirstPicture.Should().Be(32);
        reader.Metadata.LabelColors.Should().Contain(7, 0x123456);
        input.WasRead.AsSpan((int)passed.Offset, (int)passed.Bytes).Contains(true).Should().BeFalse();
    }

    [Test]
    public void A_new_selection_waits_for_the_next_segment()
    {
        var reader = Open(Write(Packets(4, 8)), Selection.All.WithLayers(spatial: 0));
        reader.Read();
        reader.Selection = Selection.All.WithObjects(2);
        reader.Read()!.Objects.Should().HaveCount(2).And.OnlyContain(item => item.Top.Spatial == 0);
        reader.OutputTop.Spatial.Should().Be(0);
        reader.Read()!.Objects.Should().ContainSingle().Which.Top.Spatial.Should().Be(2);
        reader.OutputTop.Spatial.Should().Be(2);
    }

    [Test]
    public void Asking_for_what_is_not_there_lists_what_is([Values] Input input)
    {
        byte[] stream = Write(Packets(5), metadata: Names);
        Refused(Selection.All.WithObjects(1, 9), "*no object 9*0, 1 (horse), 2 (rider), 7.");
        Refused(Selection.All.WithObjectLayers(9, spatial: 0), "*no object 9*");
        Refused(Selection.All.WithObjects("dog"), "*no object named \"dog\"*1 (horse), 2 (rider)*");
        Refused(Selection.All.WithLayers(spatial: 3), "*no spatial layer 3*0, 1, 2.");
        Refused(Selection.All.WithFrames(48), "*no picture 48*48 pictures*");

        void Refused(Selection selection, string message) =>
            FluentActions.Invoking(() => Read(stream, new() { Selection = selection }, input))
            .Should().Throw<InvalidInputException>().WithMessage(message);
    }

    [Test]
    public void An_object_outside_the_frame_range_still_exists([Values] Input input)
    {
        byte[] stream = Write(Packets(5));
        Read(stream, new() { Selection = Selection.All.WithObjects(7).WithFrames(0, 5) }, input)
            .Should().ContainSingle().Which.Objects.Should().BeEmpty();
    }

    [Test]
    public void A_missing_object_is_refused_even_if_the_range_ends_early([Values(Input.Seekable, Input.Pipe)] Input input) =>
        FluentActions.Invoking(() =>
            Read(Write(Packets(5)), new() { Selection = Selection.All.WithObjects(9).WithFrames(0, 5) }, input))
            .Should().Throw<InvalidInputException>();

    [Test]
    public void A_name_stands_for_every_object_that_has_it()
    {
        var people = new SceneMetadata { ObjectNames = new Dictionary<int, string> { [0] = "person", [2] = "person" } };
        Open(Write(Packets(6), metadata: people), Selection.All.WithObjects(ObjectKey.Parse("person"))).Read()!
            .Objects.Select(item => item.Header.Id).Should().Equal(0, 2);
    }

    [Test]
    public void Names_that_are_stored_late_select_from_the_start()
    {
        byte[] stream = WithLateNames();

        Describe(Read(stream, new() { Selection = Selection.All.WithObjects("field", "rider") }))
            .Should().Be(Describe(Read(stream, new() { Selection = Selection.All.WithObjects(0, 2, 7) })));
        Extract(stream, Selection.All.WithObjectLayers("field", spatial: 0))
            .Should().Equal(Extract(stream, Selection.All.WithObjectLayers(0, spatial: 0)));
    }

    [Test]
    public void A_late_name_that_cannot_be_reached_is_refused_with_the_reason()
    {
        byte[] stream = WithLateNames(), damaged = [.. stream];
        damaged[stream.AsSpan().IndexOf("field"u8)] ^= 1;
        Refused(stream, Input.Pipe, "*cannot seek*by id*");
        Refused(stream, Input.Pushed, "*cannot seek*by id*");
        Refused(damaged, Input.Seekable, "*damaged*");

        static void Refused(byte[] bytes, Input input, string reason) =>
            FluentActions.Invoking(() => Read(bytes, new() { Selection = Selection.All.WithObjects("field") }, input))
            .Should().Throw<InvalidInputException>().WithMessage($"*no object named \"field\"{reason}");
    }

    private static byte[] WithLateNames() => Output(output =>
    {
        var writer = new ContainerWriter(output, Header, Names);
        Packets(7).ForEach(writer.Write);
        writer.AddMetadata(new SceneMetadata { ObjectNames = new Dictionary<int, string> { [0] = "field", [7] = "rider" } });
        writer.Finish();
    });
}
