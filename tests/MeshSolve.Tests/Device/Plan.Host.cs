using MeshSolve.Core.Jobs;
using MeshSolve.Tests.Device;

namespace OnDevice.Rig;

internal sealed partial class Plan
{
    partial void AskHost(int board, ref Job? job)
    {
        HostJobs.Listener?.Invoke((Plan)MemberwiseClone());
        job = HostJobs.Cut(this, board);
    }
}
