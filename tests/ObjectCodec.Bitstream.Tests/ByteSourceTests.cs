namespace ObjectCodec.Bitstream.Tests;

public class ByteSourceTests
{
    [Test]
    public void A_large_piece_is_taken_whole_after_bytes_that_were_read_ahead([Values(0, 100)] int readAhead)
    {
        var bytes = new byte[300_000];
        new Random(1).NextBytes(bytes);
        var source = new ByteSource(new MemoryStream(bytes) { Position = 5 });
        source.Fill(10, readAhead);

        var (first, large) = (source.Take(10), source.TakePayload(200_000));
        var (tooLarge, rest) = (source.TakePayload(100_000), source.TakePayload(99_985));

        first.Should().Equal(bytes[5..15]);
        large!.Value.Span.SequenceEqual(bytes.AsSpan(15, 200_000)).Should().BeTrue();
        tooLarge.Should().BeNull();
        rest!.Value.Span.SequenceEqual(bytes.AsSpan(200_015)).Should().BeTrue();
        source.Position.Should().Be(299_995);
    }
}
