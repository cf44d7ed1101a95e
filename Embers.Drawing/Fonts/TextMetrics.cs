namespace Embers.Render;

/// <summary>The measures of a line in logical pixels, from its top. They are the same in every font.</summary>
internal static class TextMetrics
{
    public const float Em = 8;
    public const float LineHeight = 9;
    public const float Baseline = 7;
    public const float UnderlineTop = 8;
    public const float StrikeTop = 4.25f;
    public const float RuleThickness = 0.625f;
    public const float IconSize = 8;
}
