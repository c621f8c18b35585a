using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The jobs that take one picture through the encoder. Each is null until it has been started.</summary>
internal sealed class PictureJobs
{
    private readonly EncoderPicture picture;
    private readonly PictureEncoder encoder;
    private readonly Stage preparing;
    private readonly Stage analysing;
    private readonly Stage filtering;
    private readonly Stage coding;
    private readonly Stage writing;
    private QualityPlan? quality;
    private ChunkCoders? coders;
    private MotionMode mode;

    public PictureJobs(EncoderPicture picture)
    {
        (this.picture, encoder) = (picture, new PictureEncoder(picture));
        preparing = new(() => picture.Pyramid.Build(picture.Source, picture.Syntax.Setup.Format.ColorPlaneCount));
        analysing = new(() => picture.Analysis.Analyse(picture));
        filtering = new(() => picture.Filter.Apply(picture, quality!.LeafStep));
        (coding, writing) = (new(Code), new(Write));
    }

    public Job? Prepared { get; private set; }

    public Job? Analysed { get; private set; }

    public Job? Coded { get; private set; }

    public void Reset() => (Prepared, Analysed, Coded, quality, coders) = (null, null, null, null, null);

    public void Prepare(JobGraph jobs) => Prepared = preparing.Start(jobs);

    public void Analyse(JobGraph jobs) =>
        Analysed = analysing.Start(jobs, Prepared, Reference(0)?.Prepared, Reference(1)?.Prepared);

    /// <summary>Codes the picture once its plan is ready, after filtering it if it has been given neighbours for that.</summary>
    public void Code(JobGraph jobs, QualityPlan plan, Job planned, MotionMode motion)
    {
        (quality, mode) = (plan, motion);
        var filtered = picture.Filter is { Result: null, Neighbours.Count: > 0 }
            ? filtering.Start(jobs, [planned, .. picture.Filter.Neighbours.Select(near => near.Jobs.Prepared)])
            : null;
        Coded = coding.Start(jobs, planned, filtered, Reference(0)?.Coded, Reference(1)?.Coded);
    }

    public Job Write(JobGraph jobs, ChunkCoders chunks, Job? previous)
    {
        coders = chunks;
        return writing.Start(jobs, previous, Coded);
    }

    private PictureJobs? Reference(int index) => index < picture.References.Length ? picture.References[index].Jobs : null;

    private void Code()
    {
        encoder.Encode(quality!, mode);
        foreach (var reference in picture.References)
        {
            Release(reference);
        }

        Release(picture);
    }

    private void Release(EncoderPicture used)
    {
        if (used.RemoveUser() && !used.IsKey && !quality!.Options.LowDelay)
        {
            used.Search.Dispose();
            if (quality.Options.OnReconstructed is null)
            {
                used.Decoded.ReleaseSamples();
            }
        }
    }

    private void Write()
    {
        picture.Syntax.Code(coders!);
        picture.Syntax.ReleaseTexture();
    }

    private readonly struct Stage(Action work)
    {
        private readonly Job job = new();

        public Job Start(JobGraph jobs, params ReadOnlySpan<Job?> after) => jobs.Restart(job, work, after);
    }
}
