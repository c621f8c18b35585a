using System.Numerics;
using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Quantises a plane for the least error plus rate. A coefficient, and the opening of a block's set, are priced by how active
/// their surroundings are, as the contexts of SPIHT would price them. Then trees that gain less than they cost are pruned,
/// from the leaves up. All errors are in squared quantiser steps.
/// </summary>
[SkipLocalsInit]
internal unsafe struct TreeQuantiser : IDisposable
{
    private const float Lambda = 0.085f;

    /// <summary>No coefficient below this is ever worth its bits.</summary>
    private const float Floor = 0.54f;

    /// <summary>The extra bits of a 1 over a 0 when nothing around is significant, and the fewest that they can be.</summary>
    private const float LoneBits = 3.8f;
    private const float CrowdedBits = 0.5f;
    private const float CrowdHalf = 3;
    private const float StepUpBits = 1.5f;

    /// <summary>The bits of opening a block when nothing around is significant; they fall to 0 among active ones.</summary>
    private const float LoneOpenBits = 4;
    private const float OpenHalf = 4;

    private readonly PictureSyntax picture;
    private readonly WaveletTexture texture;
    private readonly int plane;
    private readonly SubbandLayout layout;
    private readonly Plane<int> coefficients;

    /// <summary>Per block: what its descendants would gain if it were open; at last, above 0 if it is kept.</summary>
    private readonly Plane<float> gains;

    /// <summary>Room for every block of the plane; only the start of it is touched.</summary>
    private readonly Plane<CoefficientBlock> chosen;
    private int chosenCount;

    /// <summary>Takes over the coefficients, which it rescales in place.</summary>
    public TreeQuantiser(PictureSyntax picture, int plane, WaveletTexture texture, Plane<int> coefficients)
    {
        (this.picture, this.plane, this.texture, this.coefficients) = (picture, plane, texture, coefficients);
        layout = picture.Support(plane).Layout;
        gains = new Plane<float>(layout.Width / 2, (layout.Height / 2) + 1).Clear();
        chosen = new Plane<CoefficientBlock>(gains.Width * gains.Height, 1);
    }

    public static void KeepAll(Plane<int> coefficients, SubbandLayout layout, PlaneCoefficients result)
    {
        for (int index = 0; index <= 3 * layout.Levels; index++)
        {
            var (level, band) = Band(layout, index);
            for (int y = band.Y; y < band.Bottom; y += 2)
            {
                for (int x = band.X; x < band.Right; x += 2)
                {
                    var block = new CoefficientBlock { X = (ushort)(x / 2), Y = (ushort)(y / 2) };
                    int* at = coefficients.Row(y) + x;
                    (block.Values[0], block.Values[1]) = (at[0], at[1]);
                    (block.Values[2], block.Values[3]) = (at[coefficients.Stride], at[coefficients.Stride + 1]);
                    if (PlaneCoefficients.BitLength(block) > 0)
                    {
                        result.Add(level, block);
                    }
                }
            }
        }
    }

    /// <summary>Fills the texture's plane, but for some of the finest levels.</summary>
    public void Quantise(int skippedLevels)
    {
        var result = texture.Planes[plane];
        Span<int> ends = stackalloc int[layout.Levels + 2];
        ends.Clear();
        for (int index = 3 * skippedLevels; index <= 3 * layout.Levels; index++)
        {
            var (level, band) = Band(layout, index);
            Rescale(Math.Min(level, layout.Levels), band);
        }

        for (int index = 3 * skippedLevels; index <= 3 * layout.Levels; index++)
        {
            var (level, band) = Band(layout, index);
            Choose(level, band);
            ends[level] = chosenCount;
        }

        for (int level = layout.Levels + 1; level >= 1; level--)
        {
            foreach (ref var block in chosen.Span(0)[ends[level - 1]..ends[level]])
            {
                if (level < layout.Levels && gains[block.X / 2, block.Y / 2] <= 0)
                {
                    gains[block.X, block.Y] = 0;
                }
                else if (PlaneCoefficients.BitLength(block) > 0)
                {
                    result.Add(level, block);
                }
            }
        }
    }

    public readonly void Dispose()
    {
        coefficients.Dispose();
        gains.Dispose();
        chosen.Dispose();
    }

    /// <summary>The bands from the finest level up; the low band is the last, and counts as the level after the last.</summary>
    private static (int Level, Box Band) Band(SubbandLayout layout, int index)
    {
        if (index == 3 * layout.Levels)
        {
            return (layout.Levels + 1, layout.Band(layout.Levels, 0));
        }

        // Every band is given the low band's size, because a child can lie under a parent that does not exist.
        int level = 1 + (index / 3);
        var (band, low) = (layout.Band(level, 1 + (index % 3)), layout.Band(level, 0));
        return (level, band with { Width = low.Width, Height = low.Height });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Activity(float* at)
    {
        float size = Math.Abs(*at);
        return size < Floor ? 0 : float.MinNative(size, 2.5f);
    }

    private readonly float* Scaled(int x, int y) => (float*)coefficients.Row(y) + x;

    /// <summary>Turns a band's integers into floats, in steps.</summary>
    private readonly void Rescale(int level, Box band)
    {
        int orientation = (band.X > 0 ? 1 : 0) + (band.Y > 0 ? 2 : 0), index = picture.StepIndices[plane] + texture.StepOffset;
        var regions = texture.Regions;
        int log2X = level + 1 + picture.Setup.Format.ShiftX(plane), log2Y = level + 1 + picture.Setup.Format.ShiftY(plane);
        using var line = new Plane<float>(band.Width, 1).Fill(Inverse(0));
        float* scales = line.Origin;
        for (int y = 0; y < band.Height; y++)
        {
            if (regions is { } map && (y & 1) == 0 && (((y / 2) << log2Y) & ((1 << StepMap.CellLog2) - 1)) == 0)
            {
                for (int x = 0; x < band.Width; x += 2)
                {
                    bool startsRegion = (((x / 2) << log2X) & ((1 << StepMap.CellLog2) - 1)) == 0;
                    scales[x] = scales[x + 1] = startsRegion ? Inverse(map.ForBlock(x / 2, y / 2, log2X, log2Y)) : scales[x - 1];
                }
            }

            int* row = coefficients.Row(band.Y + y) + band.X;
            int at = 0;
            for (; at + Vector<int>.Count <= band.Width; at += Vector<int>.Count)
            {
                (Vector.ConvertToSingle(Vector.Load(row + at)) * Vector.Load(scales + at)).Store((float*)row + at);
            }

            for (; at < band.Width; at++)
            {
                ((float*)row)[at] = row[at] * scales[at];
            }
        }

        float Inverse(int offset) =>
            (float)(1 << Quantiser.StepBits) / Quantiser.BandStep(index + (offset * StepMap.Spacing), level, orientation);
    }

    private void Choose(int level, Box band)
    {
        var floor = new Vector<float>(Floor);
        for (int y = band.Y; y < band.Bottom; y += 2)
        {
            float* upper = Scaled(0, y), lower = Scaled(0, y + 1), below = gains.Row(y / 2);
            for (int start = band.X; start < band.Right; start += Vector<float>.Count)
            {
                if (level == 1 && Vector.LessThanAll(
                    Vector.MaxNative(Vector.Abs(Vector.Load(upper + start)), Vector.Abs(Vector.Load(lower + start))), floor))
                {
                    continue;
                }

                for (int x = start; x < Math.Min(start + Vector<float>.Count, band.Right); x += 2)
                {
                    float upperSize = float.MaxNative(Math.Abs(upper[x]), Math.Abs(upper[x + 1]));
                    float lowerSize = float.MaxNative(Math.Abs(lower[x]), Math.Abs(lower[x + 1]));
                    float largest = float.MaxNative(upperSize, lowerSize);
                    if (largest >= Floor || below[x / 2] > 0)
                    {
                        ChooseBlock(level, x, y);
                    }
                }
            }
        }
    }

    private void ChooseBlock(int level, int x, int y)
    {
        // Above the first row lies the plane's lead-in, so the row below stands in for it.
        nint down = coefficients.Stride, up = y == 0 ? 2 * down : -down, left = x == 0 ? 2 : -1;
        float* corner = Scaled(x, y);
        float parent = level < layout.Levels ? Activity(Scaled(x / 2, y / 2)) : 0, gain = gains[x / 2, y / 2];
        Span<float> window = stackalloc float[16];
        for (int row = 0; row < 4; row++)
        {
            float* at = corner + (row == 0 ? up : (row - 1) * down);
            window[4 * row] = Activity(at + left);
            window[(4 * row) + 1] = Activity(at);
            window[(4 * row) + 2] = Activity(at + 1);
            window[(4 * row) + 3] = Activity(at + 2);
        }

        var block = new CoefficientBlock { X = (ushort)(x / 2), Y = (ushort)(y / 2) };
        for (int index = 0; index < 4; index++)
        {
            float value = corner[(index & 1) + ((index >> 1) * down)], size = Math.Abs(value);
            int w = 5 + (index & 1) + (2 * (index & 2));
            if (size < Floor)
            {
                continue;
            }

            float beside = window[w - 1] + window[w + 1] + window[w - 4] + window[w + 4];
            float near = (2 * beside) + window[w - 5] + window[w - 3] + window[w + 3] + window[w + 5] + parent;
            float bits = CrowdedBits + ((LoneBits - CrowdedBits) * CrowdHalf / (CrowdHalf + near));
            float stepUp = StepUpBits * (1 + (CrowdHalf / (CrowdHalf + near))) / 2;
            int magnitude = Math.Clamp((int)(size + 0.5f - (Lambda * stepUp / 2)), 1, (1 << PlaneCoefficients.MaxBitPlanes) - 1);
            float saved = (magnitude * ((2 * size) - magnitude)) - (Lambda * (bits + (stepUp * Math.Min(magnitude - 1, 4))));
            if (saved > 0)
            {
                block.Values[index] = value < 0 ? -magnitude : magnitude;
                gain += saved;
            }
            else
            {
                window[w] = corner[(index & 1) + ((index >> 1) * down)] = 0;
            }
        }

        float ring =
            window[1] + window[2] + window[4] + window[7] + window[8] + window[11] + window[13] + window[14] + (2 * parent);
        gain -= level > layout.Levels ? 0 : Lambda * (LoneOpenBits * OpenHalf / (OpenHalf + (2 * ring)));
        gains[x / 2, y / 2] = gain;
        if (gain > 0)
        {
            chosen[chosenCount++, 0] = block;
            if (level < layout.Levels)
            {
                gains[x / 4, y / 4] += gain;
            }
        }
        else
        {
            corner[0] = corner[1] = corner[down] = corner[down + 1] = 0;
        }
    }
}
