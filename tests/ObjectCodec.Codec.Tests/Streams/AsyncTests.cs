namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>On streams that refuse synchronous calls, the asynchronous methods give what their twins give.</summary>
public class AsyncTests
{
    private static readonly TestClip Clip = TestClip.Moving(new VideoFormat(40, 32), 12);

    private static readonly EncoderOptions Options = new() { KeyInterval = 4 };

    private static readonly Lazy<byte[]> Coded = new(() => Clip.Encode(Options));

    [Test]
    public async Task Encoding_gives_the_same_bytes_and_keeps_late_metadata([Values] bool lowDelay)
    {
        var late = new SceneMetadata { ObjectNames = new Dictionary<int, string> { [300] = "bar" } };
        using MemoryStream expected = new();
        using AsyncOnlyStream output = new();
        using VideoEncoder twin = new(expected, Clip.Format, Options with { LowDelay = lowDelay });
        using VideoEncoder encoder = new(output, Clip.Format, Options with { LowDelay = lowDelay });

        for (int frame = 0; frame < Clip.Pictures.Length; frame++)
        {
            twin.Write(Clip.Pictures[frame], Clip.Labels![frame]);
            await encoder.WriteAsync(Clip.Pictures[frame], Clip.Labels[frame]);
            output.Sent.Should().StartWith(expected.ToArray());
            twin.AddMetadata(frame == 5 ? late : SceneMetadata.Empty);
            encoder.AddMetadata(frame == 5 ? late : SceneMetadata.Empty);
        }

        (await encoder.FinishAsync()).Should().Be(twin.Finish());
        output.Sent.Should().Equal(expected.ToArray());
        (await StreamInfo.VerifyChecksumsAsync(new AsyncOnlyStream(output.Sent))).Metadata.Should().Be(late);
    }

    [Test]
    public async Task Masks_and_objects_can_be_written([Values] bool asObjects)
    {
        using var output = new AsyncOnlyStream();
        using var encoder = new VideoEncoder(output, Clip.Format with { Layout = PixelLayout.None });

        await (asObjects ? encoder.WriteAsync([new ObjectPicture(9, null)]) : encoder.WriteAsync(Clip.Labels![0]));
        await encoder.FinishAsync();

        KeptFrame.Decode(output.Sent).Single().ObjectIds.Should().Equal(asObjects ? [9] : [0, 1]);
    }

    [Test]
    public async Task An_encoder_whose_output_was_cancelled_cannot_finish_a_stream()
    {
        using var source = new CancellationTokenSource();
        using var encoder = new VideoEncoder(new AsyncOnlyStream { Stalls = true }, Clip.Format);

        var writing = encoder.WriteAsync(Clip.Pictures[0], null, source.Token).AsTask();
        await source.CancelAsync();

        await FluentActions.Awaiting(() => writing).Should().ThrowAsync<OperationCanceledException>();
        encoder.Invoking(stopped => stopped.Finish()).Should().Throw<ObjectDisposedException>();
    }

    [Test]
    public async Task Edits_give_the_same_bytes()
    {
        var small = Selection.All.WithLayers(quality: 0);
        byte[] baseLayer = await SentAsync(output => StreamEditor.ExtractAsync(Input(), output, small));
        byte[] rest = await SentAsync(output => StreamEditor.ExtractAsync(Input(), output, small, new() { Enhancement = true }));

        baseLayer.Should().Equal(Written(output => StreamEditor.Extract(Seekable(), output, small)));
        (await SentAsync(output => StreamEditor.MergeAsync([Input(baseLayer), Input(rest)], output))).Should().Equal(Coded.Value);
        (await SentAsync(output => StreamEditor.ConcatAsync([Input(), Input()], output)))
            .Should().Equal(Written(output => StreamEditor.Concat([Seekable(), Seekable()], output)));
        (await SentAsync(output => StreamEditor.ComposeAsync([new(Input()), new(Input())], output)))
            .Should().Equal(Written(output => StreamEditor.Compose([new(Seekable()), new(Seekable())], output)));
        (await StreamInfo.ReadAsync(Input(rest))).IsEnhancement.Should().BeTrue();
    }

    [Test]
    public async Task An_edit_that_waits_for_input_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var edit =
            StreamEditor.ExtractAsync(new AsyncOnlyStream { Stalls = true }, Stream.Null, Selection.All, null, source.Token);

        await source.CancelAsync();

        await FluentActions.Awaiting(() => edit).Should().ThrowAsync<OperationCanceledException>();
    }

    [Test]
    public async Task Decoding_stops_reading_at_the_end_of_the_selected_frames([Values(3, 12)] int end)
    {
        var selection = Selection.All.WithFrames(1, end);
        using var input = Input();
        using var decoder = new LiveDecoder(new DecoderOptions { Selection = selection });

        var frames = await decoder.ReadFramesAsync(input).Select(frame => new KeptFrame(frame)).ToListAsync();

        frames.Should().Equal(KeptFrame.Decode(Coded.Value, selection));
        (input.BytesRead < Coded.Value.Length / 2).Should().Be(end < Options.KeyInterval);
    }

    private static AsyncOnlyStream Input(byte[]? bytes = null) => new(bytes ?? Coded.Value);

    private static MemoryStream Seekable() => new(Coded.Value);

    private static async Task<byte[]> SentAsync(Func<Stream, Task> write)
    {
        using var output = new AsyncOnlyStream();
        await write(output);
        return output.Sent;
    }

    private static byte[] Written(Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        return output.ToArray();
    }
}
