namespace ObjectCodec.Codec.Tests;

public class PictureTests
{
    [Test]
    public void Bytes_go_in_and_out_with_their_padding_left_alone([Values(null, 21, 40)] int? stride)
    {
        var picture = new Picture(new VideoFormat(41, 5));
        int width = picture.Format.PlaneWidth(1), step = stride ?? width;
        byte[] bytes = [.. Enumerable.Range(0, (2 * step) + width).Select(at => (byte)(at % step < width ? 255 - at : 0))];
        var copy = new byte[bytes.Length];

        picture.CopyFrom(1, bytes, stride);
        picture.CopyTo(1, copy, stride);

        picture.Row(1, 2)[20].Should().Be((ushort)(255 - (2 * step) - 20));
        copy.Should().Equal(bytes);
    }

    [Test]
    public void What_does_not_fit_is_refused()
    {
        var format = new VideoFormat(4, 2);
        Assert.Throws<ArgumentException>(() => new Picture(format).CopyFrom(0, new byte[7]));
        Assert.Throws<ArgumentException>(() => new Picture(format).CopyTo(0, new byte[8], stride: 3));
        Assert.Throws<InvalidOperationException>(() => new Picture(format with { BitDepth = 10 }).CopyFrom(0, new byte[8]));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Picture(format).Plane(3));
        Assert.Throws<ArgumentException>(() => _ = new Picture(format with { BitDepth = 16 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => _ = new ObjectPicture(65536, null));
    }
}
