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
    public void Colour_counts_only_where_the_reference_shows_it()
    {
        var format = new VideoFormat(16, 8) { HasAlpha = true };
        Picture reference = Flat(format, 10, 100, 100, 0), test = Flat(format, 200, 0, 0, 0);
        for (int y = 0; y < format.Height; y++)
        {
            reference.Row(3, y)[..7].Fill(1);
            test.Row(0, y)[..7].Fill(20);
            test.Row(1, y / 2)[..4].Fill(101);
            test.Row(2, y / 2)[..4].Fill(100);
            test.Row(2, y / 2)[3] = 102;
        }

        var meter = new QualityMeter(format);
        meter.Add(reference, test);
        meter.Whole.Pixels.Should().Be(7 * 8);
        meter.Whole.PlanePsnr.Select(psnr => Math.Round(psnr, 2)).Should().Equal(28.13, 48.13, 48.13, 51.72);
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
