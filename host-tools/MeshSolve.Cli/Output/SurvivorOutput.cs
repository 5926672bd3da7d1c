using MeshSolve.Applications.Sensors;
using MeshSolve.Networks;

namespace MeshSolve.Cli.Output;

/// <summary>What is left of a job with --survive.</summary>
internal static class SurvivorOutput
{
    public static void AddTo(ResultOutput output, SolveResult result, IReadOnlyList<string> ids)
    {
        if (!result.Deployment.Survives)
        {
            return;
        }

        bool isAverage = result.Deployment.Problem is AverageProblem;
        output.Fields["lostLinks"] = LostLinks(result);
        output.Fields["parts"] = Parts(result, ids);
        if (result.AbsentBoards.Count > 0)
        {
            output.Facts.Add(("Absent", BoardsUnreachableException.Name(result.AbsentBoards)));
        }

        if (isAverage && result.Status == SolveStatus.Converged && result.Parts.Count > 1)
        {
            output.Facts.Insert(0, ("Part means", Words.Preview(
                result.Parts, rows => $"{Words.Number(result.X[rows[0]])} for {Words.Count(rows.Length, "sensor")}")));
        }
    }

    public static IEnumerable<int[]> LostLinks(SolveResult result) => result.LostLinks.Select(link => new[] { link.A, link.B });

    public static IEnumerable<object> Parts(SolveResult result, IReadOnlyList<string> ids) => result.Parts.Select(rows => new
    {
        Sensors = rows.Select(row => ids[row]),
        Boards = rows.Select(result.Deployment.BoardOf).Distinct().Order(),
        Mean = result.Deployment.Problem is AverageProblem ? AverageProblem.MeanAt(result, rows[0]) : null,
    });
}
