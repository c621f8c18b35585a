namespace ObjectCodec.Media;

/// <summary>How near a video, or one object of it, is to a reference. PSNR is in dB, and infinite where there is no error.</summary>
/// <param name="Pixels">The number of pixels compared, over all pictures.</param>
/// <param name="PlanePsnr">
/// Each plane's PSNR, from its error pooled over all pictures. NaN where an object has no chroma sample.
/// </param>
/// <param name="Psnr">(6 Y + U + V) / 8 for YUV; for grey and RGB, from the error pooled over the colour planes.</param>
/// <param name="Ssim">The mean SSIM of luma, or of red, green and blue. NaN where no window is centred on the object.</param>
public sealed record QualityScore(long Pixels, IReadOnlyList<double> PlanePsnr, double Psnr, double Ssim);
