using System.Text;

namespace Embers.Ops;

/// <summary>One part of a pattern. It sees the line so far, since a stack trace is set off from it by a space.</summary>
/// <param name="Append">Adds its text.</param>
internal sealed record Converter(Action<LogEntry, StringBuilder> Append)
{
    /// <summary>Whether it prints the same for every entry, which <c>%notEmpty</c> does not count as content.</summary>
    public bool IsConstant { get; init; }

    /// <summary>Whether it gives the stack trace a place, so that the layout adds none.</summary>
    public bool PlacesTrace { get; init; }

    public static Converter Of(Func<LogEntry, string?> text) => new((entry, line) => line.Append(text(entry)));

    public static Converter Constant(string text) => new((_, line) => line.Append(text)) { IsConstant = true };

    public static Converter Sequence(List<Converter> parts) =>
        new((entry, line) =>
        {
            foreach (var part in parts)
            {
                part.Append(entry, line);
            }
        })
        {
            PlacesTrace = parts.Exists(part => part.PlacesTrace),
        };

    public string Format(LogEntry entry)
    {
        var line = new StringBuilder();
        Append(entry, line);
        return line.ToString();
    }

    /// <summary>The same, with what it has printed then changed.</summary>
    public Converter Then(Func<string, string> change) => Then((_, text) => change(text));

    public Converter Then(Func<LogEntry, string, string> change) => this with
    {
        Append = (entry, line) =>
        {
            var start = line.Length;
            Append(entry, line);
            var text = line.ToString(start, line.Length - start);
            line.Length = start;
            line.Append(change(entry, text));
        },
    };
}
