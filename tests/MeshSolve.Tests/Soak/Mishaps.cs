using MeshSolve.Networks.Simulated;

namespace MeshSolve.Tests.Soak;

/// <summary>What the network and the mains do to a soak's boards.</summary>
internal static class Mishaps
{
    private const int EndMs = 4_000;

    public static Faults DrawFaults(Random random)
    {
        double UpTo(double most) => random.Next(2) * most * random.NextDouble();
        return new Faults
        {
            Loss = UpTo(0.4),
            Duplicate = UpTo(0.3),
            Reorder = UpTo(0.3),
            Corrupt = UpTo(0.1),
            DelayMs = (int)UpTo(40),
            WifiDelays = random.Next(8) == 0,
        };
    }

    /// <summary>Power fails on one board while it is being provisioned, perhaps in the middle of its write.</summary>
    public static void Interrupt(SimulatedMesh mesh, Random random)
    {
        SimulatedBoard board = mesh.Boards[random.Next(mesh.Boards.Count)];
        switch (random.Next(4))
        {
            case 0:
                mesh.At(mesh.NowMs + random.Next(100), board.PowerOn);
                break;
            case 1:
                board.Flash.TearNextWriteAt = random.NextDouble();
                mesh.At(mesh.NowMs, PowerOnOnceTorn);
                break;
        }

        void PowerOnOnceTorn() => mesh.At(mesh.NowMs + 100, board.Flash.TearNextWriteAt is null ? board.PowerOn : PowerOnOnceTorn);
    }

    /// <summary>Lets up to five happen, and returns once all are over.</summary>
    public static void Endure(SimulatedMesh mesh, Random random)
    {
        for (int mishaps = random.Next(6); mishaps > 0; mishaps--)
        {
            Schedule(mesh, random);
        }

        mesh.RunFor(2 * EndMs);
    }

    private static void Schedule(SimulatedMesh mesh, Random random)
    {
        long startMs = mesh.NowMs + random.Next(random.Next(2) == 0 ? 300 : EndMs);
        long endMs = startMs + random.Next(random.Next(2) == 0 ? 30 : EndMs);
        int kind = random.Next(4), side = random.Next();
        if (kind == 0)
        {
            mesh.At(startMs, () => mesh.IsCut = (from, to) => (((side >> from) ^ (side >> to)) & 1) == 1);
            mesh.At(endMs, () => mesh.IsCut = null);
            return;
        }

        foreach (SimulatedBoard board in kind == 1 ? mesh.Boards : [mesh.Boards[random.Next(mesh.Boards.Count)]])
        {
            mesh.At(startMs, board.PowerOff);
            if (random.Next(3) == 0)
            {
                mesh.At(startMs, board.Move);
            }

            mesh.At(endMs, board.PowerOn);
        }
    }
}
