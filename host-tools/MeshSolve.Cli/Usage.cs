using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using MeshSolve.Cli.Output;

namespace MeshSolve.Cli;

/// <summary>Help, the version, and command lines that make no sense.</summary>
internal static class Usage
{
    /// <summary>The exit code, or null if there is a command to run.</summary>
    public static int? Handle(ParseResult parsed, Terminal terminal)
    {
        Command command = parsed.CommandResult.Command;
        var streams = new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error };
        if (parsed.Action is not (null or ParseErrorAction))
        {
            int exitCode = parsed.Invoke(streams);
            WriteExamples(parsed.Action is HelpAction ? ExamplesOf(command) : [], terminal.Out);
            return exitCode;
        }

        if ((UnknownWord(parsed, command) ?? (command is CliCommand ? FirstError(parsed) : null)) is { } mistake)
        {
            terminal.Fail(mistake);
            terminal.Note($"See '{PathOf(command)} --help'.");
            return ExitCode.BadInput;
        }

        if (command is CliCommand)
        {
            return null;
        }

        terminal.Fail(
            $"A command is needed: {string.Join(", ", command.Subcommands.Select(verb => verb.Name))}. See '{PathOf(command)} --help'.");
        return ExitCode.BadInput;
    }

    private static string? FirstError(ParseResult parsed) => parsed.Errors.Count == 0 ? null
        : parsed.Errors[0].SymbolResult is ArgumentResult { Parent: CommandResult, Tokens.Count: 0 } missing
            ? $"{missing.Argument.Name} is missing."
        : parsed.Errors[0].Message;

    /// <summary>The parser would take a mistyped option for a file name.</summary>
    private static string? UnknownWord(ParseResult parsed, Command command)
    {
        if (parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
            is { } flag)
        {
            string name = flag.Value.Split('=')[0];
            return command.Options.Any(option => option.Name == name)
                ? $"The option before {name} lacks its value."
                : $"'{PathOf(command)}' has no option {name}.{Spelling.Suggest(name, command.Options.Select(option => option.Name))}";
        }

        return command is not CliCommand && parsed.UnmatchedTokens is [string word, ..]
            ? $"There is no command '{word}'.{Spelling.Suggest(word, command.Subcommands.Select(verb => verb.Name))}"
            : null;
    }

    private static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : "meshsolve";

    /// <summary>A group of commands shows the first example of each.</summary>
    private static IEnumerable<string> ExamplesOf(Command command) =>
        command is CliCommand verb ? verb.Examples : command.Subcommands.SelectMany(child => ExamplesOf(child).Take(1));

    private static void WriteExamples(IEnumerable<string> examples, TextWriter writer)
    {
        foreach (var (index, example) in examples.Index())
        {
            writer.WriteLine($"{(index == 0 ? "Examples:" + Environment.NewLine : "")}  meshsolve {example}");
        }
    }
}
