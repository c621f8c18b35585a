namespace ObjectCodec.Cli;

/// <summary>The files of Viewer/Page, which are embedded in the program.</summary>
internal static class PageFiles
{
    public static (string Type, byte[] Bytes)? Find(string path)
    {
        string name = path == "/" ? "/index.html" : path;
        string? type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => null,
        };
        using var resource = type is null ? null : typeof(PageFiles).Assembly.GetManifestResourceStream($"Page{name}");
        if (resource is null)
        {
            return null;
        }

        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return ($"{type}; charset=utf-8", bytes);
    }
}
