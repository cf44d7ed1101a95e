using static Embers.Text.EffectParameter;

namespace Embers.Text;

/// <summary>A bar in the text, which eases to each new value.</summary>
/// <param name="Value">How much of it is filled, out of <paramref name="Max"/>.</param>
/// <param name="Max">The value at which it is full.</param>
public sealed record InlineBar(float Value = 0, float Max = InlineBar.DefaultMax) : Inline
{
    internal const float DefaultMax = 100;
    internal const float DefaultWidth = 60;

    /// <summary>Whether it empties as its message runs out, whatever its value.</summary>
    public bool IsTimer { get; init; }

    /// <summary>Its length in logical pixels.</summary>
    public float Width { get; init; } = DefaultWidth;

    /// <summary>The colour of its fill, or null for that of the text.</summary>
    public Rgba? Color { get; init; }

    /// <summary>The number of equal parts that it is marked into; 0 for none.</summary>
    public int Notches { get; init; }

    /// <summary>How full it is at rest, from 0 to 1.</summary>
    internal float Share => Max > 0 ? Math.Clamp(Value / Max, 0, 1) : 0;

    internal override string PlainText => ObjectReplacement;
}

internal sealed class BarTag() : InlineTag<InlineBar>(
    "bar",
    "A [bar](hud.md#bars) that eases to each new value.",
    "<bar value=30 max=50 width=90 color=red notches=5/><bar timer/>",
    Number("value", 0, -Largest, Largest, "How much is filled.") with { IsMain = true },
    Number("max", InlineBar.DefaultMax, 0, Largest, "The value at which it is full."),
    Number("width", InlineBar.DefaultWidth, 1, MessageLimits.MaxOffset, "Its length."),
    Color("color", null, "The fill; the text's colour if it is not given."),
    Number("notches", 0, 0, MostNotches, "The number of parts that it is marked into."),
    Flag("timer", false, "It empties as the message runs out."))
{
    private const float Largest = 1e18f;
    private const int MostNotches = 100;

    public override bool NeedsValue => true;

    public override Inline Parse(TagUse use) => new InlineBar(use.Given.Number("value"), use.Given.Number("max"))
    {
        IsTimer = use.Given.Flag("timer"),
        Width = use.Given.Number("width"),
        Color = use.Given.Color("color"),
        Notches = (int)use.Given.Number("notches"),
    };

    public override Inline Read(NbtValue own, NbtValue span) =>
        new InlineBar(own["value"]?.Float ?? 0, own["max"]?.Float ?? InlineBar.DefaultMax)
        {
            IsTimer = own["timer"]?.Flag ?? false,
            Width = own["width"]?.Float ?? InlineBar.DefaultWidth,
            Color = own["color"]?.Color,
            Notches = own["notches"]?.Int ?? 0,
        };

    protected override InlineBar Clamp(InlineBar inline, MessageClamp clamp) => inline with
    {
        Value = clamp.Number("A bar's value", inline.Value, -Largest, Largest),
        Max = clamp.Number("A bar's max", inline.Max, 0, Largest, InlineBar.DefaultMax),
        Width = clamp.Number("A bar's width", inline.Width, 1, MessageLimits.MaxOffset, InlineBar.DefaultWidth),
        Notches = clamp.Whole("A bar's notches", inline.Notches, 0, MostNotches),
    };

    protected override void Write(NbtWriter nbt, InlineBar inline)
    {
        nbt.BeginCompound("bar");
        nbt.Float("value", inline.Value, 0);
        nbt.Float("max", inline.Max, InlineBar.DefaultMax);
        nbt.Flag("timer", inline.IsTimer);
        nbt.Float("width", inline.Width, InlineBar.DefaultWidth);
        nbt.Int("color", inline.Color?.Argb);
        nbt.Int("notches", inline.Notches, 0);
        nbt.End();
    }
}
