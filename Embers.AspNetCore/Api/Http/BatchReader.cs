using System.Text.Json;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Reads the body of a batch. A malformed command is refused alone, since a batch may hold those of callers who know nothing of
/// each other.
/// </summary>
internal sealed class BatchReader(RequestContext context, CommandLabels labels)
{
    public const string Example = """{"commands":[{"type":"send","players":["alice","bob"],"markup":"Hello"}]}""";

    private const int LongestTraceParent = 128;

    private static readonly Field[] Envelope = [Field.Kind, Field.Player, Field.Players, Field.Group];

    private static readonly Dictionary<string, (CommandKind Kind, Field[] Fields)> Kinds =
        CommandKinds.All.ToDictionary(kind => kind.Name, kind => (kind, FieldsOf(kind)), StringComparer.OrdinalIgnoreCase);

    private readonly List<BatchEntry> _entries = [];

    /// <summary>All that a command of this kind may have in a batch.</summary>
    public static Field[] FieldsOf(CommandKind kind) =>
    [
        .. Envelope.Where(field => field != Field.Group || !kind.IsForPlayer).Union(kind.Fields),
        Field.Key, Field.Source, Field.TraceParent,
    ];

    /// <summary>An entry for each command, and for each of the players that a command names.</summary>
    public List<BatchEntry> Read(JsonElement body)
    {
        var commands = CommandsIn(body);
        if (labels.Key is not null && commands.GetArrayLength() > 1)
        {
            throw new EmbersException($"One {HttpNames.Key} cannot serve several commands. Give each a field key of its own.");
        }

        foreach (var json in commands.EnumerateArray())
        {
            Add(json);
        }

        return _entries;
    }

    private static JsonElement CommandsIn(JsonElement body)
    {
        var commands = default(JsonElement);
        var properties = body.ValueKind == JsonValueKind.Object ? body.EnumerateObject().ToArray() : [];
        foreach (var property in properties)
        {
            if (property.Name.Equals("commands", StringComparison.OrdinalIgnoreCase))
            {
                commands = commands.ValueKind == JsonValueKind.Undefined
                    ? property.Value
                    : throw new EmbersException("The field commands is given twice.");
            }
            else if (StrayInput.Problem("field ", property.Name, ["commands"]) is { } problem)
            {
                throw new EmbersException(problem);
            }
        }

        return commands.ValueKind == JsonValueKind.Array
            ? commands
            : throw new EmbersException($"The body takes a list of commands, as in {Example}");
    }

    private static (CommandKind Kind, Field[] Fields) KindOf(JsonElement json)
    {
        var type = default(JsonElement);
        var hasType = json.ValueKind == JsonValueKind.Object && json.TryGetProperty("type"u8, out type);
        return hasType && Kinds.TryGetValue(type.ToString(), out var found)
            ? found
            : throw new EmbersException($"A command is an object whose field type is one of {string.Join(", ", Kinds.Keys)}.");
    }

    private static Refused Invalid(EmbersException cause) => new(RefusalReason.Invalid, cause.Message);

    private void Add(JsonElement json)
    {
        try
        {
            var (kind, fields) = KindOf(json);
            var given = new FieldReader(json, fields, context);
            if (!given.Has(Field.Players))
            {
                Add(kind, given, named: null);
                return;
            }

            var players = given.Has(Field.Player)
                ? throw new EmbersException("Give one of the fields player, players and group.")
                : given.Ids(Field.Players);
            foreach (var player in players.Distinct())
            {
                given.Set(Field.Player, player);
                Add(kind, given, player);
            }
        }
        catch (EmbersException e) when (e is not RefusedException)
        {
            Append(new BatchEntry(_entries.Count) { Reply = Invalid(e) });
        }
    }

    private void Add(CommandKind kind, FieldReader given, string? named)
    {
        var entry = new BatchEntry(_entries.Count) { NamedPlayer = named };
        Append(entry);
        try
        {
            entry.To = kind.IsForPlayer ? Audience.Player(given.Id(Field.Player)) : given.To;
            given.RefuseStrayFields();
            entry.Command = kind.Read(given) with
            {
                Key = given.NarrowingId(Field.Key) ?? labels.Key,
                Source = given.Text(Field.Source) ?? labels.Source,
                KeyName = labels.KeyName,
                TraceParent = given.Text(Field.TraceParent) is { Length: <= LongestTraceParent } own ? own : labels.TraceParent,
            };
            entry.Warnings = given.Warnings;
        }
        catch (EmbersException e) when (e is not RefusedException)
        {
            entry.Reply = Invalid(e);
        }

        // A message is parsed once, but it is stored for each player.
        foreach (var message in named is null ? [] : entry.Command?.Messages() ?? [])
        {
            context.Spend(message);
        }
    }

    private void Append(BatchEntry entry)
    {
        if (_entries.Count == HttpNames.MostInBatch)
        {
            var detail = $"A batch has at most {HttpNames.MostInBatch} commands, with one for each player that a command names.";
            throw new RefusedException(new Refused(RefusalReason.TooLarge, detail));
        }

        _entries.Add(entry);
    }
}

/// <summary>One command of a batch, on its way from the body to its result.</summary>
internal sealed class BatchEntry(int index)
{
    public int Index => index;

    /// <summary>Set if the command named several players: which of them this entry is for.</summary>
    public string? NamedPlayer { get; init; }

    /// <summary>Null if even that could not be read.</summary>
    public Audience? To { get; set; }

    /// <summary>Null if it is malformed.</summary>
    public Command? Command { get; set; }

    public IReadOnlyList<FieldWarning> Warnings { get; set; } = [];

    /// <summary>Null while it has not been tried.</summary>
    public Reply? Reply { get; set; }
}
