using System.Net.NetworkInformation;
using System.Text.Json;
using System.Text.Json.Nodes;
using MeshSolve.Testbeds.Files;
using MeshSolve.Testbeds.Setup;
using static System.FormattableString;

namespace MeshSolve.Examples;

/// <summary>
/// A greenhouse on this computer: eight boards with four thermometers each, and a patch of sun that crosses from west to east every
/// minute. The boards stand in two lines of four, so the loss of two that face each other splits the rest.
/// </summary>
internal static class ExampleTestbed
{
    public const string ReadingsName = "greenhouse.csv";
    public const double RangeMetres = 4.9;
    public const double Alpha = 0.5;
    public const double SurviveSeconds = 3;

    private const int Columns = 8;
    private const int Lines = 4;
    private const int Boards = Columns * Lines / 4;
    private const int FirstPort = 27_000;
    private const double SpacingMetres = 4;
    private const double DegreesPerCount = 0.01;
    private const double PeriodSeconds = 60;

    /// <summary>Makes the folder, or opens it if an earlier run has.</summary>
    /// <exception cref="InvalidInputException">The folder holds another testbed, or cannot be written.</exception>
    public static TestbedFolder In(string root)
    {
        string readings = Path.Join(root, ReadingsName);
        if (File.Exists(readings))
        {
            return new TestbedFolder(root);
        }

        var folder = TestbedFolder.Create(root, new TestbedRecipe(Boards) { LoopbackPort = FreePorts() });
        Thermometer[] all = Thermometers();
        Disk.Guard(root, () =>
        {
            Array.ForEach(all, one => File.WriteAllText(folder.Board(one.Board).SensorPath(one.Channel), $"{one.Signal}\n"));
            JsonNode config = JsonNode.Parse(File.ReadAllText(folder.ConfigPath))!;
            config["sensors"] = JsonSerializer.SerializeToNode(all.Select(Binding), JsonSerializerOptions.Web);
            File.WriteAllText(folder.ConfigPath, config.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n");
            File.WriteAllLines(
                readings, ["id,x,y,value", .. all.Select(one => Invariant($"{one.Id},{one.X:0.0},{one.Y:0.0},{one.Degrees:0.00}"))]);
        });
        return new TestbedFolder(root);
    }

    private static object Binding(Thermometer one) =>
        new { Row = one.Id, one.Board, one.Channel, Gain = DegreesPerCount, PeriodMs = 500, Deadband = 0.05, Min = -20, Max = 60 };

    private static Thermometer[] Thermometers()
    {
        var random = new Random(1);
        double Jitter(double size) => size * ((2 * random.NextDouble()) - 1);
        Thermometer At(int line, int column)
        {
            // The south side is warmer, and gets more of the sun.
            double degrees = 24 - line + Jitter(0.8), swing = 4 - (0.7 * line);
            var signal = new Signal(degrees / DegreesPerCount, swing / DegreesPerCount, PeriodSeconds, (column * 6) + (line * 1.5));
            return new Thermometer(
                $"{(char)('a' + line)}{column + 1}",
                Board: (line / 2 * Columns / 2) + (column / 2),
                Channel: (line % 2 * 2) + (column % 2),
                X: ((column + 0.5) * SpacingMetres) + Jitter(0.2),
                Y: ((line + 0.5) * SpacingMetres) + Jitter(0.2),
                degrees,
                signal);
        }

        return [.. Enumerable.Range(0, Lines * Columns).Select(row => At(row / Columns, row % Columns))];
    }

    private static int FreePorts()
    {
        HashSet<int> taken = [.. IPGlobalProperties.GetIPGlobalProperties().GetActiveUdpListeners().Select(listener => listener.Port)];
        return Enumerable.Range(FirstPort, TestbedConfig.MaxPort - FirstPort)
            .First(port => !taken.Overlaps(Enumerable.Range(port, Boards)));
    }

    private sealed record Thermometer(string Id, int Board, int Channel, double X, double Y, double Degrees, Signal Signal);
}
