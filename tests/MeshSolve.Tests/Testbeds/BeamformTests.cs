using MeshSolve.Examples;
using MeshSolve.Formats.Sound;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class BeamformTests
{
    [Fact]
    public void A_testbed_gives_the_simulators_sound()
    {
        using var lab = new Lab(3).Start();
        string simulated = lab.Scratch.PathOf("sim.wav"), real = lab.Scratch.PathOf("testbed.wav");

        Beamform(lab, "--on", "sim", "--out", simulated);
        Beamform(lab, "--testbed", lab.Root, "--out", real);

        Assert.Equal(File.ReadAllBytes(simulated), File.ReadAllBytes(real));
        Assert.All(lab.Boards, board => Assert.NotEqual(0, lab[board].FlashWrites));
    }

    [Fact]
    public void Boards_with_little_memory_get_smaller_batches()
    {
        using var lab = new Lab(3, "--memory", "20000").Start();

        CliRun run = Beamform(lab, "--testbed", lab.Root, "--json");

        Assert.InRange(run.Number("boardBytes"), 10_000, 20_000);
        Assert.True(run.Number("batches") > 1);
    }

    [Fact]
    public void Microphones_go_where_they_are_placed_and_around_a_board_that_is_left_out()
    {
        using var lab = new Lab(5);
        Array.ForEach([1, 2, 4], board => lab.Start(board));
        string placement = lab.Scratch.Write("placement.csv", "mic,board\n1,4\n3,0\n");

        CliRun run = Beamform(lab, "--testbed", lab.Root, "--placement", placement, "--without", "0", "--json");

        Assert.Equal("tree", run.Json.GetProperty("method").GetString());
        Assert.Equal([4, 1, 2], run.Json.GetProperty("boardOfMicrophone").EnumerateArray().Select(board => board.GetInt32()));
        Assert.Contains("Board 0 is left out, so other boards take microphone 3.", run.Error);
    }

    private static CliRun Beamform(Lab lab, params string[] options)
    {
        string recording = lab.Scratch.PathOf("in.wav"), positions = lab.Scratch.Write("p.csv", "0,0\n0.25,0\n0.5,0\n");
        WavFile.Write(recording, 8_000, ExampleSounds.Recording(8_000).Channels[..3]);
        CliRun run = CliRun.Of(["beamform", recording, "--positions", positions, "--talker", "0.5,1.2", "--noise", "0:1.5", .. options]);
        Assert.True(run.ExitCode == 0, run.Error + run.Out);
        return run;
    }
}
