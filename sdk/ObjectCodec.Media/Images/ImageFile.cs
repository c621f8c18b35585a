using System.Runtime.InteropServices;
using ObjectCodec.Bitstream;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace ObjectCodec.Media;

/// <summary>
/// Reads and writes images. It is the only user of ImageSharp, enables three of its formats, and checks sizes first.
/// </summary>
internal static class ImageFile
{
    private static readonly Configuration Formats =
        new(new PngConfigurationModule(), new JpegConfigurationModule(), new BmpConfigurationModule());

    /// <summary>The narrowest format that holds a file's pixels; 16-bit files count as 12 bits deep.</summary>
    public static VideoFormat Identify(string path)
    {
        if (PngFile.Read(path) is { } png)
        {
            if (png.IsAnimated)
            {
                throw new InvalidInputException($"{path} is an animation, so it cannot be one picture of a sequence or a mask.");
            }

            bool isOpaquePalette = png.Color == PngColor.Palette && !png.Transparency.AsSpan().ContainsAnyExcept(byte.MaxValue);
            bool hasAlpha =
                png.Color is PngColor.GrayAlpha or PngColor.RgbAlpha || (png.Transparency.Length > 0 && !isOpaquePalette);
            return Describe(
                png.Width, png.Height, png.Color is PngColor.Gray or PngColor.GrayAlpha, hasAlpha, png.BitDepth > 8 ? 12 : 8);
        }

        if (PnmFile.Open(path) is { } pnm)
        {
            return Describe(
                pnm.Width, pnm.Height, pnm.Channels == 1, false, pnm.MaxValue > 1023 ? 12 : pnm.MaxValue > 255 ? 10 : 8);
        }

        IImageFormat? kind = null;
        var info = Guard(path, () => Image.Identify(Formats, path, out kind))
            ?? throw new InvalidInputException($"{path} is not a PNG, JPEG, BMP or PNM image.");
        InputLimits.CheckSize(path, info.Width, info.Height);
        int bits = info.PixelType.BitsPerPixel;
        if (kind is BmpFormat)
        {
            Truncation.CheckBmp(path, (long)info.Width * info.Height, bits);
        }
        else
        {
            // JPEG spends at least a bit on each block of 64 pixels.
            Truncation.CheckLength(path, (long)info.Width * info.Height / (64 * 8));
        }

        return Describe(info.Width, info.Height, kind is JpegFormat && bits == 8, kind is BmpFormat && bits == 32, 8);
    }

    public static bool IsJpeg(string path)
    {
        using var stream = File.OpenRead(path);
        return stream.ReadByte() == 0xFF && stream.ReadByte() == 0xD8;
    }

    public static InvalidInputException Changed(string path) => new($"{path} changed while it was being read.");

    /// <summary>Decodes a file into a grey or RGB picture of its size. Returns false if samples had to be rounded.</summary>
    public static bool Load(string path, Picture picture)
    {
        if (PnmFile.Open(path) is { } pnm)
        {
            return pnm.Width == picture.Format.Width && pnm.Height == picture.Format.Height
                ? pnm.Load(picture) : throw Changed(path);
        }

        var pixels = new PackedPixels(picture.Format);
        Dispatch(picture.Format, new Loader(path, picture, pixels));
        return !pixels.HasRounded;
    }

    /// <summary>Encodes a grey or RGB picture in the format that an extension, in capitals, stands for.</summary>
    public static void Save(Picture picture, string extension, Stream output)
    {
        if (extension is ".PBM" or ".PGM" or ".PPM" or ".PNM")
        {
            PnmFile.Save(picture, output);
            return;
        }

        var format = picture.Format;
        bool isGray = format.Layout == PixelLayout.Gray, isDeep = format.BitDepth > 8;
        IImageEncoder encoder = extension switch
        {
            ".PNG" => new PngEncoder
            {
                ColorType = (PngColorType)((isGray ? 0 : 2) + (format.HasAlpha ? 4 : 0)),
                BitDepth = isDeep ? PngBitDepth.Bit16 : PngBitDepth.Bit8,
                FilterMethod = PngFilterMethod.Paeth,
                CompressionLevel = PngCompressionLevel.Level2,
                ChunkFilter = PngChunkFilter.ExcludeAll,
            },
            ".BMP" => new BmpEncoder { BitsPerPixel = BmpBitsPerPixel.Pixel24 },
            _ => new JpegEncoder { Quality = 95, ColorType = isGray ? JpegColorType.Luminance : JpegColorType.YCbCrRatio444 },
        };
        Dispatch(format, new Saver(picture, encoder, output));
    }

    private static VideoFormat Describe(int width, int height, bool isGray, bool hasAlpha, int depth) => new(width, height)
    {
        Layout = isGray ? PixelLayout.Gray : PixelLayout.Rgb,
        HasAlpha = hasAlpha,
        BitDepth = depth,
        Color = new ColorDescription
        {
            Range = ColorRange.Full,
            Matrix = isGray ? ColorCodes.Unspecified : ColorCodes.Identity,
            Primaries = ColorCodes.Bt709,
            Transfer = ColorCodes.Srgb,
        },
    };

    private static void Dispatch(VideoFormat format, IPixelJob job)
    {
        Action run = (format.PlaneCount, format.BitDepth > 8) switch
        {
            (1, false) => job.Run<L8>,
            (2, false) => job.Run<La16>,
            (3, false) => job.Run<Rgb24>,
            (_, false) => job.Run<Rgba32>,
            (1, true) => job.Run<L16>,
            (2, true) => job.Run<La32>,
            (3, true) => job.Run<Rgb48>,
            (_, true) => job.Run<Rgba64>,
        };
        run();
    }

    private static Image<TPixel> Decode<TPixel>(string path, int width, int height)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        byte[] file = File.ReadAllBytes(path);
        if (file is [0xFF, 0xD8, ..])
        {
            Truncation.CheckJpeg(path, file);
        }
        else if (file.StartsWith(PngFile.Signature))
        {
            using var checkedData = new MemoryStream(file.Length);
            PngFile.Read(path, checkedData);
        }

        var image = Guard(path, () => Image.Load<TPixel>(Formats, file));
        if (image.Width != width || image.Height != height)
        {
            image.Dispose();
            throw Changed(path);
        }

        return image;
    }

    /// <summary>The library answers damaged files with many kinds of exception.</summary>
    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (UnauthorizedAccessException or FileNotFoundException or OutOfMemoryException))
        {
            throw new InvalidInputException($"{path} cannot be read as an image: {error.Message}", error);
        }
    }

    private interface IPixelJob
    {
        void Run<TPixel>()
            where TPixel : unmanaged, IPixel<TPixel>;
    }

    private sealed class Loader(string path, Picture picture, PackedPixels pixels) : IPixelJob
    {
        public void Run<TPixel>()
            where TPixel : unmanaged, IPixel<TPixel>
        {
            using var image = Decode<TPixel>(path, picture.Format.Width, picture.Format.Height);
            for (int y = 0; y < image.Height; y++)
            {
                pixels.Unpack(MemoryMarshal.AsBytes(image.DangerousGetPixelRowMemory(y).Span), picture, y);
            }
        }
    }

    private sealed class Saver(Picture picture, IImageEncoder encoder, Stream output) : IPixelJob
    {
        public void Run<TPixel>()
            where TPixel : unmanaged, IPixel<TPixel>
        {
            using var image = new Image<TPixel>(Formats, picture.Format.Width, picture.Format.Height);
            var pixels = new PackedPixels(picture.Format);
            for (int y = 0; y < image.Height; y++)
            {
                pixels.Pack(picture, y, MemoryMarshal.AsBytes(image.DangerousGetPixelRowMemory(y).Span));
            }

            image.Save(output, encoder);
        }
    }
}
