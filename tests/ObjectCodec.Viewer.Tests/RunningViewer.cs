using ObjectCodec.Cli;

namespace ObjectCodec.Viewer.Tests;

/// <summary>A stream in a folder of its own, and a server for it.</summary>
internal sealed class RunningViewer : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("viewer");
    private readonly CancellationTokenSource stopping = new();

    public RunningViewer(byte[] stream, string name = "clip.ovc")
    {
        File.WriteAllBytes(FilePath = Path.Join(folder.FullName, name), stream);
        Server = new ViewerServer(ViewedFile.Load(FilePath, new DecoderOptions()));
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Server.Address) };
        _ = Server.ServeAsync(stopping.Token);
    }

    public string FilePath { get; }

    public ViewerServer Server { get; }

    public HttpClient Client { get; }

    public void Dispose()
    {
        Client.Dispose();
        stopping.Cancel();
        stopping.Dispose();
        Server.Dispose();
        folder.Delete(recursive: true);
    }
}
