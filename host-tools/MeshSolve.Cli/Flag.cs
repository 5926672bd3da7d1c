using System.CommandLine;
using System.Globalization;
using MeshSolve.Cli.Output;

namespace MeshSolve.Cli;

/// <summary>Short ways to declare arguments and options.</summary>
internal static class Flag
{
    public static Argument<string> Required(string name, string description) => new(name) { Description = description };

    public static Argument<string?> Optional(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };

    /// <summary>Takes no value, so that a file name may follow it.</summary>
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    /// <summary>May be repeated.</summary>
    public static Option<string[]> Texts(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    public static Option<double?> Number(string name, string placeholder, string description) => Parsed(
        name, placeholder, description, "a number, such as 0.25 or 1e-5",
        text => double.TryParse(text, NumberStyles.Float, null, out double value) && double.IsFinite(value) ? value : (double?)null);

    public static Option<int?> Integer(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, "a whole number", text => int.TryParse(text, out int value) ? value : (int?)null);

    /// <summary>One of an enum's names, in any letter case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(value => Words.Of(value), StringComparer.OrdinalIgnoreCase);
        return Parsed(
            name, string.Join('|', values.Keys), description, string.Join(" or ", values.Keys),
            text => values.TryGetValue(text, out T value) ? value : (T?)null, values.Keys);
    }

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            command.Options.Add(option);
        }
    }

    private static Option<T?> Parsed<T>(
        string name, string placeholder, string description, string expected, Func<string, T?> parse, IEnumerable<string>? words = null)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                T? value = parse(text);
                if (value is null)
                {
                    result.AddError($"{name} takes {expected}, not '{text}'.{Spelling.Suggest(text, words ?? [])}");
                }

                return value;
            },
        };
}
