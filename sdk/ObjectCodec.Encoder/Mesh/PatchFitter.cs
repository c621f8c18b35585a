using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Finds the levels of one plane's patches. Instead of resampling a patch to a square and transforming that, it solves for
/// the levels whose decoding comes nearest to the patch's own samples, one coefficient at a time, so that nothing is blurred.
/// </summary>
internal sealed class PatchFitter
{
    private const int Sweeps = 6;

    // A fixed width keeps the order of the sums, and so the stream, the same on every CPU.
    private const int Lanes = 4;

    private readonly PatchMap map;
    private readonly Plane<short> residual;
    private readonly List<int>?[] samplesOf;
    private readonly float[] energies = new float[PatchTransform.Size * PatchTransform.Size];
    private float[] bases = [], errors = [];
    private int length;

    /// <param name="map">Where the plane's samples lie.</param>
    /// <param name="patches">How many patches the grid has.</param>
    /// <param name="residual">What is to be coded.</param>
    /// <param name="support">Not 0 for the samples that matter.</param>
    public PatchFitter(PatchMap map, int patches, Plane<short> residual, Plane<byte> support)
    {
        (this.map, this.residual, samplesOf) = (map, residual, new List<int>?[patches]);
        for (int sample = 0; sample < map.Places.Length; sample++)
        {
            if (map.Places[sample].Patch is >= 0 and int patch && support[sample % map.Width, sample / map.Width] != 0)
            {
                (samplesOf[patch] ??= []).Add(sample);
            }
        }
    }

    public int SampleCount(int patch) => samplesOf[patch]?.Count ?? 0;

    /// <summary>
    /// A patch's levels up to the last that is not 0, or null if all are, and the squared error that they leave.
    /// </summary>
    /// <param name="patch">The patch.</param>
    /// <param name="transform">Its transform and quantiser.</param>
    /// <param name="lambda">How much squared error a bit is worth.</param>
    public (int[]? Levels, float Error) Fit(int patch, PatchTransform transform, float lambda)
    {
        if (samplesOf[patch] is not { } samples)
        {
            return (null, 0);
        }

        float uncoded = Load(samples);
        if (!transform.IsIntra && uncoded <= lambda * Bits(1))
        {
            return (null, uncoded);
        }

        LoadBases(samples, transform);
        var levels = new int[transform.Scan.Length];
        bool changed = true;
        for (int sweep = 0; sweep < Sweeps && changed; sweep++)
        {
            changed = false;
            for (int position = 0; position < levels.Length; position++)
            {
                changed |= Improve(levels, position, transform, transform.IsIntra && position == 0 ? 0 : lambda);
            }
        }

        float error = Dot(errors, errors);
        int end = levels.AsSpan().LastIndexOfAnyExcept(0) + 1;
        bool pays = transform.IsIntra || error + (lambda * (levels.Sum(Bits) + 4 + (end / 4))) < uncoded;
        return end > 0 && pays ? (levels[..end], error) : (null, uncoded);
    }

    private static float Bits(int level) => level == 0 ? 0 : 5.5f + (2 * int.Log2(Math.Abs(level)));

    private bool Improve(int[] levels, int position, PatchTransform transform, float lambda)
    {
        var basis = bases.AsSpan(position * length, length);
        float energy = energies[position], held = transform.Amplitude(position, levels[position]);
        if (energy == 0)
        {
            return false;
        }

        float wanted = held + (Dot(errors, basis) / energy);
        float spacing = transform.Amplitude(position, 2) - transform.Amplitude(position, 1);
        float Cost(int level)
        {
            float miss = transform.Amplitude(position, level) - wanted;
            return (energy * miss * miss) + (lambda * Bits(level));
        }

        int best = levels[position];
        int near = (int)Math.Clamp(wanted / Math.Max(spacing, 1), 1 - PatchTransform.MaxLevel, PatchTransform.MaxLevel - 1);
        foreach (int level in (ReadOnlySpan<int>)[0, near - 1, near, near + 1])
        {
            best = level != best && Cost(level) < Cost(best) ? level : best;
        }

        if (best == levels[position])
        {
            return false;
        }

        levels[position] = best;
        float change = transform.Amplitude(position, best) - held;
        for (int i = 0; i < length; i += Lanes)
        {
            (Vector128.LoadUnsafe(ref errors[i]) - (Vector128.LoadUnsafe(ref basis[i]) * change)).StoreUnsafe(ref errors[i]);
        }

        return true;
    }

    private float Load(List<int> samples)
    {
        length = (samples.Count + Lanes - 1) & -Lanes;
        if (errors.Length < length)
        {
            (errors, bases) = (new float[length], new float[length * energies.Length]);
        }

        for (int i = 0; i < length; i++)
        {
            errors[i] = i < samples.Count ? residual[samples[i] % map.Width, samples[i] / map.Width] : 0;
        }

        return Dot(errors, errors);
    }

    private void LoadBases(List<int> samples, PatchTransform transform)
    {
        const float Scale = 1f / (1L << PatchTransform.ProductBits);
        for (int position = 0; position < transform.Scan.Length; position++)
        {
            var (across, down) = transform.Scan[position];
            var basis = bases.AsSpan(position * length, length);
            basis[samples.Count..].Clear();
            for (int i = 0; i < samples.Count; i++)
            {
                var (_, u, v) = map.Places[samples[i]];
                basis[i] = Scale * (PatchTransform.Cosine(across, u) * PatchTransform.Cosine(down, v));
            }

            energies[position] = Dot(basis, basis);
        }
    }

    private float Dot(Span<float> a, Span<float> b)
    {
        Vector128<float> sums = default;
        for (int i = 0; i < length; i += Lanes)
        {
            sums += Vector128.LoadUnsafe(ref a[i]) * Vector128.LoadUnsafe(ref b[i]);
        }

        return sums[0] + sums[1] + sums[2] + sums[3];
    }
}
