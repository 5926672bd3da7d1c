using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>Gives each board what its method computes with, and the links that it needs for that.</summary>
internal interface IBlockCutter
{
    /// <summary>The neighbours have no addresses yet.</summary>
    (Block Block, Neighbour[] Neighbours) Cut(int place);
}
