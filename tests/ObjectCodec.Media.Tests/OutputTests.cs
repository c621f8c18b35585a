namespace ObjectCodec.Media.Tests;

public class OutputTests : MediaTest
{
    private static readonly VideoFormat Format = new(4, 4);

    [Test]
    public void Nothing_is_left_of_an_output_that_was_not_committed([Values("new/v.y4m", "new/deep/%05d.png")] string name)
    {
        using (var writer = VideoWriter.Create(At(name), Format))
        {
            writer.Write(Noise(Format));
        }

        Directory.GetFileSystemEntries(Folder).Should().BeEmpty();
    }

    [Test]
    public void An_existing_file_is_replaced_only_on_request_and_on_commit()
    {
        string path = Save("a.bin", "old");
        this.Invoking(_ => new OutputStream(path)).Should().Throw<IOException>().WithMessage("*a.bin*--overwrite*");
        using var file = new OutputStream(path, overwrite: true);
        file.Write("new"u8);
        File.ReadAllText(path).Should().Be("old");
        file.Commit();
        File.ReadAllText(path).Should().Be("new");
    }

    [Test]
    public void A_file_that_appears_meanwhile_is_kept_and_named()
    {
        using var file = new OutputStream(At("a.bin"));
        string path = Save("a.bin", "other");
        file.Invoking(late => late.Commit()).Should().Throw<IOException>().WithMessage("*a.bin cannot be written*");
        File.ReadAllText(path).Should().Be("other");
    }

    [Test]
    public void A_clash_in_the_middle_of_a_sequence_writes_none_of_it()
    {
        string old = Save("out/1.png", "old");
        this.Invoking(_ => Save("out/%d.png", Noise(Format), Noise(Format))).Should().Throw<IOException>().WithMessage("*1.png*");
        Directory.GetFileSystemEntries(At("out")).Should().Equal(old);
    }

    [Test]
    public void Older_pictures_after_a_sequence_are_pointed_out()
    {
        Save("out/1.png", "old");
        Save("out/%d.png", Noise(Format));
        Warnings.Should().ContainSingle().Which.Should().Contain("1.png");
    }

    [Test]
    public void One_image_does_not_take_two_pictures() =>
        this.Invoking(_ => Save("a.png", Noise(Format), Noise(Format))).Should().Throw<InvalidInputException>()
            .WithMessage("*%05d.png*");

    [Test]
    [Platform(Exclude = "Win")]
    public void A_link_is_written_through()
    {
        string real = Save("real.bin", "old");
        File.CreateSymbolicLink(At("link.bin"), real);
        using var file = new OutputStream(At("link.bin"), overwrite: true);
        file.Write("new"u8);
        file.Commit();
        File.ReadAllText(real).Should().Be("new");
    }

    [Test]
    public void Alpha_that_a_file_cannot_hold_is_pointed_out()
    {
        Save("a.bmp", Noise(Format with { HasAlpha = true }));
        Warnings.Should().ContainSingle().Which.Should().Contain("alpha");
    }
}
