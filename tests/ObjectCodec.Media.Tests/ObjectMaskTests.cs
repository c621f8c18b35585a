using System.Text;

namespace ObjectCodec.Media.Tests;

public class ObjectMaskTests : MediaTest
{
    // Three columns of two rows: the runs 1, 2, 3 cover the bottom of the first column and the top of the second.
    private const string Tracks = """
        {"videos": [{"id": 4, "width": 3, "height": 2, "length": 2}], "categories": [{"id": 1, "name": " zèbre "}],
         "annotations": [{"id": 7, "video_id": 4, "category_id": 1,
             "segmentations": [null, {"size": [2, 3], "counts": [1, 2, 3]}]}]}
        """;

    [Test]
    public void Objects_and_names_come_back(
        [Values(MaskFileKind.Folders, MaskFileKind.Coco, MaskFileKind.YouTubeVis)] MaskFileKind kind)
    {
        LabelMap[] maps = [Stripes(0, 0, 3), Stripes(0, 0, 0), Stripes(65535, 3, 0), Stripes(3, 0, 0)];
        var metadata = new SceneMetadata { ObjectNames = new Dictionary<int, string> { [3] = "red fox", [65535] = "été" } };
        string name = kind == MaskFileKind.Folders ? "out" : "out.json";
        SaveMasks(name, metadata, kind, maps);
        var reader = OpenMasks(name);
        reader.Metadata.ObjectNames.Should().Equal(metadata.ObjectNames);
        ReadAll(reader).SelectMany(map => map).Should().Equal(maps.SelectMany(map => map.Ids.ToArray()));
        Warnings.Should().BeEmpty();
    }

    [Test]
    public void A_name_cannot_leave_the_output_folder()
    {
        SaveMasks("out", new SceneMetadata { ObjectNames = new Dictionary<int, string> { [1] = "/../../x" } },
            MaskFileKind.Folders, Stripes(1));
        Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Should()
            .Equal(Path.Join(Folder, "out", "1-_______x", "00000.png"));
    }

    [Test]
    public void Folders_may_overlap_and_leave_out_pictures()
    {
        Save("cat/cat_1.png", Stripes(255, 255, 0));
        Save("cat/cat_2.png", Stripes(255, 0, 0));
        Save("dog/dog_1.png", Stripes(0, 1, 0), 1);
        var reader = OpenMasks("");
        reader.Metadata.ObjectNames.Should().Equal(new Dictionary<int, string> { [1] = "cat", [2] = "dog" });
        reader.ReadObjects()!.Select(item => (item.Id, item.Mask.Span.Count((byte)1))).Should().Equal((0, 24), (1, 48), (2, 24));
        ReadAll(reader).Single().Should().Equal(Stripes(1, 0, 0).Ids.ToArray());
    }

    [Test]
    public void Label_images_one_folder_too_deep_are_refused()
    {
        Save("clip/0.png", Stripes(0, 1, 2));
        this.Invoking(_ => ReadAll(OpenMasks(""))).Should().Throw<InvalidInputException>()
            .WithMessage("*0.png*more than two values*");
    }

    [Test]
    public void Runs_go_down_columns_in_any_Unicode_encoding([Values("utf-8", "utf-16", "utf-16BE")] string encoding)
    {
        File.WriteAllText(At("a.json"), Tracks, Encoding.GetEncoding(encoding));
        var reader = OpenMasks("a.json");
        ReadAll(reader).SelectMany(map => map).Should().Equal(0, 0, 0, 0, 0, 0, 0, 7, 0, 7, 0, 0);
        reader.Metadata.ObjectNames[7].Should().Be("zèbre");
    }

    [Test]
    public void The_string_form_is_that_of_the_COCO_tools()
    {
        int[] counts = [6, 1, 40, 4, 5, 4, 5, 4, 21];
        RunLengths.Format(counts).Should().Be("61X13mN000`0");
        RunLengths.Parse("61X13mN000`0").Should().Equal(counts);
    }

    [Test]
    public void An_extent_covers_runs_that_span_columns()
    {
        RunLengths.Extent([5, 2, 5], 4).Box.Should().Equal(1, 1, 1, 2);
        RunLengths.Extent([3, 2, 7], 4).Box.Should().Equal(0, 0, 2, 4);
    }

    [Test]
    public void Coco_images_follow_their_names_and_track_0_is_not_the_background()
    {
        Save("a.json", """
            {"images": [{"id": 1, "file_name": "f10.jpg"}, {"id": 2, "file_name": "f9.jpg"}],
             "annotations": [{"image_id": 1, "attributes": {"track_id": 0}, "segmentation": {"size": [1, 2], "counts": "11"}}]}
            """);
        ReadAll(OpenMasks("a.json")).SelectMany(map => map).Should().Equal(0, 0, 0, 1);
        Warnings.Should().ContainSingle().Which.Should().Contain("numbered from 1");
    }

    [Test]
    public void A_list_of_results_for_several_videos_needs_a_choice()
    {
        Save("a.json", """
            [{"video_id": 1, "segmentations": [{"size": [1, 2], "counts": [2]}]},
             {"video_id": 2, "segmentations": [{"size": [1, 2], "counts": [0, 1, 1]}]}]
            """);
        this.Invoking(_ => OpenMasks("a.json")).Should().Throw<InvalidInputException>().WithMessage("*1, 2*--video-id*");
        ReadAll(OpenMasks("a.json", new() { VideoId = "2" })).Single().Should().Equal(1, 0);
    }

    [TestCase("[1, 2, 3]", "[1, 2, 4]", "*annotations[0].segmentations[1].counts covers 7 pixels*6*")]
    [TestCase("[1, 2, 3]", "[1, -2, 7]", "*counts must hold whole numbers*")]
    [TestCase("[1, 2, 3]", "\"1~\"", "*not a run-length string*")]
    [TestCase("[2, 3]", "[3, 2]", "*2 wide and 3 high*3 wide and 2 high*")]
    [TestCase("null, ", "", "*1 entries*2 pictures*")]
    [TestCase("null", "[[0, 0, 1, 1, 0, 1]]", "*polygon*")]
    [TestCase("\"width\": 3", "\"width\": 99999", "*99999*limit*")]
    [TestCase("\"annotations\"", "\"shapes\"", "*neither COCO nor YouTube-VIS*")]
    [TestCase("null", "nil", "*not valid JSON at line 3*")]
    public void Bad_Json_is_refused_with_its_place(string old, string changed, string message)
    {
        File.WriteAllText(At("a.json"), Tracks.Replace(old, changed, StringComparison.Ordinal));
        this.Invoking(_ => OpenMasks("a.json")).Should().Throw<ObjectCodecException>().WithMessage($"*a.json{message}");
    }

    [Test]
    public void A_code_page_is_not_guessed()
    {
        Save("a.json", Tracks);
        this.Invoking(_ => OpenMasks("a.json")).Should().Throw<InvalidInputException>().WithMessage("*UTF-8*");
    }
}
