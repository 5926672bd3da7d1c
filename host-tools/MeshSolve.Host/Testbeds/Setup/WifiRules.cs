namespace MeshSolve.Testbeds.Setup;

/// <summary>The network names and passwords that reach a board unharmed.</summary>
internal static class WifiRules
{
    /// <summary>Wi-Fi allows one character more in each, but the runtime then joins with an empty one.</summary>
    public const int MaxName = 31, MaxPassword = 63;

    public const int MinPassword = 8;

    /// <summary>nanoff copies as many bytes as the text has characters, and the runtime stops at a zero.</summary>
    /// <exception cref="InvalidInputException">A board would store the text wrongly. The message repeats none of it.</exception>
    public static string RequireStorable(string text, int maxLength, string name)
    {
        string? fault = text.Any(letter => letter is < ' ' or > '~') ? "is not plain ASCII, so a board would store it wrongly"
            : text.Length > maxLength ? $"is over {maxLength} characters long, so a board would take it for empty"
            : null;
        return fault is null ? text : throw new InvalidInputException($"{name} {fault}. Change it on the access point and here.");
    }
}
