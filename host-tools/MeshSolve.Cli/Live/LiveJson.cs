using MeshSolve.Cli.Commands.Testbeds;
using MeshSolve.Cli.Output;
using MeshSolve.Planning;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Cli.Live;

/// <summary>The objects that <c>record --json</c> prints, that MQTT carries and that the dashboard serves.</summary>
internal static class LiveJson
{
    public static object Of(Answer answer)
    {
        SolveResult result = answer.Result;
        IReadOnlyList<string> ids = new RowNames(result.Deployment.Problem).Ids;
        bool isComplex = result.Deployment.Problem.IsComplex;
        return new
        {
            Time = answer.Stamp,
            Job = JobNames.Of(result.Deployment.JobId),
            result.Status,
            result.Error,
            result.AbsentBoards,
            LostLinks = SurvivorOutput.LostLinks(result),
            Parts = SurvivorOutput.Parts(result, ids),
            Ids = ids,
            X = Json.Values(result.X, isComplex),
            Readings = Json.Values(answer.Readings, isComplex),
        };
    }

    /// <summary>The fields of <c>testbed status --json</c>, and what only watching can tell.</summary>
    public static object Of(BoardHealth board, Health health) => Json.Union(
        new { Time = health.Stamp },
        SurveyOutput.Fields(board.Report),
        new
        {
            board.StuckFor,
            Links = health.LinksOf(board.Id).Select(link =>
                new { Board = link.A == board.Id ? link.B : link.A, link.State, link.DatagramsPerSecond, link.ResentShare }),
        });
}
