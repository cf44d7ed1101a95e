using System.Text.Json;
using System.Text.Json.Serialization;

namespace Embers.Persistence;

/// <summary>An event as JSON. One that is about a single message has that message's fields; the others have a list.</summary>
internal sealed class ReplayEventJson : JsonConverter<ReplayEvent>
{
    public override ReplayEvent Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("An event's JSON cannot be read back. Use ReplayLog.ExportAsync and OpenFile.");

    public override void Write(Utf8JsonWriter writer, ReplayEvent value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString("at", Wording.Instant(value.At));
        writer.WriteString("source", value.Source);
        writer.WriteNumber("sequence", value.Sequence);
        writer.WriteString("type", value.Type.ToString());
        writer.WriteString("group", value.Group);
        writer.WriteString("channel", value.Channel);
        var isAboutOne = value.Change.Event
            is MessageOpened or MessageUpdated or ArgumentsChanged or MessageClosed or MessageExpired or PlayerAnswer or VoteEnded;
        if (isAboutOne && value.Messages is [var only])
        {
            WriteFields(writer, only);
        }
        else if (!value.Messages.IsEmpty)
        {
            writer.WriteStartArray("messages");
            foreach (var message in value.Messages)
            {
                writer.WriteStartObject();
                WriteFields(writer, message);
                writer.WriteEndObject();
            }

            writer.WriteEndArray();
        }

        if (value.Session is { } session)
        {
            writer.WriteNumber("session", session);
        }

        if (value.Change.Event is SessionEnded { LastSeen: { } lastSeen })
        {
            writer.WriteString("lastSeen", Wording.Instant(lastSeen));
        }

        WriteIfAny(writer, "id", (value.Change.Event as RevealCompleted)?.Id);
        WriteIfAny(writer, "choice", value.Choice);
        WriteIfAny(writer, "by", value.By);
        WriteIfAny(writer, "typedText", value.TypedText);
        WriteIfAny(writer, "stampedAt", value.Change.Event.StampedAt is { } stamped ? Wording.Instant(stamped) : null);
        WriteIfAny(writer, "keyName", value.KeyName);
        WriteIfAny(writer, "traceId", value.TraceId);
        writer.WriteString("key", value.Key);
        writer.WriteString("sender", value.Sender);
        writer.WriteBoolean("written", value.IsWritten);
        writer.WriteEndObject();
    }

    private static void WriteIfAny(Utf8JsonWriter writer, string name, string? text)
    {
        if (text is not null)
        {
            writer.WriteString(name, text);
        }
    }

    private static void WriteFields(Utf8JsonWriter writer, ReplayMessage message)
    {
        writer.WriteString("id", message.Id);
        writer.WriteString("text", message.Text);
        writer.WriteString("markup", message.Message.Markup);
        WriteIfAny(writer, "label", message.Label);
        if (!message.Message.Arguments.IsEmpty)
        {
            writer.WriteStartObject("args");
            foreach (var (name, value) in message.Message.Arguments.DistinctBy(argument => argument.Name))
            {
                writer.WriteString(name, value);
            }

            writer.WriteEndObject();
        }

        if (message.Step is { } step)
        {
            writer.WriteNumber("step", step);
        }
        else
        {
            writer.WriteString("expiresAt", message.ExpiresAt is { } end ? Wording.Instant(end) : null);
        }
    }
}
