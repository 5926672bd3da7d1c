using System.Text.Json;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

/// <summary>Six sensors in a line on three boards, whose mean a test can work out in its head.</summary>
internal static class SensorLab
{
    /// <summary>The mean is 35.</summary>
    public const string Readings = "id,x,y,value\na,0,0,10\nb,1,1,20\nc,2,0,30\nd,3,1,40\ne,4,0,50\nf,5,1,60\n";

    /// <summary>The boards are running, and have the answer.</summary>
    public static Lab Start(params string[] options) => new Lab(3).Start().Average(Readings, options);

    public static Lab Average(this Lab lab, string readings, params string[] options)
    {
        var run = CliRun.Of(["average", lab.Scratch.Write("readings.csv", readings), "--range", "1.5", "--testbed", lab.Root, .. options]);
        Assert.True(run.ExitCode == 0, run.Error);
        return lab;
    }

    public static void Set(this Lab lab, string sensor, double value) => lab.Succeed("set", sensor, $"{value}");

    /// <summary>NaN for null.</summary>
    public static double[] Numbers(this JsonElement answer, string field) =>
    [
        .. answer.GetProperty(field).EnumerateArray()
            .Select(value => value.ValueKind == JsonValueKind.Null ? double.NaN : Math.Round(value.GetDouble(), 3)),
    ];

    /// <summary>Fails unless all estimates agree.</summary>
    public static double Mean(this JsonElement answer) => Assert.Single(answer.Numbers("x").Where(double.IsFinite).Distinct());
}
