using System.IO.Hashing;
using System.Runtime.InteropServices;
using ObjectCodec.Bitstream;
using ObjectCodec.Conformance.Generator;
using static ObjectCodec.Bitstream.CodingTools;
using static ObjectCodec.Conformance.Generator.Shorthand;

namespace ObjectCodec.Conformance.Tests;

/// <summary>The decoder hands its pictures on between objects and segments. Nothing of an earlier one may show.</summary>
public class RecyclingTests
{
    private const int LastSegment = 19;
    private const int Rounds = 9;

    /// <summary>Objects with different tools and planes, so that a picture's parts change their use.</summary>
    private static readonly CodingTools[] Tools = [0, Shape | Alpha, Shape | GridMesh | MotionField, Shape | Lossless];

    private static readonly StreamHeader Layered =
        Header(Format(18, 14, alpha: true), Tools.Aggregate((all, more) => all | more), spatial: 2, temporal: 3, quality: 2);

    private static readonly byte[] Mixed =
        new RandomStream(Layered, Freedoms.Usual | Freedoms.Absence) { Segments = [[13], [3, 1, 2], [5]] }
            .WithObjects(0, 1, 2, 3).WithEach(item => item with { Tools = Tools[item.Id] }).Write(new Dice(nameof(Mixed)));

    [Test]
    public void Concealing_and_seeking_give_the_same_frames_with_one_thread_and_four([Values] bool behindChecksums)
    {
        var (good, dice, faults) = (Decode(Mixed, "", new() { Threads = 1 }), new Dice(nameof(RecyclingTests)), 0);
        var reader = ContainerReader.Open(new MemoryStream(Mixed));
        var chunks = Enumerable.Range(0, 4).SelectMany(_ => reader.Read()!.Objects).SelectMany(item => item.Chunks).ToList();
        for (int round = 0; round < Rounds; round++)
        {
            byte[] damaged = [.. Mixed];
            foreach (var kind in Enumerable.Repeat(Enum.GetValues<ChunkKind>(), 4).SelectMany(kinds => kinds))
            {
                var chunk = dice.Pick(chunks.FindAll(item => item.Key.Kind == kind)).Value;
                damaged[chunk.Offset + dice.Between(0, chunk.Payload.Length - 1)] ^= (byte)dice.Between(1, 255);
            }

            string selection = $"--frames {(round % 3 == 0 ? 0 : dice.Between(1, LastSegment))}:99";
            var options = new DecoderOptions { Conceal = true, IgnoreChecksums = behindChecksums, OnDamage = _ => faults++ };

            var alone = Decode(damaged, selection, options with { Threads = 1 });

            Decode(damaged, selection, options with { Threads = 4 }).Should().Equal(alone, "round {0}", round);
            alone.Should().EndWith(good[LastSegment..], "round {0} spares the last segment", round);
        }

        faults.Should().BeGreaterThan(Rounds / 2);
    }

    [Test]
    public void Seeking_gives_the_frames_that_playing_does([Values(1, 4)] int threads, [Values("", " --spatial 0")] string layers)
    {
        var played = Decode(Mixed, $"--frames 0:99{layers}", new() { Threads = 1 });
        for (int start = 1; start < played.Count - 2; start += 3)
        {
            Decode(Mixed, $"--frames {start}:{start + 3}{layers}", new() { Threads = threads })
                .Should().Equal(played[start..(start + 3)]);
        }
    }

    /// <summary>Each object is taken alone, because those in front would hide its faults.</summary>
    private static List<string> Decode(byte[] stream, string selection, DecoderOptions options) =>
    [
        .. ReferenceOutput.Frames(stream, selection, options)
            .Select(frame => $"{frame.Number}: {string.Join(' ', frame.ObjectIds.Select(frame.GetObject).Select(Describe))}"),
    ];

    private static string Describe(ObjectPicture alone)
    {
        var hash = new Crc32();
        hash.Append(alone.Mask.Span);
        for (int plane = 0; plane < alone.Picture!.Format.PlaneCount; plane++)
        {
            hash.Append(MemoryMarshal.AsBytes(alone.Picture.Plane(plane)));
        }

        return $"{alone.Id}={hash.GetCurrentHashAsUInt32():x8}";
    }
}
