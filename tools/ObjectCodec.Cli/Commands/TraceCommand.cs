using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class TraceCommand : ToolCommand
{
    private readonly Argument input;
    private readonly OutputOptions output;
    private readonly SelectionOptions selecting;
    private readonly DecodingOptions decoding;

    public TraceCommand()
        : base("trace", "List every syntax element, by its name in the specification", "trace scene.ovc --objects 1 --frames 0:1")
    {
        input = AddStream();
        output = new OutputOptions(this, "The text file to write; by default standard output", isRequired: false);
        selecting = new SelectionOptions(this, "Trace what pictures A up to but not including B need");
        decoding = new DecodingOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var options = decoding.Read(args) with { Selection = selecting.Read(args) };
        StreamFiles.Read(args.Paths(input)[0], stream =>
        {
            using var file = new OutputStream(args.Text(output.Option) ?? "-", output.Overwrite(args));

            // Disposing the writer flushes it even after an error, so a pipe gets the elements that led up to the fault.
            using (var text = new StreamWriter(file, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" })
            {
                (long?, int?, Layer?)? place = null;
                void Print(SyntaxElement element)
                {
                    if (place != (element.Frame, element.ObjectId, element.Layer))
                    {
                        place = (element.Frame, element.ObjectId, element.Layer);
                        text.WriteLine(Heading(element));
                    }

                    text.WriteLine($"  {element.Name} = {element.Value}");
                }

                using var decoder = new VideoDecoder(stream, options with { OnSyntaxElement = Print });
                while (decoder.ReadFrame() is not null)
                {
                    // Reading is what calls Print.
                }
            }

            file.Commit();
        });
    }

    private static string Heading(SyntaxElement element) => element.ObjectId is not int id ? "container"
        : $"picture {element.Frame}, object {id}" +
            (element.Layer is var (spatial, temporal, quality)
                ? $", spatial {spatial}, temporal {temporal}, quality {quality}" : "");
}
