using ObjectCodec.Media;

namespace ObjectCodec.Cli.Tests;

/// <summary>Options compare and print by content. The tests are here since this project sees every library.</summary>
public sealed class EqualityTests
{
    private static IEnumerable<TestCaseData> Makers => new (string Name, Func<int, object> Make)[]
    {
        ("ObjectQps", id => new EncoderOptions { ObjectQps = One(id, 20) }),
        ("ObjectMotion", id => new EncoderOptions { ObjectMotion = One(1, (MotionMode)id) }),
        ("ObjectTexture", id => new EncoderOptions { ObjectTexture = One(id, TextureMode.MeshDct) }),
        ("ObjectNames", id => new EncoderOptions { Metadata = new() { ObjectNames = One(id, "horse") } }),
        ("LabelColors", id => new SceneMetadata { LabelColors = One(1, id) }),
        ("Tags", id => new SceneMetadata { Tags = One("take", $"{id}") }),
        ("IgnoredLabels", id => new MaskReaderOptions { IgnoredLabels = [255, id] }),
        ("Objects", id => new DecoderOptions { Selection = Selection.All.WithObjects(id, "rider") }),
        ("Layers", id => Selection.All.WithLayers(quality: id)),
        ("ObjectLayers", id => Selection.All.WithObjectLayers("rider", temporal: id)),
        ("Frames", id => Selection.All.WithFrames(id)),
    }.Select(item => new TestCaseData(item.Make).SetArgDisplayNames(item.Name));

    [TestCaseSource(nameof(Makers))]
    public void Content_decides_equality_and_shows_in_the_text(Func<int, object> make)
    {
        make(1).Should().Be(make(1)).And.NotBe(make(2));
        make(1).GetHashCode().Should().Be(make(1).GetHashCode());
        make(1).ToString().Should().NotBe(make(2).ToString()).And.NotContain("`");
    }

    [Test]
    public void Order_does_not_count_and_an_empty_collection_is_the_default()
    {
        (Selection.All.WithObjects(1, 2) == Selection.All.WithObjects(2, 1, 2)).Should().BeTrue();
        Selection.All.WithObjects(Array.Empty<int>()).Should().NotBe(Selection.All);
        new EncoderOptions { ObjectQps = new Dictionary<int, int>() }.Should().Be(new EncoderOptions());
        new MaskReaderOptions { IgnoredLabels = [] }.Should().Be(new MaskReaderOptions());
    }

    [Test]
    public void A_selection_describes_itself()
    {
        Selection.All.ToString().Should().Be("all objects");
        Selection.All.WithObjects(1, "rider").WithLayers(1, quality: 0).WithObjectLayers(1, temporal: 2).WithFrames(10, 30)
            .ToString().Should().Be("objects 1, rider; spatial 0-1, quality 0; object 1: temporal 0-2; frames 10:30");
    }

    private static Dictionary<TKey, TValue> One<TKey, TValue>(TKey key, TValue value)
        where TKey : notnull => new() { [key] = value };
}
