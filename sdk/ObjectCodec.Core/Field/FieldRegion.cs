namespace ObjectCodec.Core;

/// <summary>One region of a motion field.</summary>
/// <param name="Outline">What it is painted over; null for the first region, which lies under all others.</param>
/// <param name="Basis">The basis over the cells of the object that no later region covers.</param>
/// <param name="Coefficients">Its motion toward each reference, or null for one that it does not use.</param>
internal sealed record FieldRegion(RegionOutline? Outline, RegionBasis Basis, FieldCoefficients?[] Coefficients)
{
    /// <summary>The second reference's share of the prediction.</summary>
    public int Share => Coefficients switch { [null, _] => Warper.FullShare, [_, not null] => Warper.FullShare / 2, _ => 0 };

    /// <summary>Paints outlines in order and returns the regions that result, without motion. The first has no outline.</summary>
    public static FieldRegion[] Lay(FieldGrid grid, IReadOnlyList<RegionOutline> outlines, int references)
    {
        var owners = new byte[grid.Count];
        for (int i = 0; i < outlines.Count; i++)
        {
            outlines[i].Paint(grid, owners, (byte)(i + 1));
        }

        var cells = Enumerable.Range(0, grid.Count).Where(cell => grid.Active[cell]).ToLookup(cell => (int)owners[cell]);
        return
        [
            .. outlines.Prepend(null).Select((outline, i) => new FieldRegion(
                outline, new RegionBasis(grid, [.. cells[i]]), [.. Enumerable.Repeat(FieldCoefficients.Zero, references)])),
        ];
    }

    /// <summary>Writes or reads which references the region uses, and its coefficients toward them.</summary>
    public void CodeMotion(SymbolCoder coder)
    {
        if (Basis.Count == 0)
        {
            return;
        }

        // 0 is both references; otherwise the one that is left out, counted from the last.
        int choice = Coefficients.Length == 1 ? 0
            : coder.Choice(
                "region_references", Coefficients[1] is null ? 1 : Coefficients[0] is null ? 2 : 0, 2, FieldContexts.References);
        for (int r = 0; r < Coefficients.Length; r++)
        {
            Coefficients[r] = choice == 2 - r
                ? null
                : FieldCoefficients.Code(coder, Coefficients[r]!, Basis.Count, r == 1 && choice == 0);
        }
    }

    /// <summary>The coefficients toward a reference that the region uses.</summary>
    public int[] Dequantize(int reference, int[] distances) =>
        Coefficients[reference]!.Dequantize(Basis, Coefficients[reference]!.IsMirrored ? Mirror(distances) : []);

    public int[] Mirror(int[] distances) => FieldCoefficients.Mirror(Dequantize(0, distances), distances);

    /// <summary>The inverse transform of one component, 0 or 1, into the region's cells of a whole grid.</summary>
    public void Synthesize(int[] coefficients, int component, int[] gridValues)
    {
        const int Shift = RegionBasis.Bits + FieldCoefficients.FractionBits;
        var sums = new long[Basis.Cells.Length];
        for (int k = 0; k < Basis.Count; k++)
        {
            long coefficient = coefficients[(2 * k) + component];
            if (coefficient != 0 && Basis[k] is { } function)
            {
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i] += coefficient * function[i];
                }
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            gridValues[Basis.Cells[i]] = (int)Math.Clamp(
                (sums[i] + (1 << (Shift - 1))) >> Shift, -MotionVector.Limit, MotionVector.Limit);
        }
    }
}
