namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Rocks it about its centre.</summary>
    public Motion? Rock { get; init; }

    /// <summary>Swells and shrinks it.</summary>
    public Motion? Breathe { get; init; }

    /// <summary>Shakes it as one piece.</summary>
    public Motion? Vibrate { get; init; }
}

/// <summary>A motion of the whole message.</summary>
/// <param name="Amount">How far it moves; 1 is the usual.</param>
/// <param name="Speed">How fast it moves; 1 is the usual.</param>
public readonly record struct Motion(float Amount, float Speed);

internal abstract class MotionTag(string name, string summary) : SettingTag<Motion?>(
    name, summary, $"[{name} a=2 f=0.5]", EffectParameter.Amount("Amount."), EffectParameter.Speed())
{
    public override bool GivesWay => false;

    protected override Motion? Parse(TagUse use, Motion? current) => new(use.Given.Number("a"), use.Given.Number("f"));

    protected override Motion? Clamp(Motion? value, MessageClamp clamp) => value is var (amount, speed)
        ? new(clamp.Number("A motion's amount", amount, -100, 100, 1), clamp.Number("A motion's speed", speed, -1000, 1000, 1))
        : null;

    protected override void Write(NbtWriter nbt, Motion? value)
    {
        if (value is var (amount, speed))
        {
            nbt.BeginCompound(Name);
            nbt.Float("a", amount, 1);
            nbt.Float("f", speed, 1);
            nbt.End();
        }
    }

    protected override Motion? Read(NbtValue root, Motion? current, MessageClamp clamp) =>
        root[Name] is { } motion ? new(motion["a"]?.Float ?? 1, motion["f"]?.Float ?? 1) : current;
}

internal sealed class RockTag() : MotionTag("rock", "Rocks the message about its centre.")
{
    protected override Motion? Get(MessageSettings settings) => settings.Rock;

    protected override MessageSettings Set(MessageSettings settings, Motion? value) => settings with { Rock = value };
}

internal sealed class BreatheTag() : MotionTag("breathe", "Swells and shrinks the message.")
{
    protected override Motion? Get(MessageSettings settings) => settings.Breathe;

    protected override MessageSettings Set(MessageSettings settings, Motion? value) => settings with { Breathe = value };
}

internal sealed class VibrateTag() : MotionTag("vibrate", "Shakes the message as one piece.")
{
    protected override Motion? Get(MessageSettings settings) => settings.Vibrate;

    protected override MessageSettings Set(MessageSettings settings, Motion? value) => settings with { Vibrate = value };
}
