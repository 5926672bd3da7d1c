using MeshSolve.Applications.Sensors;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Tests.Support;

/// <summary>What happens to a testbed that is left alone. Tests run a little of it, and the benchmarks all.</summary>
internal static class Ordeal
{
    public const int Boards = 8;
    public const int Sensors = 48;

    /// <summary>A grid of 8 × 6 sensors on eight boards, over Wi-Fi that loses a tenth.</summary>
    public static SurvivingJob Testbed(double surviveSeconds, int seed, SmoothingObjective? objective = null, int? readEveryMs = null)
    {
        var options = new SolveOptions
        {
            On = Network.Sim,
            Seed = seed,
            Faults = new Faults { Loss = 0.1, WifiDelays = true },
            Survive = TimeSpan.FromSeconds(surviveSeconds),
        };
        var random = new Random(seed);
        var network = SensorNetwork.Numbered(Sensors, ProblemGenerator.GridLinks(8, 6));
        double[] readings = [.. network.Ids.Select(_ => 15 + (10 * random.NextDouble()))];
        SensorProblem problem =
            objective is null ? new AverageProblem(network, readings) : SmoothingProblem.For(options, network, readings, objective);
        var layout = Layout.Split(problem.Couplings, Boards);
        SensorInput[] inputs =
            readEveryMs is int periodMs ? [.. layout.Rows.Select(rows => new SensorInput(rows[0], 0, 0.01, 0, periodMs))] : [];
        var job = new SurvivingJob(problem, options, layout, inputs);
        foreach (SimulatedBoard board in job.Mesh.Boards)
        {
            board.Sensor = _ => random.Next(1_500, 2_500);
        }

        return job;
    }

    /// <summary>Starts one mishap now, and ends it after the time given. With no time, it lasts.</summary>
    public static void Strike(SurvivingJob job, Random random, int? durationMs)
    {
        SimulatedMesh mesh = job.Mesh;
        int count = mesh.Boards.Count, board = random.Next(count), other = job.Neighbours(board).Append(board).MinBy(_ => random.Next());
        int[] several = [.. Enumerable.Range(0, count).Where(_ => random.Next(3) == 0)];
        int[] dead = [];
        var before = job.Cuts.ToHashSet();
        switch (random.Next(durationMs is null ? 6 : 9))
        {
            case 0 or 1:
                job.Kill(dead = [board]);
                break;
            case 2:
                job.Kill(dead = several);
                break;
            case 3:
                job.Isolate(several);
                break;
            case 4:
                job.Isolate(board);
                break;
            case 5:
                job.Cuts.UnionWith(random.Next(2) == 0 ? [(board, other)] : [(board, other), (other, board)]);
                break;
            case 6:
                job.Kill(dead = [.. Enumerable.Range(0, count)]);
                break;
            default:
                Flap(job, board, random.Next(2) == 0, random.Next(100, 6_000), random.Next(10, 6_000), mesh.NowMs + durationMs!.Value);
                break;
        }

        (int, int)[] cuts = [.. job.Cuts.Except(before)];
        if (durationMs is not int lastsMs)
        {
            return;
        }

        mesh.At(mesh.NowMs + lastsMs, () => job.Cuts.ExceptWith(cuts));
        foreach (int id in dead)
        {
            mesh.At(mesh.NowMs + lastsMs - random.Next(Math.Min(lastsMs, 3_000)), mesh.Boards[id].PowerOn);
            if (random.Next(4) == 0)
            {
                mesh.Boards[id].Move();
            }
        }
    }

    /// <summary>The board loses its power, or else its radio, again and again. It is left working.</summary>
    public static void Flap(SurvivingJob job, int board, bool losesPower, int upMs, int downMs, long untilMs)
    {
        if (job.Mesh.NowMs + downMs >= untilMs)
        {
            return;
        }

        (losesPower ? (Action<int[]>)job.Kill : job.Isolate)([board]);
        job.Mesh.At(job.Mesh.NowMs + downMs, () =>
        {
            job.Cuts.RemoveWhere(cut => !losesPower && (cut.From == board || cut.To == board));
            job.Boot(losesPower ? [board] : []);
            job.Mesh.At(job.Mesh.NowMs + upMs, () => Flap(job, board, losesPower, upMs, downMs, untilMs));
        });
    }

    /// <summary>
    /// An hour with six mishaps of up to 20 minutes, which overlap. In the midst of them the host collects; and at the end all is whole.
    /// </summary>
    /// <exception cref="InvalidOperationException">There was a wrong answer, or none.</exception>
    public static void Hour(SurvivingJob job, Random random)
    {
        const int MinuteMs = 60_000;
        long startMs = job.Mesh.NowMs;
        for (int mishap = 0; mishap < 6; mishap++)
        {
            job.Mesh.At(startMs + random.Next(30 * MinuteMs), () => Strike(job, random, random.Next(1_000, 20 * MinuteMs)));
        }

        job.Mesh.RunFor(25 * MinuteMs);

        // The simulator's host does not look for a board that moves while it collects.
        long[] Addresses() => [.. job.Mesh.Boards.Select(board => board.Address)];
        var (hadSurvivors, addresses) = (job.Living.Any(), Addresses());
        if (job.Collect() is { Status: not SolveStatus.Converged } result
            && hadSurvivors && job.Living.Any() && addresses.SequenceEqual(Addresses()))
        {
            throw new InvalidOperationException($"At {job.Mesh.NowMs} ms: {result.Status}. {result.Advice}");
        }

        job.RunUntil(startMs + (55 * MinuteMs));
        job.RunUntilRight();
        job.RunUntil(startMs + (60 * MinuteMs));
    }
}
