using System.Globalization;
using System.Text.RegularExpressions;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>
/// The parts of the nanoFramework libraries that live in the runtime, each with the checksum of its methods. A runtime refuses an image
/// that needs another checksum, and tells only an attached debugger.
/// </summary>
internal sealed partial class NativeAssemblies(IReadOnlyDictionary<string, uint> checksums)
{
    public IReadOnlyDictionary<string, uint> Checksums => checksums;

    /// <summary>Reads what <c>nanoff --devicedetails</c> prints, or a runtime package's native_assemblies.csv.</summary>
    public static NativeAssemblies Parse(string listing) => new(Entry().Matches(listing)
        .DistinctBy(entry => entry.Groups["name"].Value)
        .ToDictionary(entry => entry.Groups["name"].Value, entry => uint.Parse(entry.Groups["checksum"].Value, NumberStyles.HexNumber)));

    /// <summary>Says, for each of these that the runtime lacks or has otherwise, what is wrong.</summary>
    public string[] MismatchesWith(NativeAssemblies runtime) =>
    [
        .. checksums.Select(need => !runtime.Checksums.TryGetValue(need.Key, out uint has) ? $"{need.Key} is missing"
            : has != need.Value ? $"{need.Key} has checksum 0x{has:X8}, and the image needs 0x{need.Value:X8}"
            : null).OfType<string>(),
    ];

    [GeneratedRegex(@"^\s*(?<name>[\w.]+)(?: v|,)[\d.]+,(?: checksum )?0x(?<checksum>[0-9A-Fa-f]{1,8})\s*$", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
