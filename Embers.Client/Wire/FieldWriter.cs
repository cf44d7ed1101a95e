using System.Buffers;
using System.Collections.Immutable;
using System.Text.Json;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Writes commands as the JSON of a batch, one at a time. A field that has its default is left out.</summary>
internal sealed class FieldWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly Utf8JsonWriter _json;

    public FieldWriter() => _json = new Utf8JsonWriter(_bytes, new JsonWriterOptions { SkipValidation = true });

    /// <summary>The command's JSON, which is good until the next call.</summary>
    /// <exception cref="RefusedException">
    /// The command holds what JSON would change, such as an id that is not Unicode.
    /// </exception>
    public ReadOnlySpan<byte> Write(CommandKind kind, Command command)
    {
        _json.Reset();
        _bytes.ResetWrittenCount();
        _json.WriteStartObject();
        Text(Field.Kind, kind.Name);
        Id(command.To.IsGroup ? Field.Group : Field.Player, command.To.Id);
        Text(Field.Key, command.Key);
        Text(Field.Source, command.Source);
        Text(Field.TraceParent, command.TraceParent);
        kind.WriteFields(command, this);
        _json.WriteEndObject();
        _json.Flush();
        return _bytes.WrittenSpan;
    }

    public FieldWriter Text(Field field, string? value)
    {
        if (value is not null)
        {
            _json.WriteString(field.Name, value);
        }

        return this;
    }

    /// <summary>Text that must arrive unchanged. JSON would replace half of a surrogate pair.</summary>
    public FieldWriter ExactText(Field field, string? value) => value is null || Checkpoint.IsUnicode(value)
        ? Text(field, value)
        : throw Invalid($"The {field.Name} is not valid Unicode.");

    public FieldWriter Ask(AskTerms? terms) =>
        terms is null ? this : Flag(Field.Once, terms.Once).Flag(Field.AskAgain, terms.Again).Text(Field.Asking, terms.Token);

    public FieldWriter Id(Field field, string id) =>
        Ids.Problem(field.IdOf!, id) is { } problem ? throw Invalid(problem) : Text(field, id);

    public FieldWriter OptionalId(Field field, string? id) => id is null ? this : Id(field, id);

    public FieldWriter Whole(Field field, long? value)
    {
        if (value is { } number)
        {
            _json.WriteNumber(field.Name, number);
        }

        return this;
    }

    public FieldWriter Flag(Field field, bool value)
    {
        if (value)
        {
            _json.WriteBoolean(field.Name, value);
        }

        return this;
    }

    public FieldWriter Word<T>(Field field, T value)
        where T : struct, Enum =>
        EqualityComparer<T>.Default.Equals(value, default) ? this : Text(field, ApiJson.WordFor(value));

    public FieldWriter Instant(Field field, DateTimeOffset? value)
    {
        if (value is { } instant)
        {
            _json.WriteString(field.Name, instant.UtcDateTime);
        }

        return this;
    }

    /// <summary>
    /// Plain markup travels unparsed, so that the server's presets apply to it. A message that was built from spans, or with
    /// this process's own presets or effects, travels whole and arrives as it is.
    /// </summary>
    public FieldWriter Message(Message? message)
    {
        if (message is null)
        {
            throw Invalid("A message is null.");
        }

        var isPlain = message.HasDefaultOptions && !message.Content.Overflowed && !message.Spans.Any(HasOwnEffect);
        _json.WriteBase64String(Field.Nbt.Name, isPlain ? MessageEncoder.EncodeUnparsed(message.Content) : message.ToNbt().Span);
        return this;
    }

    public FieldWriter Arguments(ImmutableArray<(string Name, string Value)> arguments)
    {
        _json.WriteStartObject(Field.Args.Name);

        // Of two with one name the later wins, and JSON may hold only one.
        foreach (var named in (arguments.IsDefault ? [] : arguments).GroupBy(argument => argument.Name))
        {
            _json.WriteString(named.Key ?? "", named.Last().Value ?? "");
        }

        _json.WriteEndObject();
        return this;
    }

    public FieldWriter Steps(ImmutableArray<ImmutableArray<QueuedMessage>> steps)
    {
        _json.WriteStartArray(Field.Steps.Name);
        foreach (var step in steps.IsDefault ? [] : steps)
        {
            _json.WriteStartArray();
            foreach (var queued in step.IsDefault ? [] : step)
            {
                _json.WriteStartObject();
                OptionalId(Field.Id, queued?.Id).Message(queued?.Message).OptionalId(Field.Label, queued?.Label).Ask(queued?.Ask);
                _json.WriteEndObject();
            }

            _json.WriteEndArray();
        }

        _json.WriteEndArray();
        return this;
    }

    public void Dispose() => _json.Dispose();

    private static bool HasOwnEffect(MessageSpan span) =>
        span.Style.Effects.Any(static effect => !EffectRegistry.IsBuiltIn(EffectString.NameOf(effect).ToString()));

    private static RefusedException Invalid(string detail) => new(new Refused(RefusalReason.Invalid, detail));
}
