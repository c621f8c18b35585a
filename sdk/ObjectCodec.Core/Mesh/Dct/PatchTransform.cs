namespace ObjectCodec.Core;

/// <summary>
/// The DCT of one plane's patches, with MPEG-1's quantiser. Its cosines are evaluated where each sample lands in the square,
/// so no square block is ever interpolated, and mapping back blurs nothing.
/// </summary>
internal sealed class PatchTransform
{
    public const int Size = 8;

    /// <summary>An amplitude times two <see cref="Cosine"/> values has this many fraction bits.</summary>
    public const int ProductBits = 31;

    public const int MaxLevel = 65535;

    private const int MaxAmplitude = 1 << 26;
    private const int ConstantCosine = 2896;
    private static readonly int[] IntraWeights = SpecTable.Read("patch-intra-weights");
    private static readonly int[] Cosines = Unfold(SpecTable.Read("patch-cosine"));

    private readonly long step;

    /// <summary>A subsampled plane has fewer frequencies in a patch, and a larger step keeps them orthonormal.</summary>
    public PatchTransform(int stepIndex, bool isIntra, int shiftX, int shiftY)
    {
        (step, IsIntra) = (Quantiser.Step(stepIndex + (6 * (shiftX + shiftY))), isIntra);
        Scan = [.. from v in Enumerable.Range(0, Size >> shiftY)
                   from u in Enumerable.Range(0, Size >> shiftX)
                   orderby u + v, (u + v) % 2 == 0 ? u : v
                   select (u, v)];
    }

    public bool IsIntra { get; }

    /// <summary>The frequencies in zigzag order, in which levels are kept.</summary>
    public (int U, int V)[] Scan { get; }

    /// <summary>A basis function at a place from 0 to <see cref="PatchMap.Side"/>, times 4096.</summary>
    public static int Cosine(int frequency, int place) => Cosines[(place * Size) + frequency];

    /// <summary>Intra levels are spaced by the matrix; residual levels are evenly spaced beyond a dead zone.</summary>
    public int Amplitude(int position, int level)
    {
        long magnitude = IsIntra
            ? (Math.Abs(level) * step * IntraWeights[(Scan[position].V * Size) + Scan[position].U]) >> 4
            : (((2 * Math.Abs(level)) + 1) * step) >> 1;
        return Math.Sign(level) * (int)Math.Min(magnitude, MaxAmplitude);
    }

    /// <summary>Adds the patches that have levels to the samples of a plane where the support is not 0.</summary>
    public void AddTo(Plane<short> samples, Plane<byte> support, PatchMap map, int[]?[] levels)
    {
        var terms = new List<(int U, int V, long Amplitude)>();
        var firstTerm = new int[levels.Length + 1];
        for (int patch = 0; patch < levels.Length; firstTerm[++patch] = terms.Count)
        {
            for (int position = 0; position < levels[patch]?.Length; position++)
            {
                if (levels[patch]![position] is not 0 and int level)
                {
                    terms.Add((Scan[position].U, Scan[position].V, Amplitude(position, level)));
                }
            }
        }

        for (int y = 0; y < map.Height; y++)
        {
            var row = samples.Span(y);
            for (int x = 0; x < map.Width; x++)
            {
                var (patch, u, v) = map.Places[(y * map.Width) + x];
                if (patch < 0 || support[x, y] == 0)
                {
                    continue;
                }

                long sum = 1L << (ProductBits - 1);
                for (int i = firstTerm[patch]; i < firstTerm[patch + 1]; i++)
                {
                    sum += terms[i].Amplitude * (Cosine(terms[i].U, u) * Cosine(terms[i].V, v));
                }

                row[x] = (short)Math.Clamp(row[x] + (sum >> ProductBits), Samples.Min, Samples.Max);
            }
        }
    }

    private static int[] Unfold(int[] quarterWave)
    {
        const int Half = PatchMap.Side;
        var cosines = new int[(Half + 1) * Size];
        for (int i = 0; i < cosines.Length; i++)
        {
            int frequency = i % Size, angle = Half - Math.Abs(Half - (i / Size * frequency % (2 * Half)));
            cosines[i] = frequency == 0 ? ConstantCosine : angle <= Half / 2 ? quarterWave[angle] : -quarterWave[Half - angle];
        }

        return cosines;
    }
}
