using System;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>Time since boot. <c>DateTime.UtcNow</c> would jump when the runtime hears from a time server.</summary>
internal class TickClock : IClock
{
    public long NowMs => Environment.TickCount64;
}
