namespace ObjectCodec.Conformance.Generator;

/// <summary>Draws the models and the local motion of one picture.</summary>
internal sealed class RandomMotion(Dice dice, Freedoms freedoms, PictureSyntax picture)
{
    public void FillModels()
    {
        for (int index = 0; index < picture.Models.Length; index++)
        {
            var shape = picture.References[index].Shape;
            var still = ModelSyntax.Still(shape);
            var moved = still with { Translation = Vector(0) };
            int shift = ModelSyntax.SlopeShift(shape);
            int Slope() => dice.Signed(1500 >> shift, AffineModel.SlopeLimit >> shift) << shift;
            picture.Models[index] = !freedoms.HasFlag(Freedoms.Translations) || dice.Chance(10) ? still
                : dice.Chance(25) ? ModelSyntax.Predict(picture, index)
                : freedoms.HasFlag(Freedoms.Slopes) && dice.Chance(65)
                    ? moved with { Xx = Slope(), Xy = Slope(), Yx = Slope(), Yy = Slope() }
                : moved;
        }
    }

    /// <summary>Motion by any tool that is allowed; null if there is none.</summary>
    public LocalMotion? Local()
    {
        var tools = Enum.GetValues<MotionTool>().Where(tool => tool switch
        {
            MotionTool.Blocks => freedoms.HasFlag(Freedoms.Blocks),
            MotionTool.Parametric => freedoms.HasFlag(Freedoms.Parametric),
            _ => picture.Setup.Has(MotionTools.Flag(tool)),
        });
        var weighted = tools.SelectMany(tool => Enumerable.Repeat(tool, tool == MotionTool.Parametric ? 1 : 3)).ToList();
        bool keepsHidden = freedoms.HasFlag(Freedoms.KeepHidden) && picture.Shape.Mask is not null && dice.Chance(50);
        return weighted.Count == 0 ? null : dice.Pick(weighted) switch
        {
            MotionTool.Blocks => Blocks(keepsHidden),
            MotionTool.Parametric => new ParametricMotion { KeepsHidden = keepsHidden, Sources = AnySources() },
            MotionTool.GridMesh => RandomMeshes.Grid(dice, picture),
            MotionTool.ContentMesh => RandomMeshes.Content(dice, picture),
            _ => RandomMeshes.Field(dice, picture, keepsHidden),
        };
    }

    private Sources AnySources() =>
        picture.Models.Length == 2 ? dice.Pick(Sources.First, Sources.Second, Sources.Both) : Sources.First;

    private MotionVector Vector(int shift)
    {
        int Component() => dice.Signed(100 >> shift, MotionVector.Limit >> shift) << shift;
        return new MotionVector(Component(), Component());
    }

    private BlockMotion Blocks(bool keepsHidden)
    {
        var motion = new BlockMotion(picture.Geometry, picture.Setup.PlaneCount)
        {
            KeepsHidden = keepsHidden,
            OverlapLog2 = dice.Between(BlockMotion.MinOverlapLog2, BlockMotion.MaxOverlapLog2),
        };
        motion.Field.VectorShift = dice.Between(0, BlockMotion.MaxVectorShift);
        int splitPercent = dice.Pick(30, 60, 85);
        for (int root = 0; root < motion.Field.RootCount; root++)
        {
            Divide(motion.Field, motion.Field.Root(root), splitPercent);
        }

        return motion;
    }

    private void Divide(BlockField field, Block block, int splitPercent)
    {
        if (!field.IsCoded(block))
        {
            return;
        }

        if (block.SizeLog2 == Block.MinLog2 || !dice.Chance(splitPercent + (block.SizeLog2 == Block.MaxLog2 ? 25 : 0)))
        {
            field.Set(block, Mode(field, block), isMerged: false);
            return;
        }

        for (int child = 0; child < 4; child++)
        {
            Divide(field, block.Child(child), splitPercent);
        }
    }

    private BlockMode Mode(BlockField field, Block block)
    {
        const int Least = Samples.Min >> BlockMode.LevelShift, Most = Samples.Max >> BlockMode.LevelShift;
        var candidates = new BlockMode[BlockField.MaxCandidates];
        return dice.Chance(40) ? dice.Pick(candidates[..field.MergeCandidates(block, candidates)])
            : freedoms.HasFlag(Freedoms.FlatBlocks) && dice.Chance(20)
                ? BlockMode.Flat(
                    [.. Enumerable.Range(0, picture.Setup.PlaneCount).Select(_ => dice.Around(-12, 12, Least, Most))])
            : BlockMode.Moved(AnySources(), Vector(field.VectorShift), Vector(field.VectorShift));
    }
}
