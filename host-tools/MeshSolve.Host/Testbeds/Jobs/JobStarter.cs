using System.Security.Cryptography;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>Gives a testbed's boards a new job, and keeps the folder's records in step with them.</summary>
internal sealed class JobStarter(TestbedFolder folder, BoardClient client)
{
    /// <summary>Returns the deployment under its new job id, once every board has stored it.</summary>
    /// <exception cref="InvalidInputException">Some board cannot hold its job. Neither the boards nor the folder have changed.</exception>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or fails to take its job.</exception>
    public Deployment Provision(Deployment deployment, Patience patience, IReadOnlyCollection<int> without)
    {
        IReadOnlyList<int> boards = deployment.Layout.Boards;
        OptionRules.Require(
            boards.All(folder.Config.Boards.ContainsKey),
            $"The job needs boards {boards[0]} to {boards[^1]}, and the testbed has only {string.Join(", ", folder.Config.Boards.Keys)}.");
        deployment = deployment with { JobId = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) | 1 };

        // Older records stay until every board has the new job, so that whichever job the boards are left with can be collected.
        using IDisposable held = folder.State.Lock();
        new Provisioner(client, patience).Provision(deployment, beforeUpload: () => folder.State.AddJob(deployment));
        folder.State.KeepOnly(deployment.JobId);

        // A spare board would call for its old job's neighbours for ever.
        var spares = client.Statuses(folder.Config.Boards.Keys.Except(boards).Except(without), Patience.GlanceMs)
            .Where(spare => spare.Value.JobId != 0 || spare.Value.JobFaultText is not null);
        client.Ask(spares.Select(spare => new Request(spare.Key, Verb.Stop)), Patience.GlanceMs);
        return deployment;
    }
}
