using System;

namespace MeshSolve.Core.Methods;

/// <summary>What a method needs, allows and promises.</summary>
[Flags]
internal enum MethodTraits
{
    None = 0,

    /// <summary>A row sends the same value to all its neighbours.</summary>
    PerRow = 1,

    /// <summary>Weights and state are doubles, so it has no float32 floor. Messages are float32 all the same.</summary>
    Exact = 2,

    /// <summary>Solves complex Hermitian systems too.</summary>
    Complex = 4,

    /// <summary>Makes sense on stale values, so it may run without lockstep.</summary>
    Async = 8,

    /// <summary>May be the inner method of the <see cref="DoubleLoop"/>.</summary>
    InnerLoop = 16,

    /// <summary>Needs <see cref="Block.EdgeConstants"/>.</summary>
    EdgeConstants = 32,

    /// <summary>Converges on every walk-summable J, under any schedule.</summary>
    WalkSummableSuffices = 64,

    /// <summary>Serves one application, and does not solve J x = h.</summary>
    Special = 128,

    /// <summary>Yields <see cref="Method.Variances"/>.</summary>
    Variances = 256,

    /// <summary>A slot holds more than one value.</summary>
    WideSlots = 512,

    /// <summary>Each round takes the radio twice.</summary>
    TwoExchanges = 1024,

    /// <summary>Ends with the exact answer after a known number of exchanges. Its block has a <see cref="Factor"/>.</summary>
    Direct = 2048,

    /// <summary>Its edges join <see cref="Clusters"/> of rows, and have no weights.</summary>
    Clustered = 4096,

    /// <summary>Can do without any of its links: an edge that reads its own vertex has no effect.</summary>
    Survives = 8192,
}
