using System.Numerics;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Planning;

/// <summary>Right-hand sides that flatter a method, and rows that hide an error from the boards.</summary>
public class AnyReadingsTests
{
    [Theory]
    [InlineData("ring", 2)]
    [InlineData("even", 1.01)]
    public void A_job_that_stays_on_boards_is_not_planned_for_its_first_b(string matrix, double value)
    {
        using var job = new SimulatedJob(OnOnes(matrix), Live with { KeepsToIterative = true }).Provision();
        Assert.Equal(SolveStatus.Converged, job.Collect().Status);

        job.Set(2, value);

        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Theory]
    [InlineData("glicd", false)]
    [InlineData("jacobi", false)]
    [InlineData("licd", true)]
    public void Nor_are_a_named_methods_parameters_and_window(string method, bool doubleLoop)
    {
        SolveOptions options = Live with { Method = method, DoubleLoop = doubleLoop, Tolerance = 1e-3, Boards = 1 };
        using var job = new SimulatedJob(OnOnes("even"), options).Provision();
        job.Collect();

        job.Set(2, 1.01);

        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(8, false)]
    [InlineData(2, true)]
    public void Boards_wait_for_a_far_row_whose_small_diagonal_magnifies_its_error(int boards, bool staysOnBoards)
    {
        const int Size = 20;
        static double Unit(int row) => row == Size - 1 ? 1e-6 : 1;
        var entries =
            from row in Enumerable.Range(0, Size)
            from column in Enumerable.Range(0, Size)
            where Math.Abs(row - column) <= 1
            select (row, column, (Complex)((row == column ? 1 : -0.3) * Unit(row) * Unit(column)));
        var problem = new LinearProblem(SparseMatrix.FromEntries(Size, entries), [1, .. new Complex[Size - 1]]);
        using var job = new SimulatedJob(problem, (staysOnBoards ? Live : Sim) with { Boards = boards, KeepsToIterative = true });

        Assert.Equal(SolveStatus.Converged, job.Provision().Collect().Status);
    }

    /// <summary>All ones is an eigenvector of both, and neither is walk-summable.</summary>
    private static LinearProblem OnOnes(string name)
    {
        const int Size = 12;
        double Entry(int gap) => gap == 0 ? 1 : name == "even" ? 0.95 : gap == 1 ? -0.55 : gap == 2 ? 0.1 : 0;
        var entries =
            from row in Enumerable.Range(0, Size)
            from column in Enumerable.Range(0, Size)
            select (row, column, (Complex)Entry(Math.Min(Math.Abs(row - column), Size - Math.Abs(row - column))));
        return new LinearProblem(SparseMatrix.FromEntries(Size, entries), LinearProblem.Ones(Size));
    }
}
