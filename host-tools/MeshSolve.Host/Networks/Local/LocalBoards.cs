using MeshSolve.Planning;

namespace MeshSolve.Networks.Local;

/// <summary>Runs each deployment on a new <see cref="LocalMesh"/>.</summary>
internal sealed class LocalBoards(CancellationToken cancellation) : FreshBoards(cancellation)
{
    public override Harvest Run(Deployment deployment, SolveOptions options)
    {
        var mesh = new LocalMesh(deployment.Layout.Boards, options.Faults, options.Seed, BudgetOf(options), Cancellation);
        return ProvisionAndCollect(mesh, mesh.Client, deployment, options);
    }
}
