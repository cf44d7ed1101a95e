using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Reads the fields of one command from JSON as game engines write it: <c>100.0</c> for a whole number, <c>[]</c> for an empty
/// table, <c>""</c> for nothing, a number for an id. What it cannot read is thrown as an <see cref="EmbersException"/>.
/// </summary>
internal sealed class FieldReader
{
    private const string MessageExample = """{"markup":"<wave>Hello, {name}!","durationTicks":100,"args":{"name":"Alice"}}""";
    private const string StepsExample = """{"steps":[[{"markup":"First","durationTicks":40}],[{"markup":"Then"}]]}""";
    private const int MostWarnings = 8;

    private readonly Field[] _known;
    private readonly JsonElement[] _values;
    private readonly RequestContext _request;
    private readonly string _place;
    private Dictionary<Field, string>? _fromPath;
    private List<string>? _unknown;
    private List<FieldWarning>? _warnings;
    private Message? _message;
    private ImmutableArray<ImmutableArray<QueuedMessage>> _steps;

    /// <param name="json">An object, or no value at all for a route that takes no body.</param>
    /// <param name="known">The fields that it may have.</param>
    /// <param name="request">What the commands of one request share.</param>
    /// <param name="place">What leads the name of each field in an error, such as <c>steps[0][1].</c></param>
    public FieldReader(JsonElement json, Field[] known, RequestContext request, string place = "")
    {
        _known = known;
        _values = new JsonElement[known.Length];
        _request = request;
        _place = place;
        if (json.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in json.EnumerateObject())
            {
                Take(property);
            }
        }
        else if (json.ValueKind != JsonValueKind.Undefined)
        {
            throw WrongType(place is "" ? "The body" : $"The field {place.TrimEnd('.')}", "an object");
        }
    }

    /// <summary>What was skipped or mended.</summary>
    public IReadOnlyList<FieldWarning> Warnings => (IReadOnlyList<FieldWarning>?)_warnings ?? [];

    public Audience To => (Has(Field.Player), Has(Field.Group)) switch
    {
        (true, false) => Audience.Player(Id(Field.Player)),
        (false, true) => Audience.Group(Id(Field.Group)),
        _ => throw new EmbersException("Give one of the fields player, players and group."),
    };

    /// <summary>
    /// The message of the fields markup, durationTicks and args. It is parsed once, however many players get it.
    /// </summary>
    public Message Message => _message ??= _request.Spend(ReadMessage());

    public ImmutableArray<ImmutableArray<QueuedMessage>> Steps
    {
        get
        {
            if (_steps.IsDefault)
            {
                _steps = ReadSteps();
            }

            return _steps;
        }
    }

    public AskTerms? Ask
    {
        get
        {
            var again = Flag(Field.AskAgain);
            var terms = new AskTerms(OptionalId(Field.Asking)) { Once = again || Flag(Field.Once), Again = again };
            return terms is { Token: null, Once: false } ? null : terms;
        }
    }

    public bool Has(Field field) => _fromPath?.ContainsKey(field) == true || !IsNothing(ValueOf(field));

    /// <summary>Gives a field the value that the path or the query has for it. The body may repeat it, and not differ.</summary>
    public void Set(Field field, string value)
    {
        var inBody = ValueOf(field);
        if (!IsNothing(inBody) && IdIn(inBody, field.Name) is { Length: > 0 } other && other != value)
        {
            throw new EmbersException($"The {field.Name} in the body is not the one in the path, and cannot change it.");
        }

        _fromPath ??= [];
        _fromPath[field] = value;
    }

    /// <summary>
    /// For a message: warns of each field that was skipped, so that a mistyped duration does not pass in silence.
    /// </summary>
    public void WarnOfUnknownFields()
    {
        foreach (var name in _unknown ?? Enumerable.Empty<string>())
        {
            Warn($"There is no field '{name}'; use markup, durationTicks, id, args or label.");
        }
    }

    /// <summary>Refuses a field that was meant to narrow or change the command. Any other unknown field passes.</summary>
    public void RefuseStrayFields()
    {
        foreach (var name in _unknown ?? Enumerable.Empty<string>())
        {
            if (StrayInput.Problem($"field {_place}", name, _known.Select(field => field.Name)) is { } problem)
            {
                throw new EmbersException(problem);
            }
        }
    }

    public string Id(Field field) => NarrowingId(field) ?? throw Missing(field.Name);

    /// <summary>
    /// An id without which the command is wider. An empty one is kept, to be refused, and is not taken for none.
    /// </summary>
    public string? NarrowingId(Field field)
    {
        if (_fromPath is not null && _fromPath.TryGetValue(field, out var given))
        {
            return given;
        }

        var value = ValueOf(field);
        return IsNothing(value) ? null : IdIn(value, field.Name);
    }

    /// <summary>An id for which the empty string means none.</summary>
    public string? OptionalId(Field field) => NarrowingId(field) is { Length: > 0 } id ? id : null;

    public string[] Ids(Field field) =>
    [
        .. ItemsOf(ValueOf(field), field.Name, """["alice","bob"]""")
            .Select((item, index) => IdIn(item, $"{field.Name}[{index}]")),
    ];

    public string? Text(Field field) => ValueOf(field) switch
    {
        var value when IsNothing(value) => null,
        { ValueKind: JsonValueKind.String } value => TextIn(value, field.Name),
        _ => throw WrongType(field, "a string"),
    };

    /// <summary>Text that must be stored as it was meant, and so is refused if it was cut inside a character.</summary>
    public string? ExactText(Field field) => Text(field) is null ? null : IdIn(ValueOf(field), field.Name);

    public long? Whole(Field field) => ValueOf(field) switch
    {
        var value when IsBlank(value) => null,
        { ValueKind: JsonValueKind.Number } value when value.TryGetInt64(out var number) => number,
        { ValueKind: JsonValueKind.Number or JsonValueKind.String } value when WholeNumber.Parse(value.ToString()) is { } near =>
            near,
        _ => throw WrongType(field, "a whole number"),
    };

    public bool Flag(Field field)
    {
        var value = ValueOf(field);
        var text = _fromPath?.GetValueOrDefault(field) ?? (IsBlank(value) ? "false" : value.ToString());
        return text.ToUpperInvariant() switch
        {
            "TRUE" or "1" or "1.0" => true,
            "FALSE" or "0" or "0.0" => false,
            _ => throw WrongType(field, "true or false"),
        };
    }

    /// <summary>One of an enum's names, or with none its default.</summary>
    public T Word<T>(Field field)
        where T : struct, Enum =>
        Text(field) is { Length: > 0 } word ? ApiJson.Parse<T>(word, $"The field {_place}{field.Name}") : default;

    /// <summary>ISO 8601, which is in UTC unless it says.</summary>
    public DateTimeOffset? Instant(Field field)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        var value = ValueOf(field);
        if (IsBlank(value))
        {
            return null;
        }

        var text = value.ToString();
        var isIso = text is [_, _, _, _, '-', _, _, '-', ..];
        if (!isIso || !DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Utc, out var instant))
        {
            throw WrongType(field, "an instant such as 2026-03-01T18:30:00Z");
        }

        // The year 1 is what C# and Go write for an instant that was never set.
        return instant.Year == 1 ? null : instant;
    }

    public (string Name, string Value)[] Arguments()
    {
        var args = Has(Field.Args) ? ValueOf(Field.Args) : throw Missing(Field.Args.Name);
        if (args.ValueKind == JsonValueKind.Array && args.GetArrayLength() == 0)
        {
            return [];
        }

        if (args.ValueKind != JsonValueKind.Object)
        {
            throw WrongType(Field.Args, "an object of names and values");
        }

        var arguments = args.EnumerateObject().Select(ArgumentIn).ToArray();
        var isRepeated = arguments.Length > 1 && arguments.DistinctBy(argument => argument.Name).Count() < arguments.Length;
        return isRepeated ? throw new EmbersException($"An argument in the field {_place}args is given twice.") : arguments;
    }

    private static bool IsNothing(JsonElement value) => value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    private static bool IsBlank(JsonElement value) =>
        IsNothing(value) || (value.ValueKind == JsonValueKind.String && value.ValueEquals(""));

    private static EmbersException WrongType(string what, string right) => new($"{what} has the wrong type: it takes {right}.");

    private EmbersException WrongType(Field field, string right) => WrongType($"The field {_place}{field.Name}", right);

    private EmbersException Missing(string name, string? example = null) =>
        new($"The field {_place}{name} is missing.{(example is null ? "" : $" An example: {example}")}");

    private JsonElement ValueOf(Field field) => Array.IndexOf(_known, field) is >= 0 and var index ? _values[index] : default;

    private void Take(JsonProperty property)
    {
        var name = property.Name;
        for (var i = 0; i < _known.Length; i++)
        {
            if (name.Equals(_known[i].Name, StringComparison.OrdinalIgnoreCase))
            {
                _values[i] = _values[i].ValueKind == JsonValueKind.Undefined
                    ? property.Value
                    : throw new EmbersException($"The field {_place}{name} is given twice.");
                return;
            }
        }

        _unknown ??= [];
        _unknown.Add(name);
    }

    private void Warn(string text, int? message = null)
    {
        _warnings ??= [];
        if (_warnings.Count < MostWarnings)
        {
            _warnings.Add(new FieldWarning(text, message));
        }
    }

    private string TextIn(JsonElement value, string name)
    {
        var text = value.GetString()!;
        if (_request.WasMended(text))
        {
            Warn($"The field {_place}{name} was cut inside a character, which shows as U+FFFD.");
        }

        return text;
    }

    private string IdIn(JsonElement value, string name)
    {
        if (value.ValueKind == JsonValueKind.String)
        {
            // Mended, two different ids could become one.
            var id = value.GetString()!;
            return _request.WasMended(id) ? throw new EmbersException($"The field {_place}{name} is not valid Unicode.") : id;
        }

        var digits = value.ValueKind == JsonValueKind.Number ? WholeNumber.Digits(value.GetRawText()) : null;
        return digits ?? throw WrongType($"The field {_place}{name}", "a string, or a whole number with all its digits");
    }

    private (string Name, string Value) ArgumentIn(JsonProperty argument) => argument.Value.ValueKind switch
    {
        JsonValueKind.String => (argument.Name, TextIn(argument.Value, $"args.{argument.Name}")),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => (argument.Name, argument.Value.GetRawText()),
        JsonValueKind.Object when argument.Value.TryGetProperty("translate", out _) => TranslationIn(argument),
        _ => throw new EmbersException(
            $"The field {_place}args.{argument.Name} must be a string, a number, a boolean or {{\"translate\":\"KEY\"}}."),
    };

    private (string Name, string Value) TranslationIn(JsonProperty argument)
    {
        try
        {
            return TranslatedArgument.Read(argument.Value.GetRawText()).AsArgument(TranslatedArgument.Unmarked(argument.Name));
        }
        catch (EmbersException e)
        {
            throw new EmbersException($"The field {_place}args.{argument.Name}: {e.Message}", e);
        }
    }

    private Message ReadMessage()
    {
        if (Has(Field.Nbt))
        {
            return ReadNbt();
        }

        var markup = Text(Field.Markup) ?? throw Missing(Field.Markup.Name, MessageExample);
        return Message.FromMarkup(markup, ReadDuration(), _request.Markup, Has(Field.Args) ? Arguments() : []);
    }

    private Message ReadNbt()
    {
        if (Has(Field.Markup) || Has(Field.DurationTicks) || Has(Field.Args))
        {
            throw new EmbersException($"The field {_place}nbt is a whole message. Leave out markup, durationTicks and args.");
        }

        var value = ValueOf(Field.Nbt);
        return value.ValueKind == JsonValueKind.String && value.TryGetBytesFromBase64(out var nbt)
            ? Message.FromNbt(nbt, _request.Markup)
            : throw WrongType(Field.Nbt, "base64");
    }

    private Duration? ReadDuration() => Whole(Field.DurationTicks) switch
    {
        null => null,
        > 0 and <= int.MaxValue and var ticks => (Duration?)Duration.FromTicks((int)ticks),
        var ticks => throw new EmbersException(
            $"The field {_place}durationTicks is {ticks}; it must be from 1 to {int.MaxValue}, or null."),
    };

    private ImmutableArray<ImmutableArray<QueuedMessage>> ReadSteps()
    {
        var steps = ImmutableArray.CreateBuilder<ImmutableArray<QueuedMessage>>();
        var count = 0;
        foreach (var step in ItemsOf(ValueOf(Field.Steps), "steps", StepsExample))
        {
            var place = $"steps[{steps.Count}]";
            var messages = ImmutableArray.CreateBuilder<QueuedMessage>();
            foreach (var json in ItemsOf(step, place, StepsExample))
            {
                messages.Add(ReadQueued(json, $"{place}[{messages.Count}]", count));
                count++;
            }

            steps.Add(messages.ToImmutable());
        }

        return steps.ToImmutable();
    }

    private QueuedMessage ReadQueued(JsonElement json, string name, int number)
    {
        var given = IsNothing(json)
            ? throw Missing(name, StepsExample)
            : new FieldReader(json, Field.OfMessage, _request, $"{_place}{name}.");
        var queued = new QueuedMessage(given.Message, given.OptionalId(Field.Id))
        {
            Label = given.OptionalId(Field.Label) ?? OptionalId(Field.Label),
            Ask = given.Ask,
        };
        given.WarnOfUnknownFields();
        foreach (var warning in given.Warnings)
        {
            Warn(warning.Text, number);
        }

        return queued;
    }

    private JsonElement[] ItemsOf(JsonElement list, string name, string example) => list.ValueKind switch
    {
        JsonValueKind.Array => [.. list.EnumerateArray()],

        // Lua writes an empty table in either way.
        JsonValueKind.Object when !list.EnumerateObject().Any() => [],
        JsonValueKind.Undefined or JsonValueKind.Null => throw Missing(name, example),
        _ => throw WrongType($"The field {_place}{name}", $"a list, as in {example}"),
    };
}

/// <summary>Something in a command's JSON that was skipped or mended.</summary>
/// <param name="Text">One sentence.</param>
/// <param name="Message">In a queue: which of its messages it is about, counted from 0.</param>
internal sealed record FieldWarning(string Text, int? Message);
