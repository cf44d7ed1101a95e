using static Embers.Text.EffectParameter;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>How it fades in and out.</summary>
    public Fade Fade
    {
        get => GivenFade ?? default;
        init => GivenFade = value;
    }

    internal Fade? GivenFade { get; init; }
}

/// <summary>A span may have a fade too, with the same limits and keys.</summary>
internal sealed class FadeTag() : SettingTag<Fade?>(
    "fade",
    "Fades the message in and out, within its duration. With neither key, it is the effect.",
    "[fade in=5 out=10]",
    Number("in", null, 0, TagParameters.Longest, "Ticks."),
    Number("out", null, 0, TagParameters.Longest, "Ticks."))
{
    public override bool GivesWay => false;

    public static Fade Limit(Fade fade, MessageClamp clamp) =>
        new(clamp.Whole("A fade", fade.InTicks, 0, int.MaxValue), clamp.Whole("A fade", fade.OutTicks, 0, int.MaxValue));

    public static void WriteKeys(NbtWriter nbt, Fade fade)
    {
        nbt.Int("fadeIn", fade.InTicks, 0);
        nbt.Int("fadeOut", fade.OutTicks, 0);
    }

    public static Fade ReadKeys(NbtValue owner, Fade otherwise) =>
        new(owner["fadeIn"]?.Int ?? otherwise.InTicks, owner["fadeOut"]?.Int ?? otherwise.OutTicks);

    protected override Fade? Get(MessageSettings settings) => settings.GivenFade;

    protected override MessageSettings Set(MessageSettings settings, Fade? value) => settings with { GivenFade = value };

    protected override Fade? Parse(TagUse use, Fade? current) =>
        new Fade((int)use.Given.Number("in", current?.InTicks ?? 0), (int)use.Given.Number("out", current?.OutTicks ?? 0));

    protected override Fade? Clamp(Fade? value, MessageClamp clamp) => value is { } given ? Limit(given, clamp) : null;

    protected override void Write(NbtWriter nbt, Fade? value)
    {
        if (value == default(Fade))
        {
            nbt.Int("fadeIn", 0);
        }

        WriteKeys(nbt, value ?? default);
    }

    protected override Fade? Read(NbtValue root, Fade? current, MessageClamp clamp) =>
        (root["fadeIn"] ?? root["fadeOut"]) is null ? current : ReadKeys(root, current ?? default);
}
