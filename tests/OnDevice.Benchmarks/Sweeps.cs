using MeshSolve.Core;
using MeshSolve.Core.Methods;

namespace OnDevice.Benchmarks;

/// <summary>Both passes of the tree method over a banded factor, on a lone board and with no node around it.</summary>
internal sealed class Sweeps : IWorkload
{
    private readonly Method _method;
    private readonly float[] _none = new float[0];

    public Sweeps(int columns, int band, bool isRounded)
    {
        int below = (columns * band) - (band * (band + 1) / 2);
        Entries = below + columns;
        var factor = new Factor { Slots = columns, Homes = new short[columns], Lengths = new short[columns], Rows = new short[below] };
        for (int column = 0, entry = 0; column < columns; column++)
        {
            factor.Homes[column] = (short)column;
            factor.Lengths[column] = (short)Numbers.Min(band, columns - 1 - column);
            for (int row = column + 1; row <= column + factor.Lengths[column]; row++)
            {
                factor.Rows[entry++] = (short)row;
            }
        }

        var block = new Block { Factor = factor };
        SampleJob.TakeWeights(block, Entries, isExact: !isRounded);
        _method = Tree.Kind().Create(block, new HeapBudget(HeapBudget.Unlimited));
        for (int row = 0; row < columns; row++)
        {
            _method.SetRightHandSide(row, 1);
        }
    }

    /// <summary>Those of L and of D.</summary>
    public int Entries { get; }

    public void Run(int rounds)
    {
        for (; rounds > 0; rounds--)
        {
            _method.Resume(_none);
        }
    }
}
