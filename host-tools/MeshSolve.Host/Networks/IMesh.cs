using System.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Networks;

/// <summary>Boards to solve on. A solve is handed one, and does not know whether they are simulated, local or a testbed.</summary>
internal interface IMesh : IDisposable
{
    /// <summary>What the user should put right, however a solve ends.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>The ids of the boards that may be used. A mesh that is made to order has <paramref name="wanted"/> or more.</summary>
    /// <exception cref="InvalidInputException">The options do not go with these boards.</exception>
    int[] BoardsFor(SolveOptions options, int wanted);

    /// <summary>Spreads a problem's rows over the boards.</summary>
    /// <exception cref="InvalidInputException">The options do not go with these boards.</exception>
    Site Place(Problem problem, SolveOptions options);

    /// <summary>What those of the boards that answer at once can do, by id.</summary>
    IReadOnlyDictionary<int, BoardLimits> LimitsOf(IEnumerable<int> boards, SolveOptions options);

    /// <summary>Gives the boards their jobs, and waits for their answer.</summary>
    /// <exception cref="InvalidInputException">Some board cannot hold its job.</exception>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or cannot take part.</exception>
    Harvest Run(Deployment deployment, SolveOptions options);

    /// <summary>Changes some readings of the job that <see cref="Run"/> last gave, and waits for the answer. Null if it is gone.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or cannot take part.</exception>
    Harvest? Rerun(IReadOnlyDictionary<int, Complex> readings, SolveOptions options);
}
