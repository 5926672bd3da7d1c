using System.CommandLine;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Tables;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Cli;

/// <summary>MATRIX [RHS], and the options for reading them.</summary>
internal sealed class SystemArguments
{
    private readonly Argument<string> _matrix =
        Flag.Required("MATRIX", "A symmetric or Hermitian definite matrix: Matrix Market, CSV, text, .xlsx, .npy or .npz.");
    private readonly Argument<string?> _rightHandSide = Flag.Optional("RHS", "The right-hand side b. [default: all ones]");
    private readonly ReadFlags _read = new();

    private readonly Option<string[]> _ground =
        Flag.Texts("--ground", "ROW", "Hold this row at 0, as a graph's Laplacian needs. It may be repeated.");

    public void AddTo(Command command)
    {
        command.Arguments.Add(_matrix);
        command.Arguments.Add(_rightHandSide);
        command.AddAll(_ground);
        _read.AddTo(command);
    }

    /// <summary>The files that no output may overwrite, the matrix first.</summary>
    public string?[] Paths(Invocation run) => [run.Get(_matrix), run.Get(_rightHandSide)];

    public (GivenSystem System, InputVectors RightHandSides) ReadFiles(Invocation run)
    {
        run.Terminal.ShowProgress(new SolveProgress("Reading"));
        ReadOptions options = _read.From(run);
        InputMatrix matrix = MatrixFile.ReadSquare(run.Get(_matrix), options);
        InputVectors sides = run.Get(_rightHandSide) is { } path
            ? VectorFile.ReadFor(matrix, path, options.Next())
            : new InputVectors([LinearProblem.Ones(matrix.Rows)]);
        run.Terminal.ShowProgress(new SolveProgress("Checking the matrix"));
        var rows = new RowNames("row", matrix.Rows, matrix.Names);
        IEnumerable<int> grounded = run.Items(_ground).Select(rows.Find);
        GivenSystem system = NamingTheFile(run, () => new GivenSystem(matrix.Padded, matrix.Names, grounded));
        foreach (string note in system.Notes)
        {
            options.Note($"{run.Get(_matrix)}: {note}");
        }

        return (system, sides);
    }

    /// <summary>A problem for each right-hand side, under the title that the file gives it, or else x1, x2 and so on.</summary>
    public (string Title, LinearProblem Problem)[] ReadAll(Invocation run, SolveOptions options)
    {
        var (system, sides) = ReadFiles(run);
        string[]? titles = sides.Titles is { } given && RowLabels.AreNames(given) ? given : null;
        (string, LinearProblem)[] problems = NamingTheFile(run, () => sides.Columns
            .Select((b, index) => (titles?[index] ?? $"x{index + 1}", system.Pose(b, options.Tolerance, run.Cancellation))).ToArray());
        if (run.Get(_rightHandSide) is null)
        {
            run.Terminal.Note("No right-hand side was given, so b is all ones.");
        }

        return problems;
    }

    /// <summary>For a command that takes one right-hand side.</summary>
    public LinearProblem Read(Invocation run, SolveOptions options) => ReadAll(run, options) is [var only]
        ? only.Problem
        : throw new InvalidInputException(
            $"{run.Get(_rightHandSide)}: {run.Parsed.CommandResult.Command.Name} takes one right-hand side. "
            + "Give it one column, or use 'meshsolve solve', which takes them in turn, also with --testbed.");

    /// <summary>Puts the matrix's path before any complaint about its content.</summary>
    public T NamingTheFile<T>(Invocation run, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{run.Get(_matrix)}: {error.Message}", error);
        }
    }
}
