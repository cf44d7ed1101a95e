namespace Embers.Text;

/// <summary>What markup may use.</summary>
public sealed record MarkupOptions
{
    /// <summary>Every tag, the built-in presets and the shared registry of effects.</summary>
    public static MarkupOptions Default { get; } = new();
}
