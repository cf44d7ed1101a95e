using Embers.Text;

namespace Embers.Host;

/// <summary>The packs of a run, and the markup that they and the plugins add.</summary>
internal static class MarkupSetup
{
    extension(RunContext run)
    {
        /// <summary>The packs of <c>--pack</c>, or null if there are none.</summary>
        public AssetPacks? Assets => run.PackPaths.Count == 0 ? null : run.Once(() => new AssetPacks(run.PackPaths, run.Warn));

        /// <summary>How this run parses markup: with its packs' presets and its plugins' effects.</summary>
        public MarkupOptions Markup => run.Once(() => new MarkupOptions { Assets = run.Assets, Effects = run.Effects });
    }
}
