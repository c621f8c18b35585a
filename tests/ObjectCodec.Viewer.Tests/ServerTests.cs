using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ObjectCodec.Cli;

namespace ObjectCodec.Viewer.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class ServerTests : IDisposable
{
    private readonly RunningViewer viewer = new(Clip.Bytes);

    private int Port => viewer.Client.BaseAddress!.Port;

    public void Dispose() => viewer.Dispose();

    [Test]
    public void It_listens_on_loopback_alone() => IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
        .Where(point => point.Port == Port).Select(point => point.Address).Should().Equal(IPAddress.Loopback);

    [Test]
    public async Task The_page_may_load_nothing_from_elsewhere()
    {
        using var response = await viewer.Client.GetAsync("");
        response.Content.Headers.ContentType!.MediaType.Should().Be("text/html");
        response.Headers.GetValues("Content-Security-Policy").Single().Should().StartWith("default-src 'none';")
            .And.NotContainAny("unsafe", "*", ":");
    }

    [Test]
    public async Task The_download_is_the_extracted_stream_and_the_size_is_its_length()
    {
        const string Query = "objects=1,7&spatial=0&temporal=1";
        byte[] expected = Clip.Extract(Selection.All.WithObjects(1, 7).WithLayers(spatial: 0, temporal: 1));
        (await viewer.Client.GetByteArrayAsync($"selection.ovc?{Query}")).Should().Equal(expected);
        ((int)JsonNode.Parse(await viewer.Client.GetStringAsync($"size?{Query}"))!["bytes"]!).Should().Be(expected.Length);
        (await viewer.Client.GetByteArrayAsync("selection.ovc")).Should().Equal(Clip.Bytes);
    }

    [TestCase("GET /info", "Host: 127.0.0.1:PORT", 200)]
    [TestCase("GET /info", "Host: 127.0.0.1:9", 200)]
    [TestCase("GET /info", "Host: foreign.example:PORT", 403, 404)]
    [TestCase("GET /info", "Host: 127.0.0.1.foreign.example:PORT", 403, 404)]
    [TestCase("GET http://127.0.0.1:PORT/info", "Host: foreign.example", 403)]
    [TestCase("GET /info", "Host: 127.0.0.1:PORT\r\nSec-Fetch-Site: cross-site", 403)]
    [TestCase("GET /info", "Host: 127.0.0.1:PORT\r\nSec-Fetch-Site: same-site", 403)]
    [TestCase("GET /", "Host: 127.0.0.1:PORT\r\nSec-Fetch-Site: cross-site", 200)]
    [TestCase("DELETE /info", "Host: 127.0.0.1:PORT", 405)]
    [TestCase("GET /clip.ovc", "Host: 127.0.0.1:PORT", 404)]
    [TestCase("GET /../other.html", "Host: 127.0.0.1:PORT", 404)]
    [TestCase("GET /..%2fother.html", "Host: 127.0.0.1:PORT", 404)]
    [TestCase("GET /other.html", "Host: 127.0.0.1:PORT", 404)]
    public void Only_its_own_page_gets_only_its_own_file(string request, string headers, params int[] statuses)
    {
        File.WriteAllText(Path.Join(Path.GetDirectoryName(viewer.FilePath), "other.html"), "private");
        using var client = new TcpClient();
        client.Connect(IPAddress.Loopback, Port);
        string message = $"{request} HTTP/1.1\r\n{headers}\r\n\r\n".Replace("PORT", $"{Port}");
        client.GetStream().Write(System.Text.Encoding.ASCII.GetBytes(message));
        using var reader = new StreamReader(client.GetStream());
        reader.ReadLine()!.Split(' ')[1].Should().BeOneOf(statuses.Select(status => $"{status}"));
    }

    [TestCase("frame?picture=20", "picture must be a whole number from 0 to 19, not '20'.")]
    [TestCase("frame?temporal=-1", "temporal must be a whole number from 0 to 2, not '-1'.")]
    [TestCase("size?objects=box", "objects must be a whole number from 0 to 65535, not 'box'.")]
    [TestCase("selection.ovc?objects=3", "There is no object 3.*")]
    public async Task A_wrong_request_is_answered_in_words(string path, string message)
    {
        using var response = await viewer.Client.GetAsync(path);
        ((int)response.StatusCode).Should().BeInRange(400, 499);
        response.Content.Headers.ContentType!.MediaType.Should().Be("text/plain");
        (await response.Content.ReadAsStringAsync()).Should().Match(message);
    }

    [Test]
    public async Task A_file_that_has_been_replaced_is_not_mistaken_for_the_old_one()
    {
        File.WriteAllBytes(viewer.FilePath, Clip.Extract(Selection.All.WithObjects(1)));
        using var response = await viewer.Client.GetAsync("frame");
        (await response.Content.ReadAsStringAsync()).Should().Be("clip.ovc has changed. Start the viewer again.");
    }

    [Test]
    public void The_command_refuses_what_it_cannot_show()
    {
        static void Refuses(int code, string words, params string[] args)
        {
            using StringWriter output = new(), messages = new();
            Program.Run(["view", .. args], new Terminal(output, messages, isWatched: false)).Should().Be(code);
            messages.ToString().Should().Contain(words);
        }

        Refuses(1, $"Port {Port} cannot be used", viewer.FilePath, "--port", $"{Port}");
        Refuses(2, "cannot read standard input", "-");
        Refuses(1, "no such file", viewer.FilePath + "x");
        using (var output = File.Create(viewer.FilePath))
        {
            StreamEditor.Extract(
                new MemoryStream(Clip.Bytes), output, Selection.All.WithLayers(quality: 0), new() { Enhancement = true });
        }

        Refuses(1, "is an enhancement", viewer.FilePath);
        File.WriteAllBytes(viewer.FilePath, Clip.Bytes[..100]);
        Refuses(1, viewer.FilePath, viewer.FilePath);
    }

    [Test]
    public async Task The_command_prints_the_address_that_it_serves()
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] words = [typeof(Program).Assembly.Location, "view", "-q", viewer.FilePath];
        using var process = Process.Start(new ProcessStartInfo(dotnet, words) { RedirectStandardOutput = true })!;
        try
        {
            var info = JsonNode.Parse(await viewer.Client.GetStringAsync($"{await process.StandardOutput.ReadLineAsync()}info"))!;
            ((string?)info["name"], (string?)info["objects"]![1]!["name"]).Should().Be(("clip.ovc", Clip.DiscName));
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
        }
    }
}
