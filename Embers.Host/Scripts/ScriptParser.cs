using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Host;

/// <summary>Reads one script. In a <c>.mcfunction</c> file an unknown command is the game's; elsewhere it is a mistake.</summary>
internal sealed partial class ScriptParser(
    bool isFunction, string? player, MarkupOptions markup, (string Name, string Value)[] arguments)
{
    private static readonly string[] Prefixes = ["eta", "emberstextapi", "embers"];

    private readonly List<ScriptStep> _steps = [];
    private readonly List<ScriptRemark> _errors = [];
    private readonly List<ScriptRemark> _warnings = [];
    private readonly List<ScriptRemark> _skipped = [];
    private int _number;
    private long _tick;

    /// <summary>When the script will start, which a span such as that of <c>--not-after</c> counts from.</summary>
    public DateTimeOffset Start { get; init; } = DateTimeOffset.UnixEpoch;

    public Script Parse(string text)
    {
        var lines = text.Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            _number = i + 1;
            var line = lines[i].Trim();

            // As in Minecraft, a backslash at the end joins the next line on. A doubled one is markup's escape.
            while (!line.StartsWith('#') && (line.Length - line.TrimEnd('\\').Length) % 2 == 1 && i + 1 < lines.Length)
            {
                i++;
                line = line[..^1] + lines[i].Trim();
            }

            if (line is "" or ['#', ..])
            {
                continue;
            }

            try
            {
                ParseLine(line);
            }
            catch (EmbersException e)
            {
                _errors.Add(new ScriptRemark(_number, e.Message));
            }
        }

        return new Script([.. _steps], _tick, [.. _errors], [.. _warnings], [.. _skipped]);
    }

    private void ParseLine(string text)
    {
        var isMacro = text[0] == '$';
        var line = new ScriptLine(text is ['/' or '$', .. var bare] ? bare : text);
        var mayBeTheGames = isFunction || text[0] is '/' or '$';
        var self = default(string);
        var isConditional = false;

        while (line.Take("execute", "return") is not null)
        {
            mayBeTheGames = true;
            while (!line.AtEnd && line.Take("run") is null)
            {
                switch (line.Word())
                {
                    // These have an 'as' of their own, which does not change who @s is.
                    case "positioned" or "rotated":
                        line.Take("as");
                        break;
                    case "as":
                        self = line.Word() is var who && who != "@s" ? who : self;
                        break;
                    case "if" or "unless":
                        isConditional = true;
                        break;
                }
            }
        }

        var isOurs = line.Take(Prefixes) is not null;
        var name = line.Take([.. CommandForm.All.Select(form => form.Name), "sendcustom", "wait"]);
        if (name is null && isOurs && line.Take("test", "help") is { } demonstration)
        {
            _skipped.Add(new ScriptRemark(_number, $"Skipped '{demonstration}', which is the mod's own command."));
            return;
        }

        if (name is null)
        {
            var unknown = line.Rest.Split(' ', '\t')[0];
            if (isOurs || !mayBeTheGames)
            {
                var known = string.Join(", ", CommandForm.All.Select(form => form.Name));
                throw new EmbersException($"There is no command '{unknown}'; a script has {known}, sendcustom and wait.");
            }

            _skipped.Add(
                new ScriptRemark(_number, $"Skipped '{(unknown is "" ? "execute" : unknown)}', which is the game's command."));
            return;
        }

        if (isConditional)
        {
            Warn("Only the game can test this line's condition, so it is taken to hold.");
        }

        if (name == "wait")
        {
            Wait(line);
        }
        else
        {
            var origin = new Origin(self, isMacro, IsTheMods: isOurs || isFunction, IsCustom: name == "sendcustom");
            Add(CommandForm.All.First(form => form.Name == (origin.IsCustom ? "send" : name)), line, origin);
        }
    }

    private void Wait(ScriptLine line)
    {
        var word = line.Word();
        _tick += int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var ticks) && line.AtEnd
            ? ticks
            : throw new EmbersException($"wait takes a whole number of ticks, not '{$"{word} {line.Rest}".Trim()}'.");
    }

    private void Add(CommandForm form, ScriptLine line, Origin origin)
    {
        var versionOneTags = "";
        var words = new Dictionary<string, string?>();
        var options = new List<(string Name, string Value)>();
        foreach (var operand in form.Operands)
        {
            TakeOptions(form, line, options);
            versionOneTags += TakeVersionOneOperands(form, operand, line, origin);
            if (operand.IsText ? line.Rest is "" : line.AtEnd)
            {
                words[operand.Name] = operand.IsOptional
                    ? null
                    : throw new EmbersException($"{operand.Name} is missing: {form.Usage}.");
                continue;
            }

            var word = operand.IsText ? TextWithoutOptions(form, line.Rest, options) : line.Word();
            word = Expand(word, operand.IsText, origin);
            words[operand.Name] = operand.Name switch
            {
                "TARGET" or "PLAYER" => Selectors.Resolve(word, origin.Self, player, Warn),
                "TICKS" => WholeNumber().Replace(word, "$1"),
                "MARKUP" => versionOneTags + MarkupOf(ScriptLine.Unquoted(word), origin),
                _ => word,
            };
        }

        if (!form.TakesText)
        {
            TakeOptions(form, line, options);
        }

        if (!form.TakesText && !line.AtEnd)
        {
            throw new EmbersException($"'{line.Rest}' is too much: {form.Usage}.");
        }

        var own = Operands.Arguments(options.Where(option => option.Name == "--arg").Select(option => option.Value));
        var all = own.Concat(arguments).DistinctBy(argument => argument.Name).ToArray();

        // Version 1 of the mod reads & as it does §.
        var hasCodes = versionOneTags.Length > 0 && StraySyntax.HasAmpersandCode(words["MARKUP"]!);
        var parsing = hasCodes ? markup with { AmpersandCodes = true } : markup;
        var now = Start.AddMilliseconds(Math.Min(_tick, int.MaxValue) * Duration.MillisecondsPerTick);
        var given = new CommandWords(words, all, () => parsing) { Options = options, Now = now };
        _steps.Add(new ScriptStep(_number, _tick, form.Build(given)));
    }

    /// <summary>Reads what version 1 of the mod has before an operand of <c>send</c>, and gives the tags for it.</summary>
    private string TakeVersionOneOperands(CommandForm form, Operand next, ScriptLine line, Origin origin) => next.Name switch
    {
        "TICKS" when origin.IsCustom => CustomStyle.ToMarkup(Expand(line.Word(), isText: false, origin), Warn),
        "MARKUP" when form.Name == "send" && !origin.IsCustom => FadeTimes.Take(line, origin.IsTheMods ? Warn : null),
        _ => "",
    };

    private string MarkupOf(string text, Origin origin) =>
        TextComponent.ToMarkup(text, Warn, selector => Selectors.NameOf(selector, origin.Self, player)) ?? text;

    private static void TakeOptions(CommandForm form, ScriptLine line, List<(string, string)> options)
    {
        string[] names = [FormOption.Id.Name, .. form.Options.Select(option => option.Name)];
        while (form.Options.Length > 0 && line.Take(names) is { } name)
        {
            var option = Array.Find(form.Options, each => each.Name == name)
                ?? throw new EmbersException($"{form.Name} has no {name}.");
            var value = option.Value is null ? "" : line.Word();
            if (option == FormOption.Arg && value.Split('=', 2) is [var key, var quoted])
            {
                value = $"{key}={ScriptLine.Unquoted(quoted)}";
            }

            options.Add((name, value));
        }
    }

    /// <summary>Options may follow the text, as on the command line, and must not reach the player as part of it.</summary>
    private static string TextWithoutOptions(CommandForm form, string text, List<(string, string)> options)
    {
        var trailing = form.Options == FormOption.OfQueue ? TrailingQueueOptions() : TrailingOptions();
        if (ScriptLine.Unquoted(text) != text || trailing.Match(text) is not { Success: true } tail)
        {
            return text;
        }

        TakeOptions(form, new ScriptLine(tail.Value), options);
        return text[..tail.Index];
    }

    /// <summary>In markup a macro's value becomes an argument, so that it stays text.</summary>
    private string Expand(string word, bool isText, Origin origin) => Macro().Replace(word, match =>
    {
        if (!origin.IsMacro)
        {
            Warn($"'{match.Value}' is left as it is. A line with macros starts with $.");
            return match.Value;
        }

        var name = match.Groups[1].Value;
        var value = arguments.LastOrDefault(argument => argument.Name == name).Value
            ?? throw new EmbersException($"The macro $({name}) has no value: add --arg {name}=VALUE.");
        return isText && !PlainValue().IsMatch(value) ? $"{{{name}}}" : value;
    });

    private void Warn(string message) => _warnings.Add(new ScriptRemark(_number, message));

    // The mod's duration is a float, so authors write 100.0 too.
    [GeneratedRegex(@"^([0-9]+)\.0*$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(
        """(?:\s+--(?:once|(?:id|arg|label)\s+(?:[^\s"]*"(?:[^"\\]|\\.)*"|[^\s"]+)))+$""", RegexOptions.NonBacktracking)]
    private static partial Regex TrailingOptions();

    [GeneratedRegex(
        """(?:\s+--(?:while-watched|once|(?:id|arg|last-id|mode|not-before|not-after|label|checkpoint)"""
        + """\s+(?:[^\s"]*"(?:[^"\\]|\\.)*"|[^\s"]+)))+$""",
        RegexOptions.NonBacktracking)]
    private static partial Regex TrailingQueueOptions();

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex Macro();

    // A number or a colour holds no markup, and may stand for a tag's name or key, as an argument may not.
    [GeneratedRegex(@"^[\w.#-]+$")]
    private static partial Regex PlainValue();

    /// <summary>What came before a command's operands.</summary>
    /// <param name="Self">Whom <c>execute as</c> made <c>@s</c>.</param>
    /// <param name="IsMacro">Whether the line starts with <c>$</c>.</param>
    /// <param name="IsTheMods">Whether it was written for Embers Text API.</param>
    /// <param name="IsCustom">Whether it is <c>sendcustom</c>, which is <c>send</c> with NBT before the duration.</param>
    private sealed record Origin(string? Self, bool IsMacro, bool IsTheMods, bool IsCustom);
}
