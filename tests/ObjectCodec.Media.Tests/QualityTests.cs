namespace ObjectCodec.Media.Tests;

public class QualityTests : MediaTest
{
    [Test]
    public void Equal_pictures_score_perfectly([Values(1, 21)] int side)
    {
        var picture = Noise(new VideoFormat(side, side));
        var meter = new QualityMeter(picture.Format);
        meter.Add(picture, picture);
        meter.Whole.Psnr.Should().Be(double.PositiveInfinity);
        meter.Whole.Ssim.Should().BeApproximately(1, 1e-9);
    }

    [Test]
    public void A_flat_error_has_the_scores_of_the_formulas()
    {
        var format = new VideoFormat(50, 10);
        var meter = new QualityMeter(format);
        meter.Add(Flat(format, 10, 100, 100), Flat(format, 20, 101, 99));
        meter.Whole.PlanePsnr.Select(psnr => Math.Round(psnr, 2)).Should().Equal(28.13, 48.13, 48.13);
        meter.Whole.Psnr.Should().BeApproximately(33.13, 0.01);
        meter.Whole.Ssim.Should().BeApproximately((400 + 6.5025) / (500 + 6.5025), 1e-9);
    }

    [Test]
    public void An_error_counts_only_for_its_own_object()
    {
        var labels = Stripes(0, 0, 0, 0, 5, 5);
        var reference = Noise(new VideoFormat(labels.Width, labels.Height));
        var test = reference.Clone();
        test.Row(0, 2)[22] ^= 64;
        var meter = new QualityMeter(reference.Format);
        meter.Add(reference, test, labels);
        (meter.Objects[0].Psnr, meter.Objects[0].Pixels).Should().Be((double.PositiveInfinity, 96));
        meter.Objects[5].PlanePsnr[0].Should().BeApproximately(10 * Math.Log10(255.0 * 255 * 48 / 4096), 1e-9);
        meter.Objects[5].Ssim.Should().BeLessThan(meter.Objects[0].Ssim);
    }
}
