using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Chooses a picture's patches and their levels.</summary>
internal static class MeshDctEncoder
{
    /// <summary>The squared error that a bit is worth, in squared steps.</summary>
    private const float BitPrice = 0.12f;

    /// <summary>
    /// The mean squared error, in squared steps, that a patch may lose by having more samples than coefficients.
    /// </summary>
    private const float Tolerance = 0.04f;

    public static MeshDctTexture Encode(PictureSyntax picture, SamplePlane[] source, SamplePlane[] prediction)
    {
        Plane<short>[] residuals = [.. source.Zip(prediction, Residual)];
        var texture = ChoosePatches(picture, source[0], residuals);
        texture.Levels = [.. Fitters(texture, picture, residuals).Select((fitter, plane) =>
        {
            var transform = MeshDctTexture.Transform(picture, plane);
            float lambda = BitPrice * SquaredStep(picture, plane);
            return Enumerable.Range(0, texture.Grid!.Patches).Select(patch => fitter.Fit(patch, transform, lambda).Levels)
                .ToArray();
        })];
        Array.ForEach(residuals, residual => residual.Dispose());
        return texture;
    }

    private static IEnumerable<PatchFitter> Fitters(MeshDctTexture texture, PictureSyntax picture, Plane<short>[] residuals)
    {
        var (map, format) = (texture.MapOver(picture.Shape), picture.Setup.Format);
        return residuals.Select((residual, plane) => new PatchFitter(
            map.Reduce(format.ShiftX(plane), format.ShiftY(plane)), texture.Grid!.Patches, residual,
            picture.Support(plane).Mask(0)));
    }

    private static Plane<short> Residual(SamplePlane source, SamplePlane prediction)
    {
        var residual = source.Samples.Clone();
        for (int y = 0; y < residual.Height; y++)
        {
            for (int x = 0; x < residual.Width; x++)
            {
                residual[x, y] -= prediction.Samples[x, y];
            }
        }

        return residual;
    }

    /// <summary>
    /// A stretched patch cannot hold all of its detail in 64 coefficients. Where that would lose more than the quantiser does,
    /// a tracked mesh is passed over, and snapped nodes go back to the lattice.
    /// </summary>
    private static MeshDctTexture ChoosePatches(PictureSyntax picture, SamplePlane luma, Plane<short>[] residuals)
    {
        if (picture.Shape.Nodes is { } tracked)
        {
            var following = new MeshDctTexture { IsTracked = true, Grid = tracked.Grid };
            if (Excesses(following, picture, residuals, [.. Enumerable.Range(0, tracked.Grid.Patches)]).Sum() <= 0)
            {
                return following;
            }
        }

        var grid = new NodeGrid(picture.Shape.Box, NodeGrid.FinestSpacingLog2);
        EdgeSnapper.SnapAll(grid, luma);
        var texture = new MeshDctTexture { Grid = grid };

        // Releasing a node reshapes the patches around it, so they are judged again.
        for (int[] changed = [.. Enumerable.Range(0, grid.Shifts.Length).Where(grid.IsEdge)]; changed.Length > 0;)
        {
            int[] patches = [.. changed.SelectMany(grid.PatchesAt).Distinct().Where(patch => EdgeNodes(patch).Length > 0)];
            float[] excesses = Excesses(texture, picture, residuals, patches);
            changed = [.. patches.Where((_, index) => excesses[index] > 0).SelectMany(EdgeNodes)];
            Array.ForEach(changed, node => grid.Shifts[node] = default);
        }

        return texture;

        int[] EdgeNodes(int patch) => grid.Corners(patch) is var (a, b, c, d) ? Array.FindAll([a, b, c, d], grid.IsEdge) : [];
    }

    /// <summary>For some patches, the squared error that a far finer quantiser would leave, less what is tolerated.</summary>
    private static float[] Excesses(MeshDctTexture texture, PictureSyntax picture, Plane<short>[] residuals, int[] patches)
    {
        const int FourTimesFiner = 24;
        var (excesses, format) = (new float[patches.Length], picture.Setup.Format);
        foreach (var (plane, fitter) in Fitters(texture, picture, residuals).Index())
        {
            var fine = new PatchTransform(
                picture.StepIndices[plane] - FourTimesFiner, isIntra: false, format.ShiftX(plane), format.ShiftY(plane));
            float tolerance = Tolerance * SquaredStep(picture, plane);
            for (int index = 0; index < patches.Length; index++)
            {
                excesses[index] += fitter.Fit(patches[index], fine, 0).Error - (tolerance * fitter.SampleCount(patches[index]));
            }
        }

        return excesses;
    }

    private static float SquaredStep(PictureSyntax picture, int plane)
    {
        float step = Quantiser.Step(picture.StepIndices[plane]) / 32f;
        return step * step;
    }
}
