using ObjectCodec;
using ObjectCodec.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["instrument", var assembly]:
        int types = Fuzzer.Instrument(assembly, type => !IsKernel(type), Options.Value).Count();
        Console.WriteLine($"{assembly}: {types} types instrumented.");
        return 0;

    case ["seed", var name, var folder] when Find(name) is { } target:
        Directory.CreateDirectory(folder);
        foreach (var (index, seed) in target.Seeds().Index())
        {
            // A seed that is refused would leave its syntax unexplored, so that must fail here.
            target.Read(seed);
            File.WriteAllBytes(Path.Combine(folder, $"{index}"), seed);
        }

        return 0;

    case ["read", var name] when Find(name) is { } target:
        Fuzzer.OutOfProcess.Run(input =>
        {
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            try
            {
                target.Read(bytes.ToArray());
            }
            catch (ObjectCodecException)
            {
                // Refusing is what a parser should do with most of these inputs.
            }
        });
        return 0;

    default:
        Console.Error.WriteLine(
            "Usage: instrument ASSEMBLY | seed TARGET FOLDER | read TARGET < INPUT. Targets: y4m, png, rle, stream.");
        return 2;
}

// These run for each sample or bit and decide little, so probes in them would cost much time and guide nothing.
static bool IsKernel(string type) => type.Split('.', '`', '/') is
[
    "ObjectCodec", "Core",
    "Plane" or "View" or "Lanes" or "Rows" or "Columns" or "Lifting" or "WaveletRows" or "Interpolator" or "SampleConversion"
        or "RangeDecoder" or "Logistic" or "BlockPool" or "Box" or "MeshPoint" or "MotionVector",
    ..
];

static IFuzzTarget? Find(string name) => name switch
{
    "y4m" => new Y4mTarget(),
    "png" => new LabelPngTarget(),
    "rle" => new RleTarget(),
    "stream" => new StreamTarget(),
    _ => null,
};
