using System.Numerics;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using MeshSolve.Planning.Tunings;
using MeshSolve.Problems;

namespace MeshSolve.Experiments;

/// <summary>
/// The double loop as a baseline, for a real J with unit diagonal. The papers end each outer turn at a threshold, which boards could
/// only agree on at a cost in rounds. So here the host ends the turns, free of charge, around the node's own inner method.
/// Rounds are the inner ones, summed.
/// </summary>
internal sealed class DoubleLoops(Lab lab, LinearProblem problem, double s, double tolerance = Lab.Tolerance)
{
    public const string SolvingEachTurnNote =
        "The host runs the outer loop around dry runs of the node's inner method, and counts the inner rounds. Each turn starts from " +
        "zero messages and solves for the change in x, to 1e-5 of that change.";

    public const string OnNodeNote =
        "The node's own double loop, whose turns have a fixed number of warm-started rounds, is shown beside it.";

    private const double InnerTolerance = 1e-5;

    /// <summary>(1 − s) J + s I.</summary>
    private readonly LinearProblem _inner = PaperProblems.Loaded(problem, s);

    /// <summary>
    /// Solves every turn to a threshold against that turn's exact answer, as the LiCD paper does. Solving for the change in x gives the
    /// same outer iterates, and keeps the inner error far below the outer one, which float32 could not do for x itself.
    /// </summary>
    public Outcome SolvingEachTurn(MethodKind method)
    {
        Job job = StartInner(method).Job;
        var x = new Complex[problem.Size];
        int rounds = 0;
        while (ErrorNorm.Of(x, problem.Solution) > tolerance)
        {
            lab.Cancellation.ThrowIfCancellationRequested();
            Complex[] residual = [.. problem.Matrix.Multiply(x).Select((product, row) => (1 - s) * (problem.Readings[row] - product))];
            Complex[] exactChange = _inner.Reference(residual);
            job.Readings = Array.ConvertAll(residual, value => value.Real);
            var turn = new BlockRunner(job);
            for (; !(ErrorNorm.Of(EstimatesOf(turn), exactChange) <= InnerTolerance); turn.Step())
            {
                if (++rounds > Lab.MaxRounds || turn.Method.IsIllPosed)
                {
                    return new Outcome(null, turn.Method.IsIllPosed, []);
                }
            }

            x = [.. x.Zip(EstimatesOf(turn), Complex.Add)];
        }

        return new Outcome(rounds, false, []);
    }

    /// <summary>
    /// Ends a turn once a round moves the estimates by 1e-5 or less on average, as the min-sum-min paper does. That paper does not say how
    /// a turn starts; here it keeps the last turn's messages, and the count stops at the first round within the tolerance.
    /// </summary>
    public Outcome UntilStill(MethodKind method)
    {
        BlockRunner run = StartInner(method);
        Complex[] x = EstimatesOf(run);
        for (int rounds = 1; rounds <= Lab.MaxRounds && !run.Method.IsIllPosed; rounds++)
        {
            Complex[] before = x;
            run.Step();
            x = EstimatesOf(run);
            if (ErrorNorm.Of(x, problem.Solution) <= tolerance)
            {
                return new Outcome(rounds, false, []);
            }

            if (x.Zip(before, Complex.Subtract).Average(Complex.Abs) <= InnerTolerance)
            {
                lab.Cancellation.ThrowIfCancellationRequested();
                run.Job.Readings = [.. x.Select((value, row) => (((1 - s) * problem.Readings[row]) + (s * value)).Real)];
                run.Job.LoadRightHandSide(run.Method);
            }
        }

        return new Outcome(null, run.Method.IsIllPosed, []);
    }

    /// <summary>The node's own <see cref="DoubleLoop"/>, with the turn length that the planner gives it.</summary>
    public Outcome OnNode(MethodKind method)
    {
        var options = new SolveOptions { DoubleLoop = true, S = s };
        return lab.Dry(problem, Tuning.Of(method).Candidates(problem, options, Lab.MaxRounds, lab.Cancellation).Single(), tolerance);
    }

    private static Complex[] EstimatesOf(BlockRunner run) => Array.ConvertAll(run.Method.Estimates, x => (Complex)(x * run.Job.Unit));

    private BlockRunner StartInner(MethodKind method) => new DryRun(_inner, new Plan(method, new double[method.Parameters.Length])).Block;
}
