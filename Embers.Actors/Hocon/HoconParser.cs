using Embers.Text;

namespace Embers.Actors;

/// <summary>Reads HOCON texts, and the files that they include, into one object. Substitutions are left for later.</summary>
internal sealed class HoconParser(Action<string> warn)
{
    public const int Deepest = 48;
    private const int MostIncludes = 200;
    private const int MostCharacters = 1 << 20;

    private readonly List<string> _including = [];
    private int _includes;
    private long _characters;
    private int _depth;

    /// <summary>Adds a text's fields to an object, over those that it has.</summary>
    public void ReadInto(HoconObject target, string text, string file) => ReadFile(target, text, file, []);

    /// <summary>
    /// A value over an earlier one. Objects merge, and the earlier value is kept if a substitution may need it.
    /// </summary>
    private static HoconNode Over(HoconNode? earlier, HoconNode later)
    {
        switch (earlier, later)
        {
            case (HoconObject under, HoconObject over):
                foreach (var (key, value) in over.Fields)
                {
                    under.Fields[key] = Over(under.Fields.GetValueOrDefault(key), value);
                }

                return under;
            case (null or HoconText, HoconObject) or (_, HoconText) or (null, HoconOverride):
                return later;
            case (_, HoconOverride stack):
                return Restack(earlier, stack);
            default:
                return new HoconOverride(earlier, later);
        }
    }

    private static HoconNode Restack(HoconNode bottom, HoconOverride top)
    {
        Stack<HoconNode> layers = [];
        for (HoconNode? node = top; node is not null; node = (node as HoconOverride)?.Earlier)
        {
            layers.Push(node is HoconOverride layer ? layer.Later : node);
        }

        return layers.Aggregate(bottom, Over);
    }

    private void ReadFile(HoconObject target, string text, string file, string[] scope)
    {
        _characters += text.Length;
        if (_characters > MostCharacters)
        {
            throw new HoconPlace(file, 1).Failure($"with its includes it has over {MostCharacters} characters");
        }

        _including.Add(file);
        var source = new Source(new(text, file), scope);
        source.Words.SkipLines();
        ReadFields(source, target, scope, isBraced: source.Words.Take("{"));
        source.Words.SkipLines();
        if (!source.Words.IsAtEnd)
        {
            throw source.Words.Place.Failure($"{source.Words.NextInWords} follows the brace that closes the file");
        }

        _including.RemoveAt(_including.Count - 1);
    }

    private void ReadFields(Source source, HoconObject target, string[] path, bool isBraced)
    {
        var words = source.Words;
        var opened = words.Place;
        for (words.SkipLines(); !words.IsAtEnd; words.SkipLines())
        {
            if (words.Take("}"))
            {
                if (!isBraced)
                {
                    throw words.Place.Failure("a '}' closes nothing");
                }

                return;
            }

            if (words.TakeInclude())
            {
                ReadInclude(words, target, path);
            }
            else if (!words.Take(","))
            {
                ReadField(source, target, path);
            }
        }

        if (isBraced)
        {
            warn($"{opened}: a '{{' is never closed, so it runs to the end of the file.");
        }
    }

    private void ReadField(Source source, HoconObject target, string[] parent)
    {
        var words = source.Words;
        var place = words.Place;
        var key = words.TakePath();
        string[] path = [.. parent, .. key];
        words.SkipLines();
        var adds = words.Take("+=");
        if (!adds && !words.Take("=") && !words.Take(":") && words.Next != '{')
        {
            throw place.Failure($"'{string.Join('.', key)}' needs an '=' and a value");
        }

        words.SkipLines();
        var value = ReadValue(source, path, place);
        if (adds)
        {
            value = new HoconJoin(place, [new HoconSubstitution(place, path, [], true), new HoconList(place, [value])]);
        }

        foreach (var name in key.Skip(1).Reverse())
        {
            value = new HoconObject(place) { Fields = { [name] = Over(null, value) } };
        }

        target.Fields[key[0]] = Over(target.Fields.GetValueOrDefault(key[0]), value);
    }

    private HoconNode ReadValue(Source source, string[] path, HoconPlace start)
    {
        var words = source.Words;
        _depth++;
        if (_depth > Deepest || path.Length > Deepest)
        {
            throw start.Failure($"it is nested more than {Deepest} deep");
        }

        List<HoconNode> parts = [];
        while (ReadPart(source, path) is { } part)
        {
            parts.Add(part);
            parts.Add(new HoconText(words.Place, words.TakeSpaces()) { IsSpace = true });

            // The next field may follow a closing brace on the same line.
            if (part is HoconObject && words.Next != '{' && !words.Sees("${"))
            {
                break;
            }
        }

        _depth--;
        if (parts.Count == 0)
        {
            throw start.Failure($"a value is expected, and not {words.NextInWords}");
        }

        if (parts[^2] is not HoconObject && !words.IsAtLineEnd && words.Next is not (',' or '}' or ']'))
        {
            var mend = words.Place.Line == start.Line ? "put the value in quotes" : "is the value missing?";
            throw start.Failure($"{words.NextInWords} cannot stand in a bare value; {mend}");
        }

        return parts.Count == 2 ? parts[0] : new HoconJoin(start, parts[..^1]);
    }

    private HoconNode? ReadPart(Source source, string[] path)
    {
        var words = source.Words;
        var place = words.Place;
        if (words.Take("{"))
        {
            var value = new HoconObject(place);
            ReadFields(source, value, path, isBraced: true);
            return value;
        }

        if (words.Take("["))
        {
            return ReadList(source, path, place);
        }

        if (!words.Take("${"))
        {
            return (words.TakeQuoted() ?? words.TakeWord()) is { } text ? new HoconText(place, text) : null;
        }

        var isOptional = words.Take("?");
        words.TakeSpaces();
        var named = words.TakePath();
        words.TakeSpaces();
        return words.Take("}")
            ? new HoconSubstitution(place, named, source.Scope, isOptional)
            : throw place.Failure($"a '${{' takes a key and a '}}', and not {words.NextInWords}");
    }

    private HoconList ReadList(Source source, string[] path, HoconPlace place)
    {
        var words = source.Words;
        List<HoconNode> items = [];
        for (words.SkipLines(); !words.Take("]"); words.SkipLines())
        {
            if (words.IsAtEnd)
            {
                throw place.Failure("a '[' is never closed");
            }

            if (!words.Take(","))
            {
                items.Add(ReadValue(source, path, words.Place));
            }
        }

        return new(place, items);
    }

    private void ReadInclude(HoconScanner words, HoconObject target, string[] path)
    {
        var place = words.Place;
        var isRequired = words.Take("required(");
        var isFile = words.Take("file(");
        var name = words.TakeQuoted() ?? throw place.Failure("only files are included, as in include \"more.conf\"");
        if ((isFile && !words.Take(")")) || (isRequired && !words.Take(")")) || name.Contains('\0'))
        {
            throw place.Failure("an include is written as include \"more.conf\" or include required(\"more.conf\")");
        }

        var beside = Path.Combine(Path.GetDirectoryName(place.File) ?? "", name);
        if (Array.Find([beside, $"{beside}.conf", $"{beside}.json"], File.Exists) is not { } file)
        {
            var missing = $"{place}: there is no file {beside} to include.";
            if (isRequired)
            {
                throw new EmbersException(missing);
            }

            warn(missing);
            return;
        }

        if (_including.Exists(open => Path.GetFullPath(open) == Path.GetFullPath(file)))
        {
            throw place.Failure($"the includes form a cycle: {string.Join(" -> ", _including.Append(file))}");
        }

        _includes++;
        if (_includes > MostIncludes || _including.Count > Deepest)
        {
            throw place.Failure($"it includes more than {MostIncludes} files, or more than {Deepest} deep");
        }

        ReadFile(target, TextFile.Read(file), file, path);
    }

    /// <summary>One file, and the path at which it was included.</summary>
    private sealed record Source(HoconScanner Words, string[] Scope);
}
