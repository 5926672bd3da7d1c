using System.CommandLine;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Checkups;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class DoctorCommand : TestbedCommand
{
    private readonly Option<double?> _timeout = TimeoutFlag(5);
    private readonly Option<bool> _json = JsonFlag();

    public DoctorCommand()
        : base("doctor", "Test each board and the links between them, and say what to put right. The job goes on.", "lab", "lab --json")
    {
        this.AddAll(_timeout, _json);
    }

    public override int Run(Invocation run)
    {
        using Testbed testbed = Open(run);
        Checkup checkup = testbed.Examine(PatienceOf(run, _timeout).SilenceMs, run.Terminal.ShowProgress);
        if (run.Get(_json))
        {
            run.Terminal.WriteJson(CheckupOutput.Fields(checkup));
        }
        else
        {
            CheckupOutput.Write(run.Terminal, checkup);
        }

        if (checkup.Silence is { } silence)
        {
            throw silence;
        }

        return checkup.Findings.Any(finding => finding.IsFault) ? ExitCode.NotVerified : ExitCode.Done;
    }
}
