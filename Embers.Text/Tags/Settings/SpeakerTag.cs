using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Who says it, for a name plate and a portrait.</summary>
    public Speaker? Speaker { get; init; }
}

/// <summary>Who says a message. What is null is taken from the theme's speaker with the same <see cref="Id"/>.</summary>
public sealed record Speaker
{
    /// <summary>The id of a speaker that the viewer's theme defines.</summary>
    public string? Id { get; init; }

    /// <summary>The name on the plate, which is never parsed.</summary>
    public string? Name { get; init; }

    /// <summary>The translation key of the name. If no language has the key, <see cref="Name"/> shows.</summary>
    public string? NameKey { get; init; }

    /// <summary>The id of a texture in an asset pack.</summary>
    public string? Portrait { get; init; }

    /// <summary>The colour of the name.</summary>
    public Rgba? Color { get; init; }
}

internal sealed class SpeakerTag() : SettingTag<Speaker?>(
    "speaker",
    "Draws a [speaker's](dialogue.md#speakers) name plate and portrait. With no `role`, the role is `dialogue`.",
    "[speaker id=smith name=Smith lang=npc.smith portrait=town:smith.png color=gold]",
    Main("id value", "A speaker that the theme defines."),
    Words("name", "The name."),
    Words("lang", "The name's translation key."),
    Words("portrait", "A texture of a pack."),
    EffectParameter.Color("color", null, "The name's colour."))
{
    public override bool NeedsValue => true;

    protected override Speaker? Get(MessageSettings settings) => settings.Speaker;

    protected override MessageSettings Set(MessageSettings settings, Speaker? value) => settings with { Speaker = value };

    protected override Speaker? Parse(TagUse use, Speaker? current)
    {
        var speaker = new Speaker
        {
            Id = use.Given.Text("id"),
            Name = use.Given.Text("name"),
            NameKey = use.Given.Text("lang"),
            Portrait = use.Given.Text("portrait"),
            Color = use.Given.Color("color"),
        };
        return Clamp(speaker, use.Clamp);
    }

    protected override Speaker? Clamp(Speaker? value, MessageClamp clamp) => value is null ? null : value with
    {
        Id = clamp.Id(value.Id),
        Name = clamp.Id(value.Name),
        NameKey = clamp.Id(value.NameKey),
        Portrait = clamp.Id(value.Portrait),
    };

    protected override void Write(NbtWriter nbt, Speaker? value)
    {
        if (value is not null)
        {
            nbt.BeginCompound("speaker");
            nbt.Text("id", value.Id);
            nbt.Text("name", value.Name);
            nbt.Text("lang", value.NameKey);
            nbt.Text("portrait", value.Portrait);
            nbt.Int("color", value.Color?.Argb);
            nbt.End();
        }
    }

    protected override Speaker? Read(NbtValue root, Speaker? current, MessageClamp clamp) =>
        root["speaker"] is not { } speaker ? current : new()
        {
            Id = speaker["id"]?.Text,
            Name = speaker["name"]?.Text,
            NameKey = speaker["lang"]?.Text,
            Portrait = speaker["portrait"]?.Text,
            Color = speaker["color"]?.Color,
        };
}
