using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Embers.Text;

// Decides whether something in brackets is a tag, and carries it out if it is.
internal sealed partial class MarkupParser
{
    // Once this much has been read in vain, a tag must be short, or many open quotes would each be followed to the very end.
    private const int PatienceInCharacters = 1 << 22;
    private const int ShortTag = 128;

    private readonly List<TagValue> _values = [];
    private Dictionary<string, int>? _lastClosers;
    private List<(string Id, int Offset, int Length)>? _choices;
    private long _readInVain;

    // The presets and the user's own effects that the markup names, for its parsing context.
    private SortedDictionary<string, TagMeaning>? _borrowed;

    private TagMeaning Resolve(ReadOnlySpan<char> name)
    {
        var meaning = _options.Resolve(name);
        if (!_arguments.All.IsEmpty
            && (meaning.Preset is not null || (meaning.Effect is { } effect && !EffectRegistry.IsBuiltIn(effect.Name))))
        {
            _borrowed ??= new(StringComparer.Ordinal);
            _borrowed[meaning.Kind] = meaning;
        }

        return meaning;
    }

    private int ReadCloser(int at)
    {
        if (CloserAt(at, out var name) is not (> 0 and var length))
        {
            return 0;
        }

        var meaning = Resolve(name);
        if (!_options.Allows(meaning.Kind))
        {
            return 0;
        }

        if (_open.Close(meaning.Kind))
        {
            return length;
        }

        if (_translation is not null && meaning.IsKnown)
        {
            _warnings.Add(at, length, $"{WarningList.Quote(_markup.AsSpan(at, length))} closes no tag, so it shows as text.");
            return 0;
        }

        return meaning.IsKnown ? length : 0;
    }

    // MiniMessage's <#FFAA00> and </#FFAA00> are the colour tag and its closer.
    private int ReadHexTag(int at)
    {
        var isCloser = _markup[at + 1] == '/';
        var digits = _markup.AsSpan(at + (isCloser ? 3 : 2));
        if (digits is not [_, _, _, _, _, _, '>', ..] || FormatCode.Hex(digits) is null || !_options.Allows("color"))
        {
            return 0;
        }

        if (isCloser)
        {
            _open.Close("color");
            return "</#RRGGBB>".Length;
        }

        var tag = new Tag(Resolve("color"), at, "<#RRGGBB>".Length, IsSquare: false, IsSelfClosing: false);
        _values.Clear();
        _values.Add(new("value", digits[..6].ToString(), at + 1, 7));
        return Use(tag) ? tag.Length : 0;
    }

    // </name>, or </name:120> and </name:#FFAA00> as a duration and MiniMessage's colours are closed.
    private int CloserAt(int at, out ReadOnlySpan<char> name)
    {
        var rest = _markup.AsSpan(at + 2);
        name = rest[..TagScanner.NameLength(rest)];
        rest = rest[name.Length..];
        rest = rest switch
        {
            [':', '#', ..] => rest.TrimStart(":#0123456789ABCDEFabcdef"),
            [':', .. var ticks] => ticks.TrimStart("0123456789"),
            _ => rest,
        };
        rest = rest.TrimStart(' ');
        return !name.IsEmpty && rest is ['>', ..] ? _markup.Length - rest.Length + 1 - at : 0;
    }

    private bool HasCloser(string kind, int after)
    {
        if (_lastClosers is null)
        {
            _lastClosers = [];
            for (var at = NextCloser(0); at >= 0; at = NextCloser(at + 1))
            {
                if (CloserAt(at, out var name) > 0 && (at == 0 || _markup[at - 1] != '\\'))
                {
                    _lastClosers[_options.Resolve(name).Kind] = at;
                }
            }
        }

        return _lastClosers.GetValueOrDefault(kind, -1) >= after;
    }

    private int NextCloser(int from) => _markup.IndexOf("</", from, StringComparison.Ordinal);

    private int ReadOpener(int at, char closer)
    {
        var name = _markup.AsSpan(at + 1, TagScanner.NameLength(_markup.AsSpan(at + 1)));
        if (name.IsEmpty
            || (closer == ']' && (name.ContainsAnyInRange('A', 'Z') || TagNames.Find(name) is not SettingTag)))
        {
            return 0;
        }

        var meaning = Resolve(name);
        if (!_options.Allows(meaning.Kind))
        {
            return 0;
        }

        _values.Clear();
        var text = _markup.AsSpan(
            0,
            _readInVain > PatienceInCharacters ? Math.Min(_markup.Length, at + ShortTag) : _markup.Length);
        var afterName = at + 1 + name.Length;
        var hasSign = text[Math.Min(afterName, text.Length)..] is ['=', ..] && TakesValueAfterSign(meaning);
        var isWhole = TagScanner.ReadValues(text, afterName, closer, _values, out var end, out var selfClosing, hasSign);
        var tag = new Tag(meaning, at, end - at, closer == ']', selfClosing);
        if (isWhole && Use(tag))
        {
            return tag.Length;
        }

        _readInVain += tag.Length;
        if (!_warnings.IsFull && closer == '>')
        {
            ExplainText(name.ToString(), tag, isWhole);
        }

        return 0;
    }

    // Unity and Yarn write <color=red>. Their <size=20> is in points, where ours is a factor, so it is warned of instead.
    private static bool TakesValueAfterSign(TagMeaning meaning) =>
        meaning.Tag is not SizeTag && (meaning.Tag?.Parameters ?? meaning.Effect?.Parameters ?? []).Any(each => each.IsMain);

    // Most brackets that start no tag were meant as text, so only those that look like a slip get a warning.
    private void ExplainText(string name, Tag tag, bool isWhole)
    {
        var source = _markup.AsSpan(tag.Offset, Math.Min(tag.Length, _markup.Length - tag.Offset));
        var isClosed = _options.AllowedTags is null && HasCloser(tag.Meaning.Kind, tag.Offset);
        if (_markup.AsSpan(tag.Offset + 1 + name.Length) is ['=', ..] && isClosed && !isWhole)
        {
            var problem = $"{WarningList.Quote($"<{name}=…>")} is not how Embers writes a tag, so it shows as text.";
            _warnings.Add(tag.Offset, name.Length + 2, $"{problem} Write a value after a space, as in <size 1.5>.");
            return;
        }

        // A translation often has a word in brackets, such as <name>, that is a letter away from a tag.
        var hint =
            isWhole && !tag.Meaning.IsKnown && (_translation is null || isClosed)
                ? Spelling.Hint(name, _options.Effects.KnownNames().Concat(_options.Presets.Keys))
                : "";
        var isBroken = _translation is not null && isClosed && (!isWhole || !tag.Meaning.IsKnown);
        if (hint.Length > 0 || isBroken || (source.Contains('=') && (isWhole || tag.Meaning.IsKnown)))
        {
            var why = (isWhole, tag.Meaning.IsKnown) switch
            {
                (false, _) => "never ends: a quote, a brace or its > is missing",
                (_, true) => "takes no parameters",
                _ when isClosed => "is no tag that is known here",
                _ => "is no tag that is known here, and has no closer",
            };
            _warnings.Add(
                tag.Offset,
                isWhole ? tag.Length : name.Length + 1,
                $"{WarningList.Quote($"<{name}>")} {why}, so it shows as text.{hint}");
        }
    }

    private bool Use(Tag tag)
    {
        var (kind, definition, effect, preset) = tag.Meaning;
        definition = definition is not null && effect is not null && !IsForMessage(definition) ? null : definition;
        if ((tag.IsSquare && definition is null) || (definition is not null && IsBareWord(tag, definition)))
        {
            return false;
        }

        // MiniMessage's <gradient:#FF0000:#0000FF>.
        if (kind == "grad" && _values is [{ Key: null } stops] && stops.Value.Contains(':', StringComparison.Ordinal))
        {
            _values[0] = stops with { Key = "colors", Value = stops.Value.Replace(':', ',') };
        }

        var parameters = definition?.Parameters ?? effect?.Parameters ?? [];
        if (tag.Meaning.IsKnown ? IsProse(tag, parameters) : tag.IsSelfClosing || !HasCloser(kind, tag.Offset + tag.Length))
        {
            return false;
        }

        if (_translation is not null && !(tag.Meaning.IsKnown && IsSurelyTag(tag, definition, parameters)))
        {
            return false;
        }

        if ((_translation is not null || _nesting > 0) && LeavesOut(tag, definition))
        {
            return true;
        }

        var values = CollectionsMarshal.AsSpan(_values);
        foreach (ref var value in values)
        {
            value = IsRaw(value, definition) ? value : value with { Value = Fill(value.Value) };
        }

        var clamp = new MessageClamp(_warnings, tag.Offset, tag.Length);
        if (definition is not null)
        {
            UseBuiltIn(tag, definition, EffectArguments.Bind(kind, parameters, values, _warnings), clamp);
        }
        else if (preset is not null)
        {
            _ = EffectArguments.Bind(kind, [], values, _warnings);
            Open(tag, preset.Expand(_options.Effects, _warnings, tag.Offset, tag.Length));
            _expanded += preset.Effects.Length;
        }
        else
        {
            var text = clamp.Effect(EffectString.Of(kind, values, _options.Effects, _warnings, tag.Offset, tag.Length));
            Open(tag, new(kind, text) { Effects = [text] });
        }

        return true;
    }

    private static bool IsRaw(TagValue value, TagDefinition? definition) =>
        value.Key is { } key && definition is not null && EffectArguments.IndexOf(definition.Parameters, key) is >= 0 and var at
        && definition.IsRaw(definition.Parameters[at].Name);

    // Such as "[scale]" or "<bar> hello". In angle brackets, a name that no user may take is always a tag.
    private bool IsBareWord(Tag tag, TagDefinition definition) =>
        _values.Count == 0
        && definition.NeedsValue
        && (tag.IsSquare || (definition.GivesWay && !tag.IsSelfClosing && !HasCloser(definition.Name, tag.Offset)));

    // <fade> and <shadow> are each a setting of the message and an effect, told apart by their keys.
    private bool IsForMessage(TagDefinition definition) =>
        _values.Exists(value => value.Key is { } key && EffectArguments.IndexOf(definition.Parameters, key) >= 0)
        || (definition.Name == "shadow" && (_values.Count == 0 || _values.Exists(value => value.Key is null)));

    // Such as "a<b and c>d" or "[scale the wall]": words that the tag has no use for, with nothing else to say that it is one.
    private bool IsProse(Tag tag, ImmutableArray<EffectParameter> parameters)
    {
        if (_values.Count == 0 || (tag.Meaning.Tag is not null && parameters.IsEmpty))
        {
            return _values.Count > 0;
        }

        var strays = 0;
        foreach (var value in _values)
        {
            if (value.Key is not null)
            {
                return false;
            }

            strays += EffectArguments.IndexOf(parameters, value.Value) < 0 ? 1 : 0;
        }

        if (strays == 0)
        {
            return false;
        }

        // A new tag's main value may be followed by switches, as in <choice yes default>.
        if (tag.Meaning.Tag is { GivesWay: true } && strays == 1 && _values.Count > 1 && !tag.IsSquare)
        {
            return EffectArguments.IndexOf(parameters, _values[0].Value) >= 0;
        }

        if (!tag.IsSquare)
        {
            return _values.Count > 1 && !HasCloser(tag.Meaning.Kind, tag.Offset);
        }

        return _values.Count > 1
            || !parameters.Any(parameter => parameter.IsMain && parameter.Read(Fill(_values[0].Value), out _) is not null);
    }

    private void UseBuiltIn(Tag tag, TagDefinition definition, EffectArguments given, MessageClamp clamp)
    {
        var use = new TagUse(given, clamp, this);
        switch (definition)
        {
            case ChoiceTag when tag.IsSelfClosing:
                clamp.Warn("<choice/> has no text, so it is not offered. Write <choice id=yes>Yes</choice>.");
                break;
            case StyleTag style:
                if (style.IsExclusive)
                {
                    _open.CloseAll(style.Name);
                }

                var change = style.Open(use);
                Open(tag, change);
                if (style is ChoiceTag && change.Key.Length > 0)
                {
                    _choices ??= [];
                    _choices.Add((change.Key, tag.Offset, tag.Length));
                }

                break;
            case SettingTag setting:
                _settings = setting.Apply(_settings, use);
                if (tag.Meaning.Effect is not null && !tag.IsSquare)
                {
                    // Held so that its closer does not end the effect of the same name.
                    Open(tag, new(setting.Name, ""));
                }

                break;
            case InlineTag kind when kind.Parse(use) is { } inline:
                _spans.Add(kind.ClampAny(inline, clamp), _open.Style);
                break;
            case InlineTag:
                clamp.Warn($"<{definition.Name}> has no {definition.Parameters[0].Name}, so it is left out.");
                break;
            case BreakTag:
                _spans.Add("\n", _open.Style);
                break;
            case DurationTag:
                UseDuration(tag, given.Text("value"));
                break;
        }
    }

    private void UseDuration(Tag tag, string? ticks)
    {
        if (Duration.TryParse(ticks, out var duration))
        {
            _duration = duration;
        }
        else
        {
            _warnings.Add(
                tag.Offset,
                tag.Length,
                $"<dur>: {WarningList.Quote(ticks)} is not a whole number of ticks above 0; it is left out.");
        }
    }

    private void Open(Tag tag, StyleChange change)
    {
        if (!tag.IsSelfClosing)
        {
            _open.Open(change);
        }
    }

    private readonly record struct Tag(TagMeaning Meaning, int Offset, int Length, bool IsSquare, bool IsSelfClosing);
}
