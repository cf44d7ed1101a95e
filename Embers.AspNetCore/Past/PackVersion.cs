using System.Collections.Concurrent;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>One version of the packs, ready to draw and to translate with. Safe across threads.</summary>
internal sealed class PackVersion
{
    private readonly Translator _translator;

    public PackVersion(AssetPacks packs, EffectRegistry effects)
    {
        // The packs that it was made from may be reloaded.
        Packs.Become(packs);
        Markup = new MarkupOptions { Assets = Packs, Effects = effects };
        _translator = new Translator(new PackLanguages(Packs.Index, _ => { }), Markup, _ => { });
    }

    public AssetPacks Packs { get; } = new(PackIndex.Empty);

    public MarkupOptions Markup { get; }

    public PackEdition Edition => PackEdition.Of(Packs.Index);

    public Message Translate(Message message, string language) => _translator.Translate(message, language).Message;
}

/// <summary>Opens the versions that an event log keeps, and remembers the last few.</summary>
/// <param name="source">The event log's packs.</param>
/// <param name="today">The packs that are used where the event log does not know better.</param>
/// <param name="effects">The effects that translations may name.</param>
internal sealed class PackVersions(IPackSource source, AssetPacks? today, EffectRegistry effects)
{
    private const int MostOpen = 16;

    private readonly AssetPacks _today = today ?? new(PackIndex.Empty);
    private readonly ConcurrentDictionary<string, PackVersion> _open = [];
    private PackVersion? _current;

    public PackVersion Today => _current is { } known && known.Packs.Index == _today.Index ? known : _current = new(_today, effects);

    /// <summary>Null if it is not today's, and the event log does not have it.</summary>
    public PackVersion? Find(string version)
    {
        if (_open.TryGetValue(version, out var known))
        {
            return known;
        }

        var edition = version == PackEdition.Empty.Version ? PackEdition.Empty : PackEdition.Find(version, source.Read);
        if (edition is null)
        {
            return Today.Edition.Version == version ? Today : null;
        }

        if (_open.Count >= MostOpen)
        {
            _open.Clear();
        }

        return _open.GetOrAdd(version, new PackVersion(edition.ToPacks(), effects));
    }
}
