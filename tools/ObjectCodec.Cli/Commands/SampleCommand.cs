using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>Shows the main job by running the very commands that it prints, at first in a hidden folder.</summary>
internal sealed class SampleCommand : ToolCommand
{
    private static readonly string[] StreamNames = ["scene", "balloon", "base"];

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
        string given = args.Paths(folder) is [var path] ? path : "sample";
        string root = given is "" ? "." : given.StartsWith('-') ? Path.Join(".", given) : given;

        // What is plainly in the way is found before any work is done.
        foreach (string name in StreamNames.Concat(["frames", "masks"]))
        {
            new NumberedOutput(Path.Join(root, name, "%05d.png"), 0, args.Has(overwrite), null).Dispose();
        }

        Array.ForEach(StreamNames, name => Staging.CheckReplaceable(Path.Join(root, $"{name}.ovc"), args.Has(overwrite)));
        using var tree = new StagedTree(root, args.Has(overwrite));
        try
        {
            RunSteps(tree, terminal);
        }
        catch (IOException error)
        {
            throw new IOException(tree.Published(error.Message), error) { HResult = error.HResult };
        }

        Publication.Commit(tree);
        terminal.Output.WriteLine();
        long whole = new FileInfo(Path.Join(root, "scene.ovc")).Length;
        string[] heading = ["stream", "objects", "size", "pictures", "bytes", "share"];
        terminal.PrintTable(2, [heading, .. StreamNames.Select(name => Row(Path.Join(root, $"{name}.ovc"), whole))]);
    }

    private static void RunSteps(StagedTree tree, Terminal terminal)
    {
        string At(string name) => Path.Join(tree.Folder, name);
        void Say(string text) => terminal.Output.WriteLine(Words.Printable(tree.Published(text)));
        void Step(ToolCommand command, params string[] words)
        {
            Say($"objcodec {command.Name} {string.Join(' ', words)}");
            command.Execute(command.Parse([.. words, "--quiet"], Program.Parsing), terminal);
        }

        WriteScene(At("frames/%05d.png"), At("masks/%05d.png"), terminal);
        Say($"Drew {SampleScene.PictureCount} pictures in {At("frames")} and their masks in {At("masks")}.");
        terminal.Output.WriteLine();
        string[] names = [.. SampleScene.Names.SelectMany((name, id) => new[] { "--name", $"{id}={name}" })];
        Step(new EncodeCommand(), [At("frames"), "--masks", At("masks"), "--qp", "22", .. names, "-o", At("scene.ovc")]);
        Step(new ExtractCommand(), At("scene.ovc"), "--objects", "balloon", "-o", At("balloon.ovc"));
        Step(new ExtractCommand(), At("scene.ovc"), "--spatial", "1", "--temporal", "2", "--quality", "1", "-o", At("base.ovc"));
        foreach (string name in StreamNames)
        {
            Step(new DecodeCommand(), At($"{name}.ovc"), "-o", At($"{name}/%05d.png"));
        }
    }

    private static void WriteScene(string framesPath, string masksPath, Terminal terminal)
    {
        var format = SampleScene.Format;
        using var frames = VideoWriter.Create(framesPath, format);
        using var masks = MaskWriter.Create(masksPath, format.Width, format.Height);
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
