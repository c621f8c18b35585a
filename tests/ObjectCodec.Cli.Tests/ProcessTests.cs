using System.Diagnostics;

namespace ObjectCodec.Cli.Tests;

/// <summary>What only a real process shows: pipes, signals and limits.</summary>
[Platform(Exclude = "Win")]
public class ProcessTests : CommandTest
{
    [Test]
    public void Pipes_work_both_ways()
    {
        Shell("cat v.y4m | objcodec encode - --lossless -o - | objcodec extract - -o - | objcodec decode - -o - | cat > out.y4m")
            .Should().Be(0);
        ShouldBeSame("out.y4m", "v.y4m");
    }

    [Test]
    public void A_stream_is_recognised_in_a_pipe()
    {
        Run("encode ~v.y4m --lossless -o ~s.ovc");
        Shell("cat s.ovc | objcodec compare v.y4m - > said").Should().Be(0);
        File.ReadAllText(At("said")).Should().MatchRegex("all +inf");
    }

    [Test]
    public void A_pipe_of_another_length_than_its_masks_gives_both_counts()
    {
        Shell("rm masks/0000[78].png; cat v.y4m | objcodec encode - --masks masks -o s.ovc 2> said").Should().Be(1);
        File.ReadAllText(At("said")).Should().Contain("7 pictures").And.Contain("has 9");
    }

    [Test]
    public void Names_that_look_like_options_stay_names()
    {
        Shell("cp v.y4m ./-v; cp v.y4m @v; objcodec encode -o a.ovc -- -v && objcodec encode @v -o b.ovc").Should().Be(0);
        ShouldBeSame("a.ovc", "b.ovc");
    }

    [Test]
    public void Running_out_of_room_leaves_no_file()
    {
        // The runtime maps its code through a file unless told not to, and that file would pass the limit.
        Shell("mkdir out; ulimit -f 4; DOTNET_EnableWriteXorExecute=0 objcodec encode v.y4m --lossless -o out/s.ovc 2> said")
            .Should().Be(1);
        File.ReadAllText(At("said")).Should().Contain("out/s.ovc cannot be written");
        Directory.GetFileSystemEntries(At("out")).Should().BeEmpty();
    }

    [Test]
    public void A_signal_while_waiting_for_input_leaves_no_file()
    {
        Directory.CreateDirectory(At("out"));
        using var encoder = Start("exec \"$DOTNET\" \"$TOOL\" encode - -o out/s.ovc");
        encoder.StandardInput.BaseStream.Write(Bytes("v.y4m"));
        SpinWait.SpinUntil(() => Directory.GetFiles(At("out")).Length > 0 || encoder.HasExited);
        Shell($"kill -TERM {encoder.Id}").Should().Be(0);
        encoder.WaitForExit();
        encoder.ExitCode.Should().Be(128 + 15);
        Directory.GetFileSystemEntries(At("out")).Should().BeEmpty();
    }

    [Test]
    public void A_signal_ends_a_conformance_run_without_a_word_or_a_report()
    {
        using var runner = Start(
            "exec \"$DOTNET\" \"$TOOL\" conformance run --decoder 'touch started; sleep 60' --json report 2> said");
        SpinWait.SpinUntil(() => File.Exists(At("started")) || runner.HasExited);
        Shell($"kill -TERM {runner.Id}").Should().Be(0);
        runner.WaitForExit();
        runner.ExitCode.Should().Be((int)ExitCode.Interrupted);
        File.ReadAllText(At("said")).Should().BeEmpty();
        File.Exists(At("report")).Should().BeFalse();
    }

    private int Shell(string script)
    {
        using var process = Start($"objcodec() {{ \"$DOTNET\" \"$TOOL\" \"$@\" ; }}; {script}");
        process.WaitForExit();
        return process.ExitCode;
    }

    private Process Start(string script) => Process.Start(new ProcessStartInfo("/bin/sh", ["-c", script])
    {
        WorkingDirectory = Folder,
        RedirectStandardInput = true,
        Environment =
        {
            ["DOTNET"] = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            ["TOOL"] = typeof(Program).Assembly.Location,
        },
    })!;
}
