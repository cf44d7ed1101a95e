using static Embers.Text.EffectParameter;
using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>The panel behind it, if any.</summary>
    public Background? Background { get; init; }
}

/// <summary>A span may have a background too, with the same limits and keys.</summary>
internal class BackgroundTag(string names, string summary, string example) : SettingTag<Background?>(
    names,
    summary,
    example,
    Tint("color value", "The fill.") with { IsMain = true },
    Tint("from start", "The fill at the top."),
    Tint("to end", "The fill at the bottom."),
    Tint("bordercolor border", "The border."),
    Tint("borderstart", "The border at the top."),
    Tint("borderend", "The border at the bottom."),
    Words("texture", "A texture of a pack, drawn as the fill."),
    EffectParameter.Choice("fit", [.. SettingNames.Fits], "How the texture fills the panel."),
    Length("padding", "The room round the text; 4 if it is not given."),
    Number("slice", 0, 0, MessageLimits.MaxOffset, "Makes the texture a nine-slice frame, whose edge is this many texels."))
{
    public BackgroundTag()
        : this(
            "bg background",
            "A panel behind the message. A second tag adds to the first.",
            "[bg from=C0102030 to=black borderstart=gold borderend=red texture=ui:frame.png fit=crop padding=6 slice=4]")
    {
    }

    public override bool GivesWay => false;

    public static Background? Limit(Background? background, MessageClamp clamp) => background is null ? null : background with
    {
        Texture = clamp.Id(background.Texture),
        Fit = clamp.Member(background.Fit, TextureFit.Stretch),
        Padding = background.Padding is { } padding ? clamp.Number("The padding", padding, 0, MessageLimits.MaxOffset) : null,
        Slice = clamp.Number("The slice", background.Slice, 0, MessageLimits.MaxOffset),
    };

    public static void WriteKeys(NbtWriter nbt, Background? background)
    {
        if (background is not null)
        {
            nbt.BeginCompound("background");
            nbt.Int("from", background.From.Argb);
            nbt.Int("to", background.To.Argb, background.From.Argb);
            nbt.Int("borderStart", background.BorderStart.Argb, 0);
            nbt.Int("borderEnd", background.BorderEnd.Argb, background.BorderStart.Argb);
            nbt.Text("texture", background.Texture);
            nbt.Text("fit", background.Fit == TextureFit.Stretch ? null : SettingNames.Fits[(int)background.Fit]);
            nbt.Float("padding", background.Padding);
            nbt.Float("slice", background.Slice, 0);
            nbt.End();
        }
    }

    public static Background? ReadKeys(NbtValue owner, MessageClamp clamp)
    {
        if (owner["background"] is not { } panel)
        {
            return null;
        }

        var from = panel["from"]?.Color ?? new Background().From;
        var border = panel["borderStart"]?.Color ?? default;
        return new Background
        {
            From = from,
            To = panel["to"]?.Color ?? from,
            BorderStart = border,
            BorderEnd = panel["borderEnd"]?.Color ?? border,
            Texture = panel["texture"]?.Text,
            Fit = (TextureFit?)panel["fit"]?.Word(SettingNames.Fits, clamp) ?? TextureFit.Stretch,
            Padding = panel["padding"]?.Float,
            Slice = panel["slice"]?.Float ?? 0,
        };
    }

    protected override Background? Get(MessageSettings settings) => settings.Background;

    protected override MessageSettings Set(MessageSettings settings, Background? value) => settings with { Background = value };

    protected override Background? Parse(TagUse use, Background? current)
    {
        var given = use.Given;
        var panel = current ?? new();
        return panel with
        {
            From = given.Color("from") ?? given.Color("color") ?? panel.From,
            To = given.Color("to") ?? given.Color("color") ?? panel.To,
            BorderStart = given.Color("borderstart") ?? given.Color("bordercolor") ?? panel.BorderStart,
            BorderEnd = given.Color("borderend") ?? given.Color("bordercolor") ?? panel.BorderEnd,
            Texture = use.Clamp.Id(given.Text("texture")) ?? panel.Texture,
            Fit = given.Has("texture") ? (TextureFit)SettingNames.IndexOf(SettingNames.Fits, given.Text("fit")) : panel.Fit,
            Padding = given.Has("padding") ? given.Number("padding") : panel.Padding,
            Slice = given.Number("slice") is > 0 and var slice ? slice : panel.Slice,
        };
    }

    protected override Background? Clamp(Background? value, MessageClamp clamp) => Limit(value, clamp);

    protected override void Write(NbtWriter nbt, Background? value) => WriteKeys(nbt, value);

    protected override Background? Read(NbtValue root, Background? current, MessageClamp clamp) =>
        ReadKeys(root, clamp) ?? current;

    private static EffectParameter Tint(string names, string summary) => Color(names, null, summary) with { AlphaFirst = true };
}

/// <summary>A tag of its own, so that it can be allowed apart. <see cref="BackgroundTag"/> stores what it sets.</summary>
internal sealed class BackgroundGradientTag() : BackgroundTag(
    "bggradient backgroundgradient", "The same as `bg`.", "[bggradient from=dark_blue to=black]")
{
    protected override void Write(NbtWriter nbt, Background? value)
    {
    }

    protected override Background? Read(NbtValue root, Background? current, MessageClamp clamp) => current;
}
