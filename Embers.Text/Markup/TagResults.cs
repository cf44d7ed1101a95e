namespace Embers.Text;

/// <summary>What the built-in tags make of their values.</summary>
internal static class TagResults
{
    public static MessageSettings Apply(this MessageSettings settings, string tag, EffectArguments given, MessageClamp clamp) =>
        tag switch
        {
            "anchor" => settings with { Anchor = (Anchor)SettingNames.IndexOf(SettingNames.Anchors, given.Text("value")) },
            "align" => settings with { Align = (Align)SettingNames.IndexOf(SettingNames.Aligns, given.Text("value")) },
            "scale" => settings with { Scale = given.Number("value") },
            "wrap" => settings with { Wrap = given.Number("value") is > 0 and var width ? Math.Max(1, width) : null },
            "offset" => settings with { OffsetX = given.Number("x"), OffsetY = given.Number("y") },
            "bg" or "bggradient" => settings with { Background = Panel(settings.Background ?? new(), given, clamp) },
            "fade" => settings with
            {
                Fade = new((int)given.Number("in", settings.Fade.InTicks), (int)given.Number("out", settings.Fade.OutTicks)),
            },
            "shadow" => settings with { Shadow = given.Flag("value") },
            "rock" => settings with { Rock = MotionOf(given) },
            "breathe" => settings with { Breathe = MotionOf(given) },
            _ => settings with { Vibrate = MotionOf(given) },
        };

    public static StyleChange Style(TagDefinition tag, EffectArguments given, MessageClamp clamp) =>
        tag.Name switch
        {
            "font" => new(tag.Name, given.Text("name") ?? "") { Font = clamp.Id(given.Text("name")) },
            "click" => new(tag.Name, KeyOf(given))
            {
                Click = clamp.Interaction(new(given.Text("action") ?? "", given.Text("value") ?? "")),
            },
            "hover" => new(tag.Name, KeyOf(given))
            {
                Hover = clamp.Interaction(new(given.Text("action") ?? "show_text", given.Text("value") ?? "")),
            },
            _ => new(tag.Name, "") { Flags = tag.Flag },
        };

    /// <summary>The inline, or null if it lacks its id. A translation's arguments are left to the caller.</summary>
    public static Inline? Inline(string tag, EffectArguments given) => tag switch
    {
        "wait" => new InlineWait((int)given.Number("ms")),
        "lang" => given.Text("key") is { Length: > 0 } key ? new InlineTranslation(key) : null,
        _ when given.Text("id") is not { Length: > 0 } => null,
        "event" => new InlineEvent(given.Text("id")!),
        "item" => new InlineItem(given.Text("id")!)
        {
            Count = (int)given.Number("count"),
            OffsetX = given.Number("x"),
            OffsetY = given.Number("y"),
            Nbt = given.Text("nbt"),
        },
        _ => new InlineEntity(given.Text("id")!)
        {
            Scale = given.Number("scale"),
            OffsetX = given.Number("x"),
            OffsetY = given.Number("y"),
            Yaw = given.Number("yaw"),
            Pitch = given.Number("pitch"),
            Spin = given.Number("spin"),
            Animation = given.Text("anim"),
            Lighting = (int)given.Number("lighting"),
            Nbt = given.Text("nbt"),
        },
    };

    /// <summary>Splits at each comma that has no backslash before it.</summary>
    public static IEnumerable<string> SplitList(string list)
    {
        for (int start = 0, at = 0; at <= list.Length && list.Length > 0; at++)
        {
            if (at == list.Length || (list[at] == ',' && (at == 0 || list[at - 1] != '\\')))
            {
                yield return list[start..at].Replace("\\,", ",", StringComparison.Ordinal);
                start = at + 1;
            }
        }
    }

    private static string KeyOf(EffectArguments given) => $"{given.Text("action")}\n{given.Text("value")}";

    private static Motion MotionOf(EffectArguments given) => new(given.Number("a"), given.Number("f"));

    // A second tag adds to the first, so a gradient and a border may be written apart.
    private static Background Panel(Background panel, EffectArguments given, MessageClamp clamp) => panel with
    {
        From = given.Color("from") ?? given.Color("color") ?? panel.From,
        To = given.Color("to") ?? given.Color("color") ?? panel.To,
        BorderStart = given.Color("borderstart") ?? given.Color("bordercolor") ?? panel.BorderStart,
        BorderEnd = given.Color("borderend") ?? given.Color("bordercolor") ?? panel.BorderEnd,
        Texture = clamp.Id(given.Text("texture")) ?? panel.Texture,
        Fit = given.Has("texture") ? (TextureFit)SettingNames.IndexOf(SettingNames.Fits, given.Text("fit")) : panel.Fit,
        Padding = given.Has("padding") ? given.Number("padding") : panel.Padding,
    };
}
