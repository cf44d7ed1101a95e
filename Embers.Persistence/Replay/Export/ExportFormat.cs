using System.Numerics;
using System.Text.Json;

namespace Embers.Persistence;

/// <summary>The first line of an export file.</summary>
/// <param name="EmbersExport">The version of the file's layout.</param>
/// <param name="LogFormat">The version of the events and snapshots in it.</param>
/// <param name="Player">Whose screen it holds.</param>
/// <param name="From">Its first instant.</param>
/// <param name="To">Its last instant.</param>
/// <param name="FirstMessage">What <c>+0</c> means.</param>
internal sealed record ExportHeader(
    int EmbersExport, int LogFormat, string Player, DateTimeOffset From, DateTimeOffset To, DateTimeOffset? FirstMessage)
{
    public const int Version = 1;
}

/// <summary>Any later line: an event, a snapshot, part of the packs, or else the end mark. The bytes are those of the database.</summary>
internal readonly record struct ExportLine(string? Source, long Sequence, byte[]? Event, byte[]? Snapshot)
{
    /// <summary>Set on a line of <see cref="ExportedPacks"/>.</summary>
    public byte[]? Pack { get; init; }

    /// <exception cref="InvalidDataException">The line is not one that an export has.</exception>
    public static ExportLine Parse(ReadOnlySpan<byte> text)
    {
        try
        {
            var line = default(ExportLine);
            var check = 0u;
            var isEnd = false;
            var json = new Utf8JsonReader(text);
            for (json.Read(); json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
            {
                var name = json;
                json.Read();
                line = name.ValueTextEquals("source"u8) ? line with { Source = json.GetString() }
                    : name.ValueTextEquals("sequence"u8) ? line with { Sequence = json.GetInt64() }
                    : name.ValueTextEquals("event"u8) ? line with { Event = json.GetBytesFromBase64() }
                    : name.ValueTextEquals("snapshot"u8) ? line with { Snapshot = json.GetBytesFromBase64() }
                    : name.ValueTextEquals("pack"u8) ? line with { Pack = json.GetBytesFromBase64() }
                    : line;
                check = name.ValueTextEquals("crc"u8) ? json.GetUInt32() : check;
                isEnd |= name.ValueTextEquals("end"u8);
            }

            return isEnd ? default
                : line.Source is not null && (line.Event ?? line.Snapshot ?? line.Pack) is { } bytes && Checksum(bytes) == check ? line
                : throw new InvalidDataException("it has been changed or damaged");
        }
        catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException)
        {
            throw new InvalidDataException("it is cut off or damaged", e);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        if ((Event ?? Snapshot ?? Pack) is { } bytes)
        {
            json.WriteString("source"u8, Source);
            json.WriteNumber("sequence"u8, Sequence);
            json.WriteBase64String(Event is not null ? "event"u8 : Snapshot is not null ? "snapshot"u8 : "pack"u8, bytes);
            json.WriteNumber("crc"u8, Checksum(bytes));
        }
        else
        {
            json.WriteBoolean("end"u8, true);
        }

        json.WriteEndObject();
    }

    // A changed letter of base64 would often still decode, to a text that the player never saw.
    private static uint Checksum(byte[] bytes)
    {
        var crc = uint.MaxValue;
        foreach (var each in bytes)
        {
            crc = BitOperations.Crc32C(crc, each);
        }

        return ~crc;
    }
}
