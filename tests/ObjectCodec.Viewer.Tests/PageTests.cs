using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace ObjectCodec.Viewer.Tests;

[SetCulture("")]
public sealed class PageTests : BrowserTest, IDisposable
{
    private const string PixelsOf = "(canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data)";

    private RunningViewer? viewer;

    [TearDown]
    public void Dispose()
    {
        viewer?.Dispose();
        viewer = null;
    }

    [Test]
    public async Task It_scrubs_steps_and_plays()
    {
        await Open(Clip.Bytes);
        await ExpectPicture(Selection.All, 0);
        await Page.Locator("#position").FillAsync("13");
        await ExpectPicture(Selection.All, 13);
        await Press("[", "ArrowLeft");
        await ExpectPicture(Selection.All, 7);
        await Press("End");
        await ExpectPicture(Selection.All, 19);

        await Page.EvaluateAsync("""
            () => {
              const canvas = document.getElementById('picture');
              window.played = [];
              new MutationObserver(changes => played.push(...changes.map(change => parseInt(change.oldValue.split(' ')[1]))))
                .observe(canvas, { attributeFilter: ['aria-label'], attributeOldValue: true });
            }
            """);
        await Press("Space");
        await Page.WaitForFunctionAsync("() => played.length > 12");
        await Press("Space");
        await Expect("#play").ToHaveTextAsync("Play");
        (await Page.EvaluateAsync<int[]>("() => played.slice(1, 13)")).Should().Equal(Enumerable.Range(0, 12));
    }

    [Test]
    public async Task The_picture_the_rate_the_chart_and_the_download_follow_the_selection()
    {
        await Open(Clip.Bytes);
        await ClickPixel(20, 36);
        await ExpectSelection(Selection.All.WithObjects(1));
        await Page.GetByRole(AriaRole.Checkbox, new() { Name = "7 box" }).CheckAsync();
        await Page.GetByLabel("48×32").CheckAsync();
        await Press("t", "q", "q", "t", "Shift+T");
        var selection = Selection.All.WithObjects(1, 7).WithLayers(spatial: 0, temporal: 1, quality: 0);
        await ExpectSelection(selection);
        await Expect("#command").ToHaveTextAsync(
            "objcodec extract clip.ovc --objects 1,7 --spatial 0 --temporal 1 --quality 0 -o clip-selection.ovc");

        var kept = StreamInfo.Read(new MemoryStream(Clip.Extract(selection))).Objects
            .ToDictionary(item => item.Id, item => item.Bytes);
        await Expect("#objects li:last-child .figure").ToHaveTextAsync(Rate(kept[7]));
        await Expect("#chart .figure").ToHaveTextAsync(StreamInfo.Read(new MemoryStream(Clip.Bytes)).Objects
            .OrderByDescending(item => item.Bytes).Select(item => $"{kept.GetValueOrDefault(item.Id):N0} of {item.Bytes:N0}"));

        var download = await Page.RunAndWaitForDownloadAsync(() => Press("d"));
        download.SuggestedFilename.Should().Be("clip-selection.ovc");
        File.ReadAllBytes(await download.PathAsync()).Should().Equal(Clip.Extract(selection));

        await Press("a", "Shift+S", "Shift+T", "Shift+Q");
        await ExpectSelection(Selection.All);
        await ClickPixel(80, 16, KeyboardModifier.Shift);
        await ExpectSelection(Selection.All.WithObjects(0, 1));
    }

    [Test]
    public async Task Each_overlay_draws_and_clears()
    {
        await Open(Clip.Bytes);
        await Page.Locator("#position").FillAsync("4");
        foreach (string key in new[] { "c", "v", "m" })
        {
            await Press(key);
            await Page.WaitForFunctionAsync($"() => {PixelsOf}(document.getElementById('overlay')).some(Boolean)");
            await Press(key);
            await Page.WaitForFunctionAsync($"() => !{PixelsOf}(document.getElementById('overlay')).some(Boolean)");
        }
    }

    [Test]
    public async Task Names_stay_text_and_a_narrow_window_holds_them()
    {
        await Open(Clip.Bytes, "it's &lt; $HOME.ovc", width: 320);
        await Expect("#name").ToHaveTextAsync("it's &lt; $HOME.ovc");
        await Expect("#command").ToContainTextAsync(@"extract 'it'\''s &lt; $HOME.ovc' -o");
        await Expect("#objects .name").ToHaveTextAsync(["object 0", $"1 {Clip.DiscName}", "7 box"]);
        await Expect("#chart").ToContainTextAsync(Clip.DiscName);
        await Expect("img").ToHaveCountAsync(0);
        (await Page.EvaluateAsync<int>("() => document.documentElement.scrollWidth")).Should().BeLessThanOrEqualTo(320);
    }

    [Test]
    public async Task Errors_are_shown_in_words_until_they_pass()
    {
        await Open(Clip.Damaged());
        await Expect("#size-error").ToContainTextAsync("[chunk-crc]");
        await Press("End");
        await Expect("#error").ToHaveTextAsync(new Regex(@"^Picture 19 cannot be shown\..*\[chunk-crc\]"));
        await Press("Home");
        await Expect("#error").ToBeHiddenAsync();
        viewer!.Server.Dispose();
        await Press("ArrowRight");
        await Expect("#error").ToContainTextAsync("The viewer does not answer.");
    }

    private static string Rate(long bytes) => $"{8m * bytes * 25 / Clip.Count / 1000:#,0.#} kbit/s";

    private async Task Open(byte[] stream, string name = "clip.ovc", int width = 1000)
    {
        viewer = new RunningViewer(stream, name);
        await Page.SetViewportSizeAsync(width, 700);
        await Page.GotoAsync(viewer.Server.Address);
        await Expect("#picture").ToHaveAttributeAsync("aria-label", "Picture 0, 96 by 64");
    }

    private async Task ClickPixel(int x, int y, params KeyboardModifier[] modifiers)
    {
        var stage = Page.Locator("#stage");
        float scale = (await stage.BoundingBoxAsync())!.Width / Clip.Format.Width;
        await stage.ClickAsync(new() { Position = new() { X = x * scale, Y = y * scale }, Modifiers = modifiers });
    }

    private async Task ExpectSelection(Selection selection)
    {
        int bytes = Clip.Extract(selection).Length;
        await ExpectPicture(selection, 0);
        await Expect("#size").ToHaveTextAsync(new Regex($"^{bytes:N0} bytes,"));
        await Expect("#rate").ToHaveTextAsync(Rate(bytes));
    }

    private async Task ExpectPicture(Selection selection, int number) => await Page.WaitForFunctionAsync(
        $"expected => {PixelsOf}(document.getElementById('picture')).join() === expected",
        string.Join(',', Clip.Decode(selection, number)));
}
