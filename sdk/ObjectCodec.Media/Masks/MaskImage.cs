namespace ObjectCodec.Media;

/// <summary>One mask file: what its header says, and its pixels as stored values, colours or brightness.</summary>
internal sealed class MaskImage
{
    /// <summary>Stands for the colour of a wholly transparent pixel. Other colours are 0xRRGGBB.</summary>
    public const int Transparent = -1;

    private readonly VideoFormat format;
    private readonly PnmFile? pnm;

    public MaskImage(string path)
    {
        (Path, format) = (path, ImageFile.Identify(path));
        var png = PngFile.Read(path);
        (pnm, IsJpeg) = (PnmFile.Open(path), ImageFile.IsJpeg(path));
        Palette = png?.Color == PngColor.Palette ? png.Palette : [];
        MaxValue = png is not null ? (png.Color is PngColor.Gray or PngColor.Palette ? (1 << png.BitDepth) - 1 : 0)
            : pnm?.Channels == 1 ? pnm.MaxValue : 0;
    }

    public string Path { get; }

    public int Width => format.Width;

    public int Height => format.Height;

    public bool IsJpeg { get; }

    public byte[] Palette { get; }

    /// <summary>The largest value that a pixel can store; 0 if pixels store colours.</summary>
    public int MaxValue { get; }

    public void CheckSameSize(MaskImage first)
    {
        if (Width != first.Width || Height != first.Height)
        {
            throw new InvalidInputException($"{Path} is {Width}x{Height}, but {first.Path} is {first.Width}x{first.Height}.");
        }
    }

    public void CheckLossless()
    {
        if (IsJpeg)
        {
            throw new InvalidInputException(
                $"{Path} is a JPEG, whose values are not exact enough to be labels. " +
                "Add --mask-threshold 128 to make one object of its bright pixels.");
        }
    }

    public void ReadValues(LabelMap values)
    {
        if (pnm is null)
        {
            using var data = new MemoryStream();
            var png = PngFile.Read(Path, data);
            IndexedPng.Decode(png?.Width == Width && png.Height == Height ? png : throw ImageFile.Changed(Path), data, values);
            return;
        }

        foreach (var (y, row) in pnm.Rows().Index())
        {
            row.CopyTo(values.Row(y));
        }
    }

    /// <summary>Returns whether any pixel is partly transparent.</summary>
    public bool ReadColors(Span<int> colors, Picture rgba)
    {
        if (format.BitDepth > 8)
        {
            throw new UnsupportedException(
                $"{Path}: colour-coded labels must have 8 bits a channel. Use 16-bit grey for large ids.");
        }

        ImageFile.Load(Path, rgba);
        ReadOnlySpan<ushort> red = rgba.Plane(0), green = rgba.Plane(1), blue = rgba.Plane(2), alpha = rgba.Plane(3);
        for (int at = 0; at < colors.Length; at++)
        {
            colors[at] = alpha[at] == 0 ? Transparent : (red[at] << 16) | (green[at] << 8) | blue[at];
        }

        return alpha.ContainsAnyInRange((ushort)1, (ushort)254);
    }

    /// <summary>
    /// Reads opacity where the file has transparency, and otherwise the brightest channel. Returns the scale's top.
    /// </summary>
    public int ReadLevels(LabelMap levels, ref Picture? rgba)
    {
        if (MaxValue > 0 && Palette.Length == 0 && !format.HasAlpha)
        {
            ReadValues(levels);
            return MaxValue;
        }

        ImageFile.Load(Path, rgba ??= NewRgba());
        ReadOnlySpan<ushort> red = rgba.Plane(0), green = rgba.Plane(1), blue = rgba.Plane(2), alpha = rgba.Plane(3);
        bool usesAlpha = alpha.ContainsAnyExcept(byte.MaxValue);
        var target = levels.Ids;
        for (int at = 0; at < target.Length; at++)
        {
            target[at] = usesAlpha ? alpha[at] : Math.Max(red[at], Math.Max(green[at], blue[at]));
        }

        return byte.MaxValue;
    }

    public Picture NewRgba() => new(new VideoFormat(Width, Height) { Layout = PixelLayout.Rgb, HasAlpha = true });
}
