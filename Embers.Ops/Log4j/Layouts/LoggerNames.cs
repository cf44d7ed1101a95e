using System.Globalization;

namespace Embers.Ops;

/// <summary>The ways in which <c>%c{…}</c> shortens a dotted name.</summary>
internal static class LoggerNames
{
    public static Func<string, string> Shortener(string? option, PatternContext context)
    {
        option = context.Dialect == Dialect.Version1 ? option : option?.Trim();
        if (string.IsNullOrEmpty(option))
        {
            return name => name;
        }

        var isCount = int.TryParse(option, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var count);
        var isRefused = context.Dialect == Dialect.Version1 ? !isCount || count <= 0 : isCount && count == 0;
        if (isRefused && context.Dialect != Dialect.Version2)
        {
            context.Warn($"In Log4j 1, the '{option}' after a name must be a number above 0, so the whole name is printed.");
            return name => name;
        }

        if (isCount)
        {
            return option[0] == '-' ? name => DropFirst(name, -(long)count) : name => KeepLast(name, Math.Max(1, count));
        }

        var pieces = option.Split('.');
        Cut[] cuts = [.. pieces.SkipLast(pieces[^1].Length == 0 ? 1 : 0).Select(CutOf)];
        return name => Abbreviate(name, cuts);
    }

    private static string KeepLast(string name, int count) => string.Join('.', name.Split('.').TakeLast(count));

    private static string DropFirst(string name, long count)
    {
        var parts = name.Split('.');
        return count >= parts.Length ? name : string.Join('.', parts[(int)count..]);
    }

    private static Cut CutOf(string piece) => piece switch
    {
        ['*', ..] => new(int.MaxValue, ""),
        [>= '0' and <= '9' and var digit, .. var rest] => new(digit - '0', rest[..Math.Min(1, rest.Length)]),
        _ => new(0, piece[..Math.Min(1, piece.Length)]),
    };

    private static string Abbreviate(string name, Cut[] cuts)
    {
        var parts = name.Split('.');
        for (var i = 0; i < parts.Length - 1; i++)
        {
            var cut = cuts[Math.Min(i, cuts.Length - 1)];
            if (parts[i].Length > cut.Length)
            {
                parts[i] = parts[i][..cut.Length] + cut.Ellipsis;
            }
        }

        return string.Join('.', parts);
    }

    /// <summary>How many characters of one part stay, and what marks that others went.</summary>
    private readonly record struct Cut(int Length, string Ellipsis);
}
