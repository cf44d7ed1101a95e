using Embers.Text;

namespace Embers.Host;

internal sealed partial class RunContext
{
    /// <summary>The packs of <c>--pack</c>, or null if there are none.</summary>
    public AssetPacks? Assets => field ??= PackPaths.Count == 0 ? null : new AssetPacks(PackPaths, Warn);

    /// <summary>How this run parses markup: with its packs' presets and its plugins' effects.</summary>
    public MarkupOptions Markup => field ??= new() { Assets = Assets, Effects = Effects };
}
