using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Embers.Host;

/// <summary>Words the first thing that is wrong with a command line.</summary>
internal static partial class UsageMistake
{
    public static string? In(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // The parser would take a mistyped option for an argument, and so send it to a player as markup.
        var unknown = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Type == TokenType.Argument && LongOption().IsMatch(token.Value));
        if (unknown is not null)
        {
            return $"There is no option {unknown.Value.Split('=')[0]}.";
        }

        if (command is not Verb { Body: not null })
        {
            var names = string.Join(", ", command.Subcommands.Where(verb => !verb.Hidden).Select(verb => verb.Name));
            return parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command '{word}'; the commands are {names}."
                : $"Name a command: {names}.";
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            return $"'{extra}' is one argument too many; put quotes round text that has spaces.";
        }

        var missing = parsed.Errors.Select(error => error.SymbolResult).OfType<ArgumentResult>()
            .FirstOrDefault(result => result is { Tokens.Count: 0, Parent: CommandResult });
        return missing is not null
            ? $"{missing.Argument.Name} is missing: {command.Name} {string.Join(' ', command.Arguments.Select(a => a.Name))}."
            : parsed.Errors is [var first, ..] ? first.Message : null;
    }

    [GeneratedRegex("^--[a-z][a-z-]*(=|$)")]
    private static partial Regex LongOption();
}
