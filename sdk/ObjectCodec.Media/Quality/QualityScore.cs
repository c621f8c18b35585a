namespace ObjectCodec.Media;

/// <summary>
/// How near a video, or one object of it, is to a reference. PSNR is in dB, and infinite where there is no error.
/// </summary>
public sealed class QualityScore
{
    internal QualityScore(long pixels, IReadOnlyList<double> planePsnr, double psnr, double ssim) =>
        (Pixels, PlanePsnr, Psnr, Ssim) = (pixels, planePsnr, psnr, ssim);

    /// <summary>The number of pixels compared, over all pictures, without those that are transparent in the reference.</summary>
    public long Pixels { get; }

    /// <summary>Each plane's PSNR, from its error pooled over all pictures. NaN where no sample counts.</summary>
    public IReadOnlyList<double> PlanePsnr { get; }

    /// <summary>(6 Y + U + V) / 8 for YUV; for grey and RGB, from the pooled error of the colour planes, without alpha.</summary>
    public double Psnr { get; }

    /// <summary>The mean SSIM of luma, or of red, green and blue. NaN where no window is centred on the object.</summary>
    public double Ssim { get; }
}
