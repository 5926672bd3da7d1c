using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Solving;

namespace MeshSolve.Tests.Support;

/// <summary>A problem on simulated boards, for tests that reach in between provisioning and collecting.</summary>
internal sealed class SimulatedJob : IDisposable
{
    private static readonly Patience Patient = new(SilenceMs: 120_000);

    public SimulatedJob(Problem problem, SolveOptions options)
    {
        Deployment = Deployment.Prepare(problem, options, new Site(Layout.Split(problem.Couplings, options.Boards ?? 4)), default);
        Mesh = new SimulatedMesh(Deployment.Layout.Boards.Count, options.Faults, options.Seed);
    }

    public Deployment Deployment { get; set; }

    public SimulatedMesh Mesh { get; }

    public BoardStatus[] Statuses => [.. Mesh.Boards.Select(board => board.Node!.Describe())];

    public SimulatedJob Provision()
    {
        new Provisioner(Mesh.NewClient(), Patient).Provision(Deployment);
        return this;
    }

    /// <summary>With a host that has just been switched on.</summary>
    public SolveResult Collect() => MeshRun.Collect(Mesh.NewClient(), Deployment, Patient);

    public Outcome Set(int row, double value)
    {
        int board = Deployment.Layout.PlaceOfRow[row];
        BoardClient client = Mesh.NewClient();
        client.Statuses([board], Patient.SilenceMs);
        var request = new Request(
            board, Verb.Set, body => body.Int64(Deployment.JobId).Int32(Deployment.Layout.IndexInBoard[row]).Double(value).Double(0));
        return client.Demand([request], Patient.SilenceMs)[board].Outcome;
    }

    public void Dispose() => Mesh.Dispose();
}
