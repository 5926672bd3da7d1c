namespace MeshSolve.Core;

/// <summary>What a board tells the host of its firmware.</summary>
internal static class Release
{
    /// <summary>Major, minor and patch, a byte each.</summary>
    public const int Version = 0x00_02_00;

    /// <summary>Rises whenever boards learn something that the host must not ask of older ones.</summary>
    public const int Level = 2;
}
