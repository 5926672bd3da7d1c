using System;
using System.Threading;
using MeshSolve.Core;

namespace MeshSolve.Firmware;

/// <summary>
/// Stands in for the watchdog that nanoFramework lacks: it runs a loop on a thread of its own and notices when that stops turning.
/// </summary>
internal sealed class Supervisor
{
    private const int ChecksPerPatience = 10;
    private const int MinPatienceMs = 30_000;
    private const int MaxPatienceMs = 300_000;

    private readonly ThreadStart _turn;
    private int _turns;
    private Exception? _crash;

    public Supervisor(ThreadStart turn)
    {
        _turn = turn;
    }

    /// <summary>A turn has thrown.</summary>
    public bool HasCrashed => _crash != null;

    /// <summary>
    /// The slowest turn commits a job, which reads it twice and writes flash. That is estimated at 0.3 ms for each byte of budget.
    /// </summary>
    public static int PatienceMsFor(long budgetBytes) => (int)Numbers.Min(MinPatienceMs + budgetBytes, MaxPatienceMs);

    /// <summary>Returns when a turn has thrown, or has taken longer than the patience, and says which.</summary>
    public string Run(int patienceMs)
    {
        var loop = new Thread(TurnForEver);
        loop.Start();
        for (int seenTurns = 0, idleChecks = 0; idleChecks < ChecksPerPatience; seenTurns = _turns)
        {
            if (loop.Join(patienceMs / ChecksPerPatience))
            {
                return "the node crashed: " + _crash?.ToString();
            }

            idleChecks = _turns == seenTurns ? idleChecks + 1 : 0;
        }

        return "the node has hung for " + patienceMs.ToString() + " ms";
    }

    private void TurnForEver()
    {
        try
        {
            while (true)
            {
                _turn();
                _turns++;
            }
        }
        catch (Exception crash)
        {
            _crash = crash;
        }
    }
}
