using System.CommandLine;
using MeshSolve.Cli.Commands;
using MeshSolve.Cli.Commands.Testbeds;
using MeshSolve.Cli.Output;
using MeshSolve.Networks;

namespace MeshSolve.Cli;

/// <summary>The <c>meshsolve</c> command: finds the verb, runs it, and turns what goes wrong into a message and an exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        try
        {
            ParseResult parsed = Root().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (Usage.Handle(parsed, terminal) is int exitCode)
            {
                return exitCode;
            }

            return ((CliCommand)parsed.CommandResult.Command).Run(new Invocation(parsed, terminal, cancellation));
        }
        catch (InvalidInputException error)
        {
            terminal.Fail(error.Message);
            return ExitCode.BadInput;
        }
        catch (BoardsUnreachableException error)
        {
            terminal.Fail(error.Message);
            return ExitCode.Unreachable;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Note("Interrupted.");
            return ExitCode.Interrupted;
        }
        finally
        {
            terminal.EndProgress();
        }
    }

    public static RootCommand Root() => new(
        "Solves J x = h on a mesh of small boards that pass one number per edge, and verifies the answer.")
    {
        new SolveCommand(),
        new AnalyzeCommand(),
        new CompareCommand(),
        new AverageCommand(),
        new SmoothCommand(),
        new EstimateCommand(),
        new BeamformCommand(),
        TestbedCommand.Group(),
        new NodeCommand(),
        new ReproduceCommand(),
        new ExamplesCommand(),
    };
}
