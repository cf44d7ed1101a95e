using static Embers.Text.EffectParameter;

namespace Embers.Text;

/// <summary>Parameters that several tags share.</summary>
internal static class TagParameters
{
    /// <summary>As many ticks or milliseconds as a float holds exactly.</summary>
    public const float Longest = 1 << 24;

    public static EffectParameter Main(string names, string summary) => Words(names, summary) with { IsMain = true };

    public static EffectParameter Words(string names, string summary) => EffectParameter.Text(names, summary);

    public static EffectParameter Offset(string names, string summary) =>
        Number(names, 0, -MessageLimits.MaxOffset, MessageLimits.MaxOffset, summary);

    public static EffectParameter Length(string names, string summary) =>
        Number(names, null, 0, MessageLimits.MaxOffset, summary);

    public static EffectParameter Factor(string names, string summary) =>
        Number(names, 1, MessageLimits.MinScale, MessageLimits.MaxScale, summary);
}
