using ObjectCodec.Media;

namespace ObjectCodec.Fuzz;

/// <summary>Masks are read only from files, so each input goes through one.</summary>
internal static class MaskFile
{
    public static void Read(ReadOnlySpan<byte> input, string extension, MaskReaderOptions options)
    {
        string path = Path.Combine(Path.GetTempPath(), $"objcodec-fuzz-{Environment.ProcessId}-masks{extension}");
        try
        {
            File.WriteAllBytes(path, input);
            using var reader = MaskReader.Open(path, options with { OnWarning = _ => { } });
            if (reader.Width * reader.Height <= IFuzzTarget.MaxPixels)
            {
                var labels = new LabelMap(reader.Width, reader.Height);
                for (int frame = 0; frame < IFuzzTarget.MaxFrames && reader.Read(labels); frame += 2)
                {
                    reader.ReadObjects();
                }
            }
        }
        finally
        {
            File.Delete(path);
        }
    }
}
