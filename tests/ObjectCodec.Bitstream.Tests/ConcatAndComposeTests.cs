using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class ConcatAndComposeTests
{
    [Test]
    public void Segments_written_apart_join_to_a_single_run([Values(1, 16)] int packetSize)
    {
        var packets = Packets(1, packetSize);
        var parts = packets.GroupBy(packet => packet.FirstPicture / 16).Select(segment => Write(
            segment.Select(packet => packet with { FirstPicture = packet.Position }),
            metadata: new() { ObjectNames = Names.ObjectNames.Where(pair => pair.Key == segment.Key).ToDictionary() }));
        Concat([.. parts]).Should().Equal(Write(packets, metadata: Names));
    }

    [Test]
    public void Colours_found_on_the_way_join_to_a_single_run()
    {
        var packets = Packets(2);
        Concat(Run(0, 1), Run(1, 2), Run(2, 3)).Should().Equal(Run(0, 3));

        byte[] Run(int from, int to) => Output(output =>
        {
            var writer = new ContainerWriter(output, Header, new SceneMetadata { LabelStorage = LabelStorage.Rgb });
            foreach (var packet in packets[from..to])
            {
                var colors = packet.Objects.ToDictionary(item => item.Header.Id, item => item.Header.Id * 999);
                writer.AddMetadata(new SceneMetadata { LabelColors = colors });
                writer.Write(packet with { FirstPicture = packet.FirstPicture - (16 * from) });
            }

            writer.Finish();
        });
    }

    [Test]
    public void Streams_of_different_formats_do_not_join() =>
        FluentActions.Invoking(() => Concat(Write([]), Write([], Header with { Format = new VideoFormat(64, 48) })))
            .Should().Throw<InvalidInputException>().WithMessage("*input 1 and input 2*size (352x288 and 64x48)*");

    [Test]
    public void A_mismatch_is_told_in_the_words_of_the_command_line()
    {
        var format = Header.Format;
        Refused(Header with { Format = format with { FrameRate = new(30000, 1001) } }, "frame rate (25 and 30000/1001)*--fps.");
        Refused(Header with { Format = format with { Layout = PixelLayout.Gray } }, "(yuv420 and gray)*--layout.");
        Refused(Header with { Format = format with { FieldOrder = FieldOrder.TopFirst } }, "(progressive and top-first).");
        Refused(Header with { Format = format with { Color = new() { Matrix = 1 } } }, "(unspecified and bt709)*--matrix.");
        Refused(Header with { TemporalLayers = 3 }, "temporal layers (5 and 3)*--temporal-layers*--keyint.");
        Refused(Header.WithKeptTop(new Layer(1, 4, 2)), "(2 and 1). Extract*--spatial.");
        Concat(Write([]), Write([], Header with { Format = format with { FrameRate = new(50, 2) } })).Should().Equal(Write([]));
        FluentActions.Invoking(() => Merge(Write([]), Write([], Header with { Tools = Header.Tools | CodingTools.DriftFree })))
            .Should().Throw<InvalidInputException>().WithMessage("*(shape and shape+drift-free). They are not pieces*");

        static void Refused(StreamHeader other, string message) =>
            FluentActions.Invoking(() => Concat(Write([]), Write([], other)))
            .Should().Throw<InvalidInputException>().WithMessage($"*{message}");
    }

    [Test]
    public void Joining_warns_of_a_name_that_is_dropped([Values] bool late)
    {
        var other = new SceneMetadata { ObjectNames = new Dictionary<int, string> { [1] = "horse", [2] = "cat", [7] = "dog" } };
        byte[] second = Output(output =>
        {
            var writer = new ContainerWriter(output, Header, late ? null : other);
            Packets(2).ForEach(writer.Write);
            writer.AddMetadata(other);
            writer.Finish();
        });
        List<string> warnings = [];

        byte[] joined = Output(output => StreamEditor.Concat(
            [Pipe(Write(Packets(1), metadata: Names)), Pipe(second)], output, new() { OnWarning = warnings.Add }));

        warnings.Should().ContainSingle().Which.Should().Match("Object 2 keeps*rider*input 1*cat*input 2*dropped.");
        Info(joined).Metadata.ObjectNames.Values.Should().BeEquivalentTo("horse", "rider", "dog");
    }

    [Test]
    public void Composing_moves_renames_and_stacks_objects()
    {
        var small = Header with { Format = new VideoFormat(64, 48), Tools = CodingTools.Shape | CodingTools.Lossless };
        var (back, front) = (Packets(3), Packets(4, segments: 2, header: small));
        IReadOnlyList<IReadOnlyDictionary<int, int>> ids = [];
        byte[] scene = Output(output => ids = StreamEditor.Compose(
            [new(Pipe(Write(back, metadata: Names))), new(Pipe(Write(front, small, Names))) { X = 10, Y = -2 }], output));

        ids[1].Should().Equal(new Dictionary<int, int> { [0] = 3, [1] = 4, [2] = 5, [7] = 6 });
        Info(scene).Metadata.ObjectNames.Should()
            .Equal(new Dictionary<int, string> { [1] = "horse", [2] = "rider", [4] = "horse", [5] = "rider" });
        var packets = Read(scene);
        packets[0].Objects.OrderBy(item => item.Header.Depth).Select(item => item.Header.Id).Should().Equal(2, 0, 1, 5, 3, 4);
        packets[2].Objects.Should().HaveSameCount(back[2].Objects);
        var moved = packets[0].Objects.Single(item => item.Header.Id == 5);
        var placed = front[0].Objects[2].Header with { Id = 5, X = 6, Y = -2, Depth = moved.Header.Depth };
        Describe(moved).Should().Be(Describe(front[0].Objects[2] with { Header = placed }));
    }

    [Test]
    public void Depth_can_put_a_later_input_behind()
    {
        byte[] one = Extract(Write(Packets(5)), Selection.All.WithObjects(0));
        byte[] scene =
            Output(output => StreamEditor.Compose(
                [new(Pipe(one)), new(Pipe(one)) { Depth = -1 }], output, new() { Width = 2000, Height = 1000 }));
        Read(scene)[0].Objects.OrderBy(item => item.Header.Depth).Select(item => item.Header.Id).Should().Equal(1, 0);
        Info(scene).Level.Should().Be(3);
    }

    [Test]
    public void A_composed_scene_of_extracted_layers_splits_and_merges()
    {
        byte[] low = Extract(Write(Packets(6)), Selection.All.WithLayers(1, 2, 1));
        byte[] scene = Output(output => StreamEditor.Compose([new(Pipe(low)), new(Pipe(Write(Packets(7))))], output));
        Read(scene)[0].Objects.Select(item => item.Top.Spatial).Should().Equal(1, 1, 1, 2, 2, 2);
        var selection = Selection.All.WithLayers(temporal: 1);
        Merge(Extract(scene, selection), Rest(scene, selection)).Should().Equal(scene);
    }

    [Test]
    public void Streams_that_cannot_share_a_scene_are_refused()
    {
        byte[] stream = Write(Packets(8));
        Refused(new(Pipe(Write(Packets(8, packetSize: 4)))), "*segments differ*0 to 15*0 to 3*--keyint*--low-delay*--frames*");
        Refused(new(Pipe(Write([], Header with { SpatialLayers = 2 }))), "*spatial layers (3 and 2)*--spatial-layers*");
        Refused(new(Pipe(Write([], Header with { Format = Header.Format with { Color = new() { Range = ColorRange.Full } } }))),
            "*range*");
        Refused(new(Pipe(stream)) { X = 3 }, "*even*");
        Refused(new(Pipe(stream)) { Y = int.MinValue }, "*32768*");
        Refused(new(Pipe(Rest(stream, Selection.All.WithObjects(1)))), "*enhancement*");

        void Refused(ComposeInput other, string message) =>
            FluentActions.Invoking(() => StreamEditor.Compose([new(Pipe(stream)), other], Stream.Null))
            .Should().Throw<InvalidInputException>().WithMessage(message);
    }
}
