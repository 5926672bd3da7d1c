using System.Numerics;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Solving;

namespace MeshSolve.Applications.Sensors;

/// <summary>
/// Takes boards through one set of readings after another, as live sensors would: they keep their job, hear what has changed, and go on
/// from their last answer. They get a new job when other sensors lack a reading, or when the old one cannot give a verified answer.
/// </summary>
/// <param name="pose">The problem for some readings.</param>
/// <param name="mesh">The boards.</param>
/// <param name="options">How to solve each step.</param>
/// <param name="cancellation">Ends the step that is under way.</param>
internal sealed class Replay(Func<double[], SensorProblem> pose, IMesh mesh, SolveOptions options, CancellationToken cancellation)
{
    private readonly SolveOptions _options = options with { IsReplay = true, Progress = null };
    private (double[] Values, SolveResult Result)? _last;

    /// <summary>The answer for the next readings; or why they have none, as when a part of the network has no reading yet.</summary>
    /// <exception cref="InvalidInputException">The options cannot work on this network, or on these boards.</exception>
    public (SolveResult? Result, string? Refusal) Step(double[] values)
    {
        cancellation.ThrowIfCancellationRequested();
        SolveResult? result = Resume(values);
        if (result is null)
        {
            SensorProblem problem;
            try
            {
                problem = pose(values);
            }
            catch (InvalidInputException refusal)
            {
                _last = null;
                return (null, refusal.Message);
            }

            Deployment deployment = MeshRun.Prepare(problem, mesh, _options, cancellation);
            OptionRules.Require(
                deployment.Sensors is [],
                $"--every replays the log's readings, so the boards can read no analog inputs. Remove \"sensors\".");
            result = MeshRun.Run(deployment, mesh, _options);
        }

        _last = result.Status == SolveStatus.Converged ? (values, result) : null;
        return (result, null);
    }

    /// <summary>Null if a new job is needed.</summary>
    private SolveResult? Resume(double[] values)
    {
        if (_last is not var (before, last) || !values.Select(double.IsNaN).SequenceEqual(before.Select(double.IsNaN))
            || values.Any(value => Math.Abs(value) > SensorProblem.LargestReading))
        {
            return null;
        }

        var changes = Enumerable.Range(0, values.Length).Where(row => !values[row].Equals(before[row]))
            .ToDictionary(row => row, row => (Complex)values[row]);
        if (changes.Count == 0)
        {
            return last with { Rounds = 0 };
        }

        try
        {
            // Only the log says which readings an answer must be for. A board that has rebooted may hold older ones.
            return mesh.Rerun(changes, _options) is { } harvest
                && harvest.Readings.Index().All(row => Complex.IsNaN(row.Item + values[row.Index]) || row.Item == values[row.Index])
                && Verifier.Judge(last.Deployment, harvest) is { Status: SolveStatus.Converged } result
                ? result
                : null;
        }
        catch (BoardsUnreachableException failure)
        {
            return Verifier.Unreachable(last.Deployment, failure);
        }
    }
}
