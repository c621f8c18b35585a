using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument input;
    private readonly DecodingOptions decoding;

    public VerifyCommand()
        : base("verify", "Check a stream's checksums, syntax and level limits", "verify scene.ovc")
    {
        input = AddStream();
        decoding = new DecodingOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var (path, options) = (args.Paths(input)[0], decoding.Read(args));
        StreamFiles.Read(path, stream =>
        {
            using var copy = stream.CanSeek ? null : CopyToTemporaryFile(stream);
            stream = copy ?? stream;
            var info = StreamInfo.VerifyChecksums(stream);
            if (!info.IsEnhancement)
            {
                stream.Position = 0;
                using var decoder = new VideoDecoder(stream, options);
                for (long count = 0; decoder.ReadFrame() is not null;)
                {
                    terminal.ShowProgress(++count, decoder.FrameCount);
                }
            }

            terminal.Summarize(info.IsEnhancement
                ? $"{StreamFiles.NameOf(path)}: tables and checksums are valid. An enhancement's chunks decode only after merge."
                : $"{StreamFiles.NameOf(path)}: valid; {Words.Count(info.FrameCount, "picture")}, " +
                    $"{Words.Count(info.Objects.Count, "object")}, {Words.Name(info.Profile)} profile, level {info.Level}");
        });
    }

    /// <summary>The stream is read twice. The file has no name once it is open, so that no signal can leave it behind.</summary>
    private static FileStream CopyToTemporaryFile(Stream pipe)
    {
        var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16, FileOptions.DeleteOnClose);
        File.Delete(file.Name);
        pipe.CopyTo(file);
        file.Position = 0;
        return file;
    }
}
