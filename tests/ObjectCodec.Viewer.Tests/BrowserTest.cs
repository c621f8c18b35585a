using Microsoft.Playwright;

namespace ObjectCodec.Viewer.Tests;

/// <summary>Drives the Chromium that is on PATH; none is ever downloaded. A script error fails any test.</summary>
public abstract class BrowserTest
{
    private readonly List<string> faults = [];
    private IPlaywright? playwright;
    private IBrowser? browser;

    protected IPage Page { get; private set; } = null!;

    [OneTimeSetUp]
    public async Task StartBrowser()
    {
        string? chromium = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, "chromium")).FirstOrDefault(File.Exists);
        if (chromium is null)
        {
            const string Missing = "The viewer's page is not tested, because there is no chromium on PATH.";
            Environment.GetEnvironmentVariable("CI").Should().NotBeEquivalentTo("true", Missing);
            Assert.Ignore(Missing);
        }

        // The limits only end a test that hangs, so they allow for a very busy machine.
        Assertions.SetDefaultExpectTimeout(120_000);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
                "--disable-sync",
            ],
        });
        Page = await browser.NewPageAsync();
        Page.SetDefaultTimeout(120_000);
        Page.PageError += (_, error) => faults.Add(error);
        Page.Console += (_, message) =>
        {
            // Refusals by the server are logged too, and some tests cause them.
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                faults.Add(message.Text);
            }
        };
    }

    [TearDown]
    public void CheckForFaults()
    {
        string[] found = [.. faults];
        faults.Clear();
        found.Should().BeEmpty();
    }

    [OneTimeTearDown]
    public async Task StopBrowser()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    protected ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    protected async Task Press(params string[] keys)
    {
        foreach (string key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }
    }
}
