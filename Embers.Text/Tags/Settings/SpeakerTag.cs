using System.Collections.Immutable;
using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Who says it, for a name plate and a portrait.</summary>
    public Speaker? Speaker { get; init; }
}

/// <summary>Who says a message. What it leaves out is taken from the theme's speaker with the same <see cref="Id"/>.</summary>
public sealed record Speaker
{
    /// <summary>The id of a speaker that the viewer's theme defines.</summary>
    public string? Id { get; init; }

    /// <summary>The name on the plate, as text or as an <see cref="InlineTranslation"/>. Its styles are not drawn.</summary>
    public ImmutableArray<MessageSpan> Name { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The id of a texture in an asset pack.</summary>
    public string? Portrait { get; init; }

    /// <summary>The colour of the name plate and of the portrait's frame.</summary>
    public Rgba? Color { get; init; }

    /// <summary>Speakers are equal when all their members are.</summary>
    public bool Equals(Speaker? other) =>
        other is not null && (Id, Portrait, Color) == (other.Id, other.Portrait, other.Color) && Name.SequenceEqual(other.Name);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Id, Portrait, Color);

    /// <summary>The translation of a key, with a name to fall back on; or the name alone if there is no key.</summary>
    internal static ImmutableArray<MessageSpan> Named(ImmutableArray<MessageSpan> name, string? key)
    {
        var fallback = name.IsEmpty ? null : string.Concat(name.Select(span => span.Text));
        return key is null ? name : [new(new InlineTranslation(key) { Fallback = fallback })];
    }
}

internal sealed class SpeakerTag() : SettingTag<Speaker?>(
    "speaker",
    "Draws a [speaker's](dialogue.md#speakers) name plate and portrait. With no `role`, the role is `dialogue`.",
    "[speaker id=smith name=Smith lang=npc.smith portrait=town:smith.png color=gold]",
    Main("id value", "A speaker that the theme defines."),
    Words("name", "The name. An argument in it may be a translation."),
    Words("lang", "The name's translation key. If no language has the key, `name` shows."),
    Words("portrait", "A texture of a pack."),
    EffectParameter.Color("color", null, "The colour of the plate and of the portrait's frame."))
{
    private const int MostSpans = 16;

    public override bool NeedsValue => true;

    public override bool IsRaw(string key) => key is "name";

    protected override Speaker? Get(MessageSettings settings) => settings.Speaker;

    protected override MessageSettings Set(MessageSettings settings, Speaker? value) => settings with { Speaker = value };

    protected override Speaker? Parse(TagUse use, Speaker? current)
    {
        var speaker = new Speaker
        {
            Id = use.Given.Text("id"),
            Name = Speaker.Named(use.Reader.Words(use.Given.Text("name") ?? ""), use.Given.Text("lang")),
            Portrait = use.Given.Text("portrait"),
            Color = use.Given.Color("color"),
        };
        return Clamp(speaker, use.Clamp);
    }

    protected override Speaker? Clamp(Speaker? value, MessageClamp clamp) => value is null ? null : value with
    {
        Id = clamp.Id(value.Id),
        Name = clamp.Spans(value.Name.Take(MostSpans).Select(span => span.Inline is null ? new(clamp.Id(span.Text)) : span)),
        Portrait = clamp.Id(value.Portrait),
    };

    protected override void Write(NbtWriter nbt, Speaker? value)
    {
        if (value is not null)
        {
            nbt.BeginCompound("speaker");
            nbt.Text("id", value.Id);
            nbt.BeginList("name", NbtType.Compound, value.Name.Length);
            foreach (var span in value.Name)
            {
                SpanFormat.Write(nbt, span);
            }

            nbt.Text("portrait", value.Portrait);
            nbt.Int("color", value.Color?.Argb);
            nbt.End();
        }
    }

    protected override Speaker? Read(NbtValue root, Speaker? current, MessageClamp clamp) =>
        root["speaker"] is not { } speaker ? current : new()
        {
            Id = speaker["id"]?.Text,
            Name = [.. speaker["name"]?.Elements().Take(MostSpans).Select(span => SpanFormat.Read(span, clamp)) ?? []],
            Portrait = speaker["portrait"]?.Text,
            Color = speaker["color"]?.Color,
        };
}
