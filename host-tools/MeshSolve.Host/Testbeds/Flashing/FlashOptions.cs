namespace MeshSolve.Testbeds.Flashing;

/// <summary>What the user says of one flashing. What is null comes from testbed.json, is found, or is yet to be given.</summary>
internal sealed record FlashOptions
{
    public int? Board { get; init; }

    public string? SerialPort { get; init; }

    /// <summary>The firmware's deployment image.</summary>
    public string? Image { get; init; }

    public string? Target { get; init; }

    public string? Runtime { get; init; }

    /// <summary>The board has the right runtime already.</summary>
    public bool KeepsRuntime { get; init; }

    /// <summary>The whole flash is erased before the runtime is installed.</summary>
    public bool ErasesAll { get; init; }

    /// <summary>The speed at which the runtime is installed.</summary>
    public int? Baud { get; init; }

    /// <summary>The Wi-Fi network has no password.</summary>
    public bool IsWifiOpen { get; init; }
}
