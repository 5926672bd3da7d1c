using System.CommandLine;
using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Cli;
using MeshSolve.Cli.Output;
using MeshSolve.Core.Jobs;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;
using Rig = OnDevice.Rig;

namespace MeshSolve.Tests.Device;

/// <summary>Cuts the jobs of an on-device scenario with the host's own planner and job builder.</summary>
internal static class HostJobs
{
    /// <summary>If set, gets each plan whose jobs a scenario on this thread asks for.</summary>
    [field: ThreadStatic]
    public static Action<Rig.Plan> Listener { get; set; }

    public static Job Cut(Rig.Plan plan, int board)
    {
        SolveOptions options = Parse(plan.Flags ?? "") with { Schedule = plan.AsyncPeriodMs == 0 ? Schedule.Lockstep : Schedule.Async };
        Problem problem = Pose(plan, options);
        int[] boardOfRow = [.. Enumerable.Range(0, problem.Size).Select(row => row * plan.Boards / problem.Size)];
        var layout = new Layout(problem.Couplings, [.. Enumerable.Range(0, plan.Boards)], boardOfRow);
        Deployment deployment = plan.Flags is null
            ? Deployment.Of(problem, AsGiven(plan), layout, options)
            : Deployment.Prepare(problem, options, new Site(layout), CancellationToken.None);
        Assert.Equal(plan.Kind.Name, deployment.Plan.Method.Name);
        float[] constants = plan.EdgeConstants is [] ? deployment.Plan.EdgeConstants : Array.ConvertAll(plan.EdgeConstants, c => (float)c);
        return new JobBuilder(deployment with
        {
            Plan = deployment.Plan with { EdgeConstants = constants },
            JobId = plan.JobId,
            Tolerance = plan.Tolerance,
            MaxRounds = plan.MaxRounds,
            AsyncPeriodMs = plan.AsyncPeriodMs,
        }).Build(board, Rig.Board.AddressOf);
    }

    private static SolveOptions Parse(string flags)
    {
        var solveFlags = new SolveFlags();
        var command = new Command("solve");
        command.AddAll([solveFlags.Survive, .. solveFlags.All]);
        ParseResult parsed = command.Parse(flags);
        Assert.Empty(parsed.Errors);
        return solveFlags.From(new Invocation(parsed, new Terminal(TextWriter.Null, TextWriter.Null), CancellationToken.None));
    }

    private static Plan AsGiven(Rig.Plan plan) => new(plan.Kind, plan.Parameters)
    {
        WindowRounds = plan.WindowRounds,
        Outer = plan.InnerRounds == 0 ? null : new OuterLoop(plan.OuterDamping, plan.InnerRounds),
    };

    private static Problem Pose(Rig.Plan plan, SolveOptions options)
    {
        Rig.Problem given = plan.Problem;
        Complex[] Values(double[] parts) => [.. parts.Chunk(given.Components).Select(z => new Complex(z[0], z.ElementAtOrDefault(1)))];
        var matrix = SparseMatrix.FromEntries(given.Rows, Values(given.Matrix).Select((z, i) => (i / given.Rows, i % given.Rows, z)));
        if (given.Objective is null)
        {
            Complex[] b = Values(given.RightHandSide);
            return plan.Flags is null ? new UncheckedProblem(ScaledMatrix.Of(matrix), b) : new LinearProblem(matrix, b);
        }

        var network = SensorNetwork.Numbered(
            given.Rows, matrix.Entries().Where(entry => entry.Row < entry.Column).Select(entry => (entry.Row, entry.Column)));
        return given.Objective is [var alpha, var step, var outlier]
            ? SmoothingProblem.For(options, network, given.RightHandSide, new(alpha, step > 0 ? step : null, outlier > 0 ? outlier : null))
            : new AverageProblem(network, given.RightHandSide);
    }

    /// <summary>Lets through what the host would spare a board: a matrix that is not definite, or a b beyond float32.</summary>
    private sealed class UncheckedProblem(ScaledMatrix scaled, Complex[] rightHandSide) : Problem
    {
        public override SparseMatrix Couplings => scaled.Couplings;

        public override double[] Scale => scaled.Scale;

        public override Complex[] Readings => rightHandSide;

        public override double Unit => 1;

        public override string ReferenceName => throw new NotSupportedException();

        public override Complex[] Reference(Complex[] readings) => throw new NotSupportedException();

        public override double Residual(Complex[] x, Complex[] readings) => throw new NotSupportedException();
    }
}
