using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>Shows the main job by running the very commands that it prints.</summary>
internal sealed class SampleCommand : ToolCommand
{
    private readonly Argument folder;
    private readonly Option<bool> overwrite;

    public SampleCommand()
        : base("sample", "Draw a scene, encode it, cut out an object and a base layer, and decode them", "sample demo/")
    {
        folder = AddPaths("DIR", "Where to write; by default a folder called sample", 0, 1);
        overwrite = AddFlag("--overwrite", "Replace files that exist", "-y");
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        string root = args.Paths(folder) is [var given] ? given : "sample";
        string At(string name) => Path.Join(root.StartsWith('-') ? "." : "", root, name);
        void Step(ToolCommand command, params string[] words)
        {
            terminal.Output.WriteLine(Words.Printable($"objcodec {command.Name} {string.Join(' ', words)}"));
            string[] flags = args.Has(overwrite) ? ["--quiet", "--overwrite"] : ["--quiet"];
            command.Execute(command.Parse([.. words, .. flags], Program.Parsing), terminal);
        }

        // Each step is a command of its own, so what is in a later one's way must be found before the first.
        string[] streams = ["scene", "balloon", "base"];
        foreach (string name in streams)
        {
            Staging.CheckReplaceable(At($"{name}.ovc"), args.Has(overwrite));
            new NumberedOutput(At($"{name}/%05d.png"), 0, args.Has(overwrite), null).Dispose();
        }

        WriteScene(At("frames/%05d.png"), At("masks/%05d.png"), args.Has(overwrite), terminal);
        terminal.Output.WriteLine(Words.Printable(
            $"Drew {SampleScene.PictureCount} pictures in {At("frames")} and their masks in {At("masks")}.") + "\n");
        string[] names = [.. SampleScene.Names.SelectMany((name, id) => new[] { "--name", $"{id}={name}" })];
        Step(new EncodeCommand(), [At("frames"), "--masks", At("masks"), "--qp", "22", .. names, "-o", At("scene.ovc")]);
        Step(new ExtractCommand(), At("scene.ovc"), "--objects", "balloon", "-o", At("balloon.ovc"));
        Step(new ExtractCommand(), At("scene.ovc"), "--spatial", "1", "--temporal", "2", "--quality", "1", "-o", At("base.ovc"));
        foreach (string name in streams)
        {
            Step(new DecodeCommand(), At($"{name}.ovc"), "-o", At($"{name}/%05d.png"));
        }

        terminal.Output.WriteLine();
        long whole = new FileInfo(At("scene.ovc")).Length;
        string[] heading = ["stream", "objects", "size", "pictures", "bytes", "share"];
        terminal.PrintTable(2, [heading, .. streams.Select(name => Row(At($"{name}.ovc"), whole))]);
    }

    private static void WriteScene(string framesPath, string masksPath, bool overwrite, Terminal terminal)
    {
        var format = SampleScene.Format;
        using var frames = VideoWriter.Create(framesPath, format, new VideoWriterOptions { Overwrite = overwrite });
        using var masks =
            MaskWriter.Create(masksPath, format.Width, format.Height, options: new MaskWriterOptions { Overwrite = overwrite });
        var (picture, labels) = (new Picture(format), new LabelMap(format.Width, format.Height));
        for (int number = 0; number < SampleScene.PictureCount; number++)
        {
            SampleScene.Draw(number, picture, labels);
            frames.Write(picture);
            masks.Write(labels);
            terminal.ShowProgress(number + 1, SampleScene.PictureCount);
        }

        Publication.Commit(frames, masks);
        terminal.ClearProgress();
    }

    private static string[] Row(string path, long wholeBytes)
    {
        using var stream = File.OpenRead(path);
        var info = StreamInfo.Read(stream);
        stream.Position = 0;
        using var decoder = new VideoDecoder(stream);
        return
        [
            path, string.Join(", ", info.Objects.Select(item => item.Name)), $"{decoder.Format.Width}x{decoder.Format.Height}",
            $"{decoder.FrameCount}", $"{info.Bytes:N0}", $"{100.0 * info.Bytes / wholeBytes:0.0}%",
        ];
    }
}
