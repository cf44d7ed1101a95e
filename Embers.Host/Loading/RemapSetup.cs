using Embers.Ops;

namespace Embers.Host;

/// <summary>The remaps of a run.</summary>
internal static class RemapSetup
{
    extension(RunContext run)
    {
        /// <summary>The remaps of the config folder, for screens that are read from the event log.</summary>
        public ScreenTransform Transform => run.Once<ScreenTransform>(() =>
            new ScreenRemapper(RemapTable.Load(run.ConfigDirectory, run.Report, run.KnownIds())).Apply);

        public KnownIds KnownIds() => run.Assets is { } packs ? new KnownIds().AddPacks(packs) : new KnownIds();
    }
}
