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
    public void A_move_that_fails_undoes_those_before_it()
    {
        string old = Save("old.bin", "old");
        using (OutputStream first = new(old, overwrite: true), second = new(At("new/deep/a.bin")), third = new(At("late.bin")))
        {
            Directory.CreateDirectory(At("late.bin"));
            this.Invoking(_ => Publication.Commit(first, second, third)).Should().Throw<IOException>().WithMessage("*late.bin*");
        }

        File.ReadAllText(old).Should().Be("old");
        Directory.GetFileSystemEntries(Folder).Should().BeEquivalentTo(old, At("late.bin"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void Two_outputs_do_not_take_one_file_even_through_a_link()
    {
        Directory.CreateSymbolicLink(At("link"), Directory.CreateDirectory(At("real")).FullName);
        OutputPlaces.Overlap(At("real/%d.png"), At("link/7.png")).Should().BeTrue();
        using OutputStream first = new(At("real/a"), overwrite: true), second = new(At("link/a"), overwrite: true);
        this.Invoking(_ => Publication.Commit(first, second)).Should().Throw<IOException>().WithMessage("*same place*");
        File.Exists(At("real/a")).Should().BeFalse();
    }

    [Test]
    public void Images_of_no_pictures_are_an_error([Values("a.png", "new/%d.png")] string name)
    {
        using var writer = VideoWriter.Create(At(name), Format);
        writer.Invoking(empty => empty.Commit()).Should().Throw<InvalidInputException>().WithMessage("*no pictures*");
    }

    [Test]
    public void An_escaped_space_does_not_make_a_video_a_pattern() =>
        File.Exists(Save("my%20dog.y4m", Noise(Format))).Should().BeTrue();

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
