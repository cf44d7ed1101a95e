using System.Collections.Immutable;
using System.Text;

namespace Embers.Text;

/// <summary>A queue in one line: <c>"A" &amp; "B" | "C"</c> shows A and B together, and then C.</summary>
public static class QueueDefinition
{
    /// <summary>The markup of each message of each step. A definition that does not start with a quote is one message.</summary>
    /// <exception cref="EmbersException">It is malformed; the error says at which character.</exception>
    public static ImmutableArray<ImmutableArray<string>> Parse(string definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        var at = Skip(definition, 0);
        if (at == definition.Length)
        {
            throw new EmbersException("The queue definition is empty.");
        }

        if (definition[at] != '"')
        {
            return [[definition.Trim()]];
        }

        List<List<string>> steps = [[]];
        while (true)
        {
            steps[^1].Add(Quoted(definition, ref at));
            at = Skip(definition, at);
            if (at == definition.Length)
            {
                return [.. steps.Select(step => step.ToImmutableArray())];
            }

            if (definition[at] == '|')
            {
                steps.Add([]);
            }
            else if (definition[at] != '&')
            {
                throw Malformed(
                    at,
                    $"expected & or | and found {WarningList.Quote(definition.AsSpan(at))}. Inside a message, "
                    + "write a quote as \\\"");
            }

            at = Skip(definition, at + 1);
        }
    }

    private static int Skip(string text, int at) => text.Length - text.AsSpan(at).TrimStart().Length;

    private static string Quoted(string text, ref int at)
    {
        if (at == text.Length || text[at] != '"')
        {
            throw Malformed(at, "expected a message in double quotes");
        }

        var start = at++;
        var message = new StringBuilder();
        for (; at < text.Length && text[at] != '"'; at++)
        {
            // A doubled backslash is left for the markup, which makes one of it.
            var next = text[at] == '\\' && at + 1 < text.Length ? text[at + 1] : '\0';
            _ = next switch
            {
                '"' => message.Append('"'),
                'n' => message.Append('\n'),
                '\\' => message.Append(@"\\"),
                _ => message.Append(text[at]),
            };
            at += next is '"' or 'n' or '\\' ? 1 : 0;
        }

        return at++ < text.Length ? message.ToString() : throw Malformed(start, "this quote is never closed");
    }

    private static EmbersException Malformed(int at, string problem) =>
        new($"The queue definition, at character {at + 1}: {problem}.");
}
