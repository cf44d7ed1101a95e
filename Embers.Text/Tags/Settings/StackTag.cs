using static Embers.Text.EffectParameter;
using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>The stack that it is a row of, if any.</summary>
    public Stacking? Stack { get; init; }
}

/// <summary>Messages with the same anchor and stack make way for each other. The newest one's gap and limit apply.</summary>
/// <param name="Name">The stack's name.</param>
public sealed record Stacking(string Name)
{
    internal const float DefaultGap = 2;

    /// <summary>The room between two rows.</summary>
    public float Gap { get; init; } = DefaultGap;

    /// <summary>The most rows that show, or null for as many as fit. Past it, the oldest are hidden.</summary>
    public int? Max { get; init; }
}

internal sealed class StackTag() : SettingTag<Stacking?>(
    "stack",
    "Makes the message a row of a [stack](hud.md#stacks).",
    "[stack kills gap=1 max=5]",
    Main("name value", "The stack's name."),
    Number("gap", Stacking.DefaultGap, 0, MessageLimits.MaxOffset, "The room between two rows."),
    Number("max", null, 1, MessageLimits.MaxList, "The most rows that show."))
{
    public override bool NeedsValue => true;

    protected override Stacking? Get(MessageSettings settings) => settings.Stack;

    protected override MessageSettings Set(MessageSettings settings, Stacking? value) => settings with { Stack = value };

    protected override Stacking? Parse(TagUse use, Stacking? current) => new(use.Clamp.Id(use.Given.Text("name") ?? ""))
    {
        Gap = use.Given.Number("gap"),
        Max = use.Given.Has("max") ? (int)use.Given.Number("max") : null,
    };

    protected override Stacking? Clamp(Stacking? value, MessageClamp clamp) =>
        value is null ? null : new(clamp.Id(value.Name ?? ""))
        {
            Gap = clamp.Number("A stack's gap", value.Gap, 0, MessageLimits.MaxOffset, Stacking.DefaultGap),
            Max = value.Max is { } max ? clamp.Whole("A stack's max", max, 1, MessageLimits.MaxList) : null,
        };

    protected override void Write(NbtWriter nbt, Stacking? value)
    {
        if (value is not null)
        {
            nbt.BeginCompound("stack");
            nbt.Text("name", value.Name);
            nbt.Float("gap", value.Gap, Stacking.DefaultGap);
            nbt.Int("max", value.Max);
            nbt.End();
        }
    }

    protected override Stacking? Read(NbtValue root, Stacking? current, MessageClamp clamp) => root["stack"] is { } stack
        ? new(stack["name"]?.Text ?? "") { Gap = stack["gap"]?.Float ?? Stacking.DefaultGap, Max = stack["max"]?.Int }
        : current;
}
