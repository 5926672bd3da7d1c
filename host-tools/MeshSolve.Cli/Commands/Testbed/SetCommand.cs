using System.CommandLine;
using System.Numerics;
using MeshSolve.Cli.Output;
using MeshSolve.Formats.Tables;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Records;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class SetCommand : TestbedCommand
{
    private readonly Argument<string> _row =
        Flag.Required("ROW", "The row, counting from 1 as in Matrix Market; after average or smooth, the sensor's id.");
    private readonly Argument<string> _value = Flag.Required("VALUE", "Its new entry of b, such as 21.5, -3 or 1.5-2i.");
    private readonly Option<double?> _timeout = TimeoutFlag(10);

    public SetCommand()
        : base("set", "Change one entry of b. The boards wake, and go on from where they were.", "lab 17 -2.5", "lab kitchen 21.5")
    {
        Arguments.Add(_row);
        Arguments.Add(_value);
        this.AddAll(_timeout);
    }

    public override int Run(Invocation run)
    {
        Complex value = NumberReader.Typed(run.Get(_value)) is { } typed && Complex.IsFinite(typed)
            ? typed
            : throw new InvalidInputException(
                $"VALUE takes a finite number with a decimal point, such as 21.5, -3 or 1.5-2i, not {TextFile.Quote(run.Get(_value))}.");
        using Testbed testbed = Open(run);
        SetReading set = testbed.Set(run.Get(_row), value, PatienceOf(run, _timeout));
        string lasting = set.SavedInMs switch
        {
            0 => "and keeps it until it gets another job",
            > 0 and int ms => $"and will save it in {(ms + 999) / 1000} s, since many changes in a row would wear out its flash",
            _ => "until it reboots or gets another job",
        };
        run.Terminal.WriteLine($"Board {set.Board} has {Words.Number(value)} for {set.Name}, {lasting}.");
        if (set.SavedInMs < 0)
        {
            run.Terminal.Warn($"Board {set.Board} could not write that to its flash, and will try again. Run 'meshsolve testbed doctor'.");
        }

        return ExitCode.Done;
    }
}
