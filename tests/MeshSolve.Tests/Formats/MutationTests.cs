using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Tests.Formats;

/// <summary>
/// Damages good files at random. Each reader must give a result, or an error that names the file. MESHSOLVE_MUTATIONS sets how many seeds
/// each reader gets. Recordings have such a test in <see cref="WavFileTests"/>.
/// </summary>
public sealed partial class MutationTests : FileTests
{
    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("MESHSOLVE_MUTATIONS") ?? "150", CultureInfo.InvariantCulture);

    private static readonly string[] Pieces =
    [
        "", "", "\n", "\r", ",", ";", "\t", " ", "\"", "#", "%", "-", "+", ".", ":", "/", "(", "e", "i", "T", "Z", "0", "-1", "13", "9999",
        "0001", "2147483648", "1e308", "1e999", "1e-320", "79228162514264337593543950335", "nan", "id", "time", "value", "board", "x",
        "lat", "\0", "\e", "\u00FF",
    ];

    private static readonly string[] Ids = ["sensor.a", "sensor.b", "sensor.c"];

    private static readonly string[] Logs =
    [
        "log-long.csv", "log-wide.csv", "log-home-automation.csv", "log.xlsx", "ts,id,value,board\n1767225600,a,1,0\n1767229200,a,2,1\n",
        "date time node temp\n1/13/2026 10:00 a 1\n1/14/2026 09:00 a 2\n", "time (ms);a;b\n0;1,5;2\n500;;3\n",
        "time,id,lat,lon,value\n2026-01-01T10:00+02:00,a,45,10,1\n2026-01-01T11:00+02:00,a,,,2\n",
    ];

    private static readonly Dictionary<string, (string[] Files, Action<string> Read)> Readers = new()
    {
        ["matrix"] = (
            ["named.csv", "rounded.csv", "fixed-ends.mtx", "laplacian.mtx", "row,col,value\n0,0,2\n0,1,1+2i\n1,0,1-2i\n1,1,9\n"],
            path => MatrixFile.ReadSquare(path, ReadOptions.Default)),
        ["NumPy"] = (
            ["matrix.npy", "system.npz", "matrix-csr.npz", "matrix-csc.npz", "matrix-coo.npz", "matrix-dia.npz", "matrix-bsr.npz"],
            path => MatrixFile.ReadSquare(path, ReadOptions.Default)),
        ["workbook"] = (["matrix.xlsx"], path => MatrixFile.ReadSquare(path, ReadOptions.Default)),
        ["vectors"] = (
            ["named-rhs.csv", "two-rhs.csv", "rhs.npy", "system.npz", "%%MatrixMarket matrix array complex general\n3 1\n1 0\n2 1\n3 0\n"],
            path => VectorFile.ReadFor(MatrixFile.ReadSquare(Sample("named.csv"), ReadOptions.Default), path, ReadOptions.Default)),
        ["model"] = (
            ["named.csv", "two-rhs.csv", "fixed-ends.mtx", "named-triplets.csv"],
            path => MatrixFile.ReadAnyShape(path, ReadOptions.Default, rows: 3)),
        ["measurements"] = (
            ["named-rhs.csv", "rhs.npy", "id,value,sigma\na,1,0.1\nb,,\nc,3,2\n"],
            path => MeasurementsFile.Read(Sample("named.csv"), path, ReadOptions.Default)),
        ["readings"] = (
            ["gap.csv", "degrees.csv", "units-row.csv", "location-columns.txt", "semicolon-in-id.csv", "readings.xlsx", .. Logs],
            path => ReadingsFile.Read(path, ReadOptions.Default)),
        ["log at a time"] = (Logs, path => ReadingsFile.Read(path, new ReadOptions { At = "2026-01-13 12:00" })),
        ["replay"] = (Logs, path => ReadingsFile.Read(path, new ReadOptions { Every = TimeSpan.FromDays(100) })),
        ["links"] = (["log-links.csv", "sensor.a sensor.b\nsensor.c sensor.b\n"], path => LinksFile.Read(path, Ids, ReadOptions.Default)),
        ["placement"] = (["id,board\na,0\nb,\nc,3\n", "0\n1\n1\n"], path => PlacementFile.Read(path, ReadOptions.Default)),
        ["positions"] = (["degrees.csv", "gap.csv", "1 0 0\n2 3.5 0\n"], path => PositionsFile.ReadSensors(path, ReadOptions.Default)),
    };

    public static TheoryData<string> ReaderNames => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(ReaderNames))]
    public async Task Damaged_file_gives_a_result_or_a_named_error(string reader)
    {
        var (files, read) = Readers[reader];
        var (results, failures) = (0, new List<string>());
        for (int seed = 0; seed < Seeds; seed++)
        {
            string file = files[seed % files.Length];
            byte[] whole = file.Contains('\n') ? Encoding.UTF8.GetBytes(file) : File.ReadAllBytes(Sample(file));
            string path = Save(Damage(whole, new Random(seed)));
            Exception error = await Record.ExceptionAsync(() => Task.Run(() => read(path)).WaitAsync(TimeSpan.FromMinutes(1)));
            results += error is null ? 1 : 0;
            if (error is not null && (error is not InvalidInputException || !error.Message.StartsWith(path, StringComparison.Ordinal)))
            {
                failures.Add($"Seed {seed}: {error}");
            }
        }

        Assert.True(failures is [], string.Join('\n', failures.DistinctBy(failure => failure.Split('\n').ElementAtOrDefault(1))));
        Assert.InRange(results, 1, Seeds - 1);
    }

    /// <summary>Checksums would stop all damage to a packed file, so most is done before packing.</summary>
    private static byte[] Damage(byte[] file, Random random) => (file, random.Next(10)) switch
    {
        ([(byte)'P', (byte)'K', ..], > 0) => WithDamagedMember(file, random),
        (_, 1) => Gzip(Mutate(file, random)),
        (_, 2) => Mutate(Gzip(file), random),
        _ => Mutate(file, random),
    };

    private static byte[] WithDamagedMember(byte[] file, Random random)
    {
        var packed = new MemoryStream();
        packed.Write(file);
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Update))
        {
            using Stream member = archive.Entries[random.Next(archive.Entries.Count)].Open();
            byte[] content = new byte[member.Length];
            member.ReadExactly(content);
            member.SetLength(0);
            member.Write(Mutate(content, random));
        }

        return packed.ToArray();
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        string text = Encoding.Latin1.GetString(file);
        for (int left = random.Next(1, 4); left > 0 && text.Length > 0; left--)
        {
            var (at, other, piece) = (random.Next(text.Length), random.Next(text.Length), Pieces[random.Next(Pieces.Length)]);
            Match word = Word().Match(text, at);
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 => text.Insert(at, piece),
                2 => text.Insert(at, text[other..Math.Min(other + 30, text.Length)]),
                3 => text.Remove(Math.Min(at, other), Math.Abs(at - other) % 30),
                4 => text.Remove(at, 1).Insert(at, $"{(char)random.Next(256)}"),
                _ => text.Remove(word.Index, word.Length).Insert(word.Index, piece),
            };
        }

        return Encoding.Latin1.GetBytes(text);
    }

    [GeneratedRegex("[0-9]+|[a-z]+")]
    private static partial Regex Word();
}
