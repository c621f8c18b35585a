using System.Net;
using System.Runtime.InteropServices;

namespace ObjectCodec.Viewer.Tests;

public class FrameTests
{
    [Test]
    public async Task Playing_uses_one_decoder_across_segments()
    {
        using var viewer = new RunningViewer(Clip.Bytes);
        foreach (int number in Enumerable.Range(0, Clip.Count).Append(Clip.Count - 1))
        {
            var frame = await Get(viewer, $"picture={number}");
            frame.Pixels.Should().Equal(Clip.Decode(Selection.All, number));
            frame.Labels.Should().Equal(
                Enumerable.Range(0, 96 * 64).Select(at => (ushort)Clip.LabelAt(number, at % 96, at / 96)));
        }

        viewer.Server.Playhead.Seeks.Should().Be(1);
    }

    [Test]
    public async Task Jumps_and_new_selections_give_what_the_decoder_gives()
    {
        using var viewer = new RunningViewer(Clip.Bytes);
        (string Query, Selection Selection, int Number)[] requests =
        [
            ("picture=13", Selection.All, 13),
            ("picture=2", Selection.All, 2),
            ("picture=7", Selection.All, 7),
            ("picture=7&objects=1", Selection.All.WithObjects(1), 7),
            ("picture=7&hidden=1", Selection.All.WithObjects(0, 7), 7),
            ("picture=7&hidden=1&quality=0", Selection.All.WithObjects(0, 7).WithLayers(quality: 0), 7),
            ("picture=19&spatial=0&temporal=0", Selection.All.WithLayers(spatial: 0, temporal: 0), 16),
            ("picture=5&objects=", Selection.All.WithObjects(), 5),
        ];
        foreach (var (query, selection, number) in requests)
        {
            (await Get(viewer, query)).Pixels.Should().Equal(Clip.Decode(selection, number), query);
        }
    }

    [Test]
    public async Task An_extracted_stream_plays_at_its_own_size_and_rate()
    {
        var selection = Selection.All.WithLayers(spatial: 0, temporal: 1);
        using var viewer = new RunningViewer(Clip.Extract(selection));
        (await Get(viewer, "picture=11")).Pixels.Should().Equal(Clip.Decode(selection, 10));
    }

    [Test]
    public async Task Motion_is_sent_when_asked_for()
    {
        using var viewer = new RunningViewer(Clip.Bytes);
        (await Get(viewer, "picture=4")).Lines.Should().BeEmpty();
        var lines = (await Get(viewer, "picture=4&motion=1")).Lines;
        lines.Should().Contain(line => line[1] == 0 && line[2] == 96 && line[4] == 96, "blocks are closed on the right");
        lines.Should().Contain(
            line => line[0] == 1 && line[1] == 1 && Math.Abs(line[2] - line[4] - 4) < 1, "the disc moved by 4");
    }

    [Test]
    public async Task Ten_bit_video_with_alpha_becomes_straight_rgba()
    {
        // Pure red in limited-range BT.601, half transparent.
        int[] samples = [326, 361, 960, 512];
        var format = new VideoFormat(96, 64) { BitDepth = 10, HasAlpha = true, Color = new ColorDescription { Matrix = 6 } };
        using var viewer = new RunningViewer(Clip.Encode(format, 1, (_, plane, _, _) => samples[plane]));
        (await Get(viewer, "picture=0")).Pixels[..4].Should()
            .Equal(new[] { 255, 0, 0, 128 }, (sample, expected) => Math.Abs(sample - expected) <= 3);
    }

    [Test]
    public async Task Masks_alone_are_opaque_where_an_object_is()
    {
        using var viewer = new RunningViewer(Clip.Encode(Clip.Format with { Layout = PixelLayout.None }, 1));
        var frame = await Get(viewer, "objects=7");
        frame.Labels.Count(label => label == 7).Should().Be(16 * 16);
        frame.Pixels.Chunk(4).Select(pixel => (int)pixel[3]).Should().Equal(frame.Labels.Select(label => label == 7 ? 255 : 0));
    }

    [Test]
    public async Task Damage_is_told_in_words_and_spares_other_segments()
    {
        using var viewer = new RunningViewer(Clip.Damaged());
        foreach (string path in new[] { "frame?picture=19", "size", "selection.ovc" })
        {
            using var response = await viewer.Client.GetAsync(path);
            response.StatusCode.Should().Be(HttpStatusCode.UnprocessableContent);
            (await response.Content.ReadAsStringAsync()).Should().Contain("[chunk-crc]");
        }

        (await Get(viewer, "picture=3")).Pixels.Should().Equal(Clip.Decode(Selection.All, 3));
    }

    private static async Task<(float[][] Lines, byte[] Pixels, ushort[] Labels)> Get(RunningViewer viewer, string query)
    {
        byte[] bytes = await viewer.Client.GetByteArrayAsync($"frame?{query}");
        int[] head = MemoryMarshal.Cast<byte, int>(bytes.AsSpan(..16)).ToArray();
        int lines = 16 + (4 * head[2]), pixels = lines + (24 * head[3]), labels = pixels + (4 * head[0] * head[1]);
        return ([.. MemoryMarshal.Cast<byte, float>(bytes.AsSpan(lines..pixels)).ToArray().Chunk(6)],
            bytes[pixels..labels], MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan(labels..)).ToArray());
    }
}
