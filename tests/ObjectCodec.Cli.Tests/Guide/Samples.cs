using ObjectCodec.Media;

namespace ObjectCodec.Cli.Tests;

/// <summary>The code of docs/sdk.md: the body of each method is one of its blocks. They use the current folder.</summary>
internal static class Samples
{
    public static void Encode()
    {
        using var video = VideoReader.Open("frames", new VideoReaderOptions { Lossy = true });
        using var masks = MaskReader.Open("masks");
        masks.CheckMatches(video);
        using var output = File.Create("scene.ovc");
        using var encoder = new VideoEncoder(output, video.Format, new EncoderOptions { Qp = 24, Metadata = masks.Metadata });
        var (picture, labels) = (new Picture(video.Format), new LabelMap(masks.Width, masks.Height));
        while (video.Read(picture) && masks.Read(labels))
        {
            encoder.Write(picture, labels);
        }

        encoder.Finish();
    }

    public static void DecodeOneObject()
    {
        using var input = File.OpenRead("scene.ovc");
        using var decoder = new VideoDecoder(input, new DecoderOptions { Selection = Selection.All.WithObjects(1) });
        using var video = VideoWriter.Create("object/%05d.png", decoder.Format with { HasAlpha = true });
        foreach (var frame in decoder.ReadFrames())
        {
            video.Write(frame);
        }

        video.Commit();
    }

    public static void ExtractBaseLayer()
    {
        var small = Selection.All.WithLayers(spatial: 0, temporal: 2, quality: 0);
        using var input = File.OpenRead("scene.ovc");
        using var baseLayer = File.Create("base.ovc");
        StreamEditor.Extract(input, baseLayer, small);

        input.Position = 0;
        using var rest = File.Create("rest.ovc");
        StreamEditor.Extract(input, rest, small, new ExtractOptions { Enhancement = true });
    }

    public static void Send(Stream connection, VideoFormat format, IEnumerable<Picture> camera)
    {
        using var encoder = new VideoEncoder(connection, format, new EncoderOptions { LowDelay = true, KeyInterval = 4 });
        foreach (var picture in camera)
        {
            encoder.Write(picture);
        }

        encoder.Finish();
    }

    public static void Receive(IEnumerable<byte[]> received, Func<bool> isBehind, Action<DecodedFrame> show)
    {
        using var decoder = new LiveDecoder();
        foreach (byte[] bytes in received)
        {
            decoder.Push(bytes);
            while (decoder.TryReadFrame(out var frame))
            {
                show(frame);
                decoder.Selection = isBehind() ? Selection.All.WithLayers(spatial: 0) : Selection.All;
            }
        }
    }

    public static async Task CountPixelsAsync(Stream requestBody, List<int> areas, CancellationToken aborted)
    {
        using var decoder = new LiveDecoder(new DecoderOptions { MasksOnly = true });
        await foreach (var frame in decoder.ReadFramesAsync(requestBody, aborted))
        {
            areas.Add(frame.Labels.Ids.Count((ushort)1));
        }
    }

    public static async Task RecordAsync(
        IAsyncEnumerable<byte[]> camera, int width, int height, Stream responseBody, CancellationToken aborted)
    {
        var picture = new Picture(new VideoFormat(width, height) { Layout = PixelLayout.Gray });
        using var encoder = new VideoEncoder(responseBody, picture.Format);
        await foreach (byte[] bytes in camera)
        {
            picture.CopyFrom(0, bytes);
            await encoder.WriteAsync(picture, cancellationToken: aborted);
        }

        await encoder.FinishAsync(aborted);
    }

    public static async Task ServeAsync(int[] ids, long bitsPerSecond, Stream responseBody, CancellationToken aborted)
    {
        await using var input = File.OpenRead("scene.ovc");
        var options = new ExtractOptions { Bitrate = bitsPerSecond };
        await StreamEditor.ExtractAsync(input, responseBody, Selection.All.WithObjects(ids), options, aborted);
    }

    public static void Edit()
    {
        using Stream baseLayer = File.OpenRead("base.ovc"), rest = File.OpenRead("rest.ovc"), whole = File.Create("whole.ovc");
        StreamEditor.Merge([baseLayer, rest], whole);

        using Stream first = File.OpenRead("scene.ovc"), second = File.OpenRead("scene.ovc"), twice = File.Create("twice.ovc");
        StreamEditor.Concat([first, second], twice);

        first.Position = second.Position = 0;
        using Stream cutOut = new MemoryStream(), twins = File.Create("twins.ovc");
        StreamEditor.Extract(second, cutOut, Selection.All.WithObjects(1));
        cutOut.Position = 0;
        StreamEditor.Compose([new ComposeInput(first), new ComposeInput(cutOut) { X = 32, Y = 16 }], twins);
    }
}
