using MeshSolve.Planning;

namespace MeshSolve.Networks.Simulated;

/// <summary>Runs each deployment on a new <see cref="SimulatedMesh"/>, or as a <see cref="RandomWalk"/>, and watches its error.</summary>
internal sealed class SimulatedBoards(CancellationToken cancellation) : FreshBoards(cancellation)
{
    public override Harvest Run(Deployment deployment, SolveOptions options)
    {
        if (deployment.Schedule == Schedule.Walk)
        {
            var walk = new RandomWalk(deployment);
            return walk.Run(options.Faults, options.Seed, Cancellation) with
            {
                Curve = walk.Curve,
                RoundsToTolerance = walk.RoundsToTolerance,
            };
        }

        var mesh = new SimulatedMesh(deployment.Layout.Boards, options.Faults, options.Seed, BudgetOf(options), Cancellation);
        var watch = new ErrorWatch(mesh, deployment);
        Harvest harvest = ProvisionAndCollect(mesh, mesh.Client, deployment, options);
        List<ErrorPoint> curve = watch.Curve();
        int first = curve.FindIndex(point => point.Error <= deployment.Tolerance);
        return harvest with { Curve = curve, RoundsToTolerance = first < 0 ? null : curve[first].Round, VirtualMs = watch.ElapsedMs };
    }
}
