using System.Numerics;

namespace MeshSolve.Solving;

/// <summary>The boards' estimates beside the reference solution. A row without an answer is NaN in both, and is not measured.</summary>
internal readonly record struct Measurement(Complex[] X, Complex[] Solution, double Error, double Residual);
