using System.Text.RegularExpressions;
using MeshSolve.Cli.Output;
using MeshSolve.Tests.Formats;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Cli;

public sealed partial class TerminalTests : FileTests
{
    /// <summary>Clears the screen, rings, returns the cursor, starts a line, and turns the text around.</summary>
    private const string Nasty = "a\e[2J\u009B1m\a\b\r\nforged\u202Ez";

    [Theory]
    [InlineData("smooth input.txt --range 1 --alpha 1", false)]
    [InlineData("smooth input.txt --range 1 --alpha 1", true)]
    [InlineData("average input.txt --range 0.5", false)]
    [InlineData("average input.txt --range 1 --value-column other", false)]
    public void Control_characters_in_a_file_are_spelled_out(string commandLine, bool json)
    {
        Save($"id,x,y,value,\"{Nasty}\"\nb,0,0,1\n\"{Nasty}\",1,0,50\nc,2,0,1\n");

        CliRun run = Run(commandLine, json);

        Assert.Contains("[2J", run.Out + run.Error);
        Assert.DoesNotMatch(Harmful(), run.Out + run.Error);
        Assert.True(!json || run.Texts("ids")[1] == Nasty);
    }

    [Fact]
    public void Every_way_of_writing_spells_them_out()
    {
        using var text = new StringWriter();
        var terminal = new Terminal(text, text);
        Action<string>[] writers =
        [
            terminal.WriteLine, terminal.Note, terminal.Assume, terminal.Doubt, terminal.Warn, terminal.Fail, terminal.WriteJson,
            words => terminal.WriteVerdict(isGood: true, "done", words),
            words => terminal.WriteFacts([("Fact", words)]),
            words => terminal.WriteTable(["Column"], [[words]]),
        ];

        Array.ForEach(writers, write => write(Nasty));

        Assert.Equal(writers.Length, Regex.Count(text.ToString(), "forged"));
        Assert.DoesNotMatch(Harmful(), text.ToString());
    }

    [Fact]
    public void Only_the_terminal_makes_text_for_the_screen()
    {
        string[] sources = Directory.GetFiles(Repository.PathOf("host-tools/MeshSolve.Cli"), "*.cs", SearchOption.AllDirectories);

        IEnumerable<string> writers = sources.Where(path => RawText().IsMatch(File.ReadAllText(path))).Select(Path.GetFileName);

        Assert.Equal(["Terminal.cs"], writers);
    }

    [GeneratedRegex(@"\bConsole\.(Write|Out\b|Error\b)|new (Text|Markup|Paragraph)\(")]
    private static partial Regex RawText();

    [GeneratedRegex(@"[\p{Cc}\u202E-[\r\n]]|\r(?!\n)|\nforged")]
    private static partial Regex Harmful();
}
