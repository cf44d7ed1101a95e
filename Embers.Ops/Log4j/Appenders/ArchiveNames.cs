using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>A <c>filePattern</c>: the path of an archive, from its time and its number.</summary>
internal sealed partial class ArchiveNames
{
    private readonly List<Func<DateTimeOffset, int, string>> _parts = [];
    private readonly Func<string, string> _fullPath;
    private int _partsBeforeNumber = -1;

    public ArchiveNames(string pattern, Func<string, string> fullPath, PatternContext context)
    {
        _fullPath = fullPath;
        if (Path.GetExtension(pattern) is var ending && ArchiveFormat.IsUnwritable(ending))
        {
            context.Warn($"Only .gz, .zip and .deflate archives are written, so these are plain text, without '{ending}'.");
            pattern = pattern[..^ending.Length];
        }

        foreach (Match token in Token().Matches(pattern))
        {
            _parts.Add(PartOf(token, context));
        }
    }

    public bool HasNumber => _partsBeforeNumber >= 0;

    /// <summary>The last <c>%d</c>, which says how often a file rolls by time.</summary>
    public JavaDate? Date { get; private set; }

    public string Name(DateTimeOffset time, int number) => _fullPath(string.Concat(_parts.Select(part => part(time, number))));

    /// <summary>The numbers of the archives of a time that are there, whether or not they have been compressed.</summary>
    public List<int> Numbers(DateTimeOffset time, bool alsoPlain = false)
    {
        var start = _fullPath(string.Concat(_parts.Take(_partsBeforeNumber).Select(part => part(time, 0))) + "0")[..^1];
        var folder = Path.GetDirectoryName(start);
        if (!HasNumber || !Directory.Exists(folder))
        {
            return [];
        }

        bool IsThere(int number) =>
            File.Exists(Name(time, number)) || (alsoPlain && File.Exists(ArchiveFormat.PlainName(Name(time, number))));
        var candidates = Directory.EnumerateFileSystemEntries(folder)
            .Where(path => path.StartsWith(start, StringComparison.Ordinal))
            .SelectMany(path => LeadingNumbers(path[start.Length..]));
        return [.. candidates.Distinct().Where(IsThere).Order()];
    }

    // The digits of a date may follow the number directly, so each length is a candidate.
    private static IEnumerable<int> LeadingNumbers(string text)
    {
        var number = 0;
        foreach (var digit in text.TrimStart(' ').TakeWhile(char.IsAsciiDigit).Take(9))
        {
            number = (number * 10) + (digit - '0');
            yield return number;
        }
    }

    [GeneratedRegex(@"%(?<width>[0-9]{0,2})(?<number>index|i)|%(?<date>date|d)(?:\{(?<option>[^}]*)\})*"
        + @"|\$\{date:(?<lookup>[^}]*)\}|%%|[^%$]+|(?s:.)")]
    private static partial Regex Token();

    private Func<DateTimeOffset, int, string> PartOf(Match token, PatternContext context)
    {
        if (token.Groups["number"].Success)
        {
            _partsBeforeNumber = HasNumber ? _partsBeforeNumber : _parts.Count;
            var width = int.Parse($"0{token.Groups["width"]}", CultureInfo.InvariantCulture);
            var padding = token.Groups["width"].Value.StartsWith('0') ? '0' : ' ';
            return (_, number) => number.ToString(CultureInfo.InvariantCulture).PadLeft(width, padding);
        }

        if (token.Groups["date"].Success)
        {
            string[] options = [.. token.Groups["option"].Captures.Select(option => option.Value)];
            var date = JavaDate.OfConverter(options.Length > 0 ? options : ["yyyy-MM-dd"], context);
            Date = date;
            return (time, _) => date.Format(time);
        }

        if (token.Groups["lookup"].Success)
        {
            var date = JavaDate.OfLookup(token.Groups["lookup"].Value, context);
            return (time, _) => date.Format(time);
        }

        if (token.Value == "%")
        {
            context.Warn("A filePattern knows only %d and %i. Any other % is kept in the name as it stands.");
        }

        var text = token.Value == "%%" ? "%" : token.Value;
        return (_, _) => text;
    }
}
