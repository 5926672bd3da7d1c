using System.Globalization;
using System.Numerics;
using System.Text.Json;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Methods;

/// <summary>The files in Vectors hold rounds 1 to 6 of each recurrence, worked out in float64.</summary>
public class VectorTests
{
    private static readonly string Folder = Repository.PathOf("tests/MeshSolve.Tests/Methods/Vectors");

    public static TheoryData<string, string> Runs()
    {
        var runs = new TheoryData<string, string>();
        foreach (string name in Directory.GetFiles(Folder).Select(Path.GetFileName))
        {
            foreach (JsonProperty method in Load(name).EnumerateObject().Where(field => field.Value.ValueKind == JsonValueKind.Object))
            {
                runs.Add(name, method.Name);
            }
        }

        return runs;
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void Rounds_one_to_six_match_through_the_command_line(string file, string method)
    {
        JsonElement vectors = Load(file), run = vectors.GetProperty(method);
        Complex[][] rows = [.. vectors.GetProperty("matrix").EnumerateArray().Select(Values)];
        var matrix = SparseMatrix.FromEntries(rows.Length, rows.SelectMany((row, i) => row.Select((value, j) => (i, j, value))));
        using var folder = new ScratchFolder();
        string[] files = new LinearProblem(matrix, Values(vectors.GetProperty("rhs"))).Save(folder);
        string[] parameters = method == "jacobi"
            ? ["--s", "0"]
            : [.. run.EnumerateObject().Where(field => field.Name != "estimates")
                .SelectMany(field => new[] { $"--{field.Name}", $"{field.Value}" })];

        foreach (var (index, expected) in run.GetProperty("estimates").EnumerateArray().Select(Values).Index())
        {
            string rounds = (index + 1).ToString(CultureInfo.InvariantCulture);
            var cli = CliRun.Of(["solve", .. files, "--method", method, .. parameters, "--rounds", rounds, "--on", "sim", "--json"]);

            Assert.Equal((0, "completed", index + 1.0), (cli.ExitCode, cli.Status, cli.Number("rounds")));
            Assert.InRange(ErrorNorm.Of(Values(cli.Json.GetProperty("x")), expected), 0, 1e-5);
        }
    }

    [Fact]
    public void Every_iterative_method_has_vectors() => Assert.Equal(
        MethodVariant.Iterative.Select(variant => variant.Method.Name).Distinct().Order(),
        Runs().Select(run => (string)run[1]).Distinct().Order());

    private static JsonElement Load(string name) => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(Folder, name)));

    private static Complex[] Values(JsonElement array) =>
        [.. array.EnumerateArray().Select(value =>
            value.ValueKind == JsonValueKind.Array ? new Complex(value[0].GetDouble(), value[1].GetDouble()) : value.GetDouble())];
}
