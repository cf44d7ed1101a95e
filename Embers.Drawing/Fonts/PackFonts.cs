using Embers.Text;

namespace Embers.Render;

/// <summary>Finds what a font's name stands for in the packs: a definition, or else a family of files. For one thread.</summary>
internal sealed class PackFonts(PackIndex packs, Action<string> warn)
{
    private const int MaxReferenceDepth = 16;

    /// <summary>Faces that content names and that we cannot ship, with the nearest that scripts/fonts installs.</summary>
    private static readonly Dictionary<string, string> Aliases = new() { ["norse"] = "skranji", ["metamorphous"] = "almendra" };

    private readonly PackFontFiles _files = new(packs, warn);
    private readonly PackImages _images = new(warn);
    private readonly Dictionary<PackFile, FontStack?> _loaded = [];

    /// <summary>The font of text that names none. Another namespace's <c>default.json</c> is only that mod's own.</summary>
    public FontStack? Default
    {
        get
        {
            var stacks = new[] { Defined(new(AssetId.Minecraft, "default")), OfFiles(new(null, "default")) };
            FontFamily[] families = [.. stacks.SelectMany(stack => stack?.Families ?? [])];
            return families.Length > 0 ? new(families) : null;
        }
    }

    /// <summary>The fonts whose names start with <c>fallback</c>, in order of name.</summary>
    public IEnumerable<FontStack> Fallbacks => packs.Files
        .Where(file => file.Kind == AssetKind.Font && file.Path.StartsWith("font/fallback", StringComparison.Ordinal))
        .OrderBy(file => file.Path, StringComparer.Ordinal)
        .Select(file => FontFileName.Parse(file.Path).Family)
        .Distinct()
        .Select(family => OfFiles(new(null, family)))
        .OfType<FontStack>();

    /// <summary>The font that a span names; or null, after a warning unless it is one of Minecraft's own.</summary>
    public FontStack? Named(string id)
    {
        // Content names a face under the namespace of whichever mod first shipped it, so any namespace will do.
        var name = AssetId.Parse(id);
        var stack = Find(name) ?? Find(name with { Namespace = null });
        if (stack is null && Aliases.TryGetValue(name.Path, out var nearest))
        {
            stack = Find(new(null, nearest));
        }

        if (stack is null && name.Path is not ("default" or "uniform"))
        {
            var isInstallable = name.Path is "cinzel" or "cardo" or "almendra" or "skranji" || Aliases.ContainsKey(name.Path);
            var hint = isInstallable ? " scripts/fonts makes a pack that has it." : "";
            warn($"No pack has the font '{id}', so the default font is used.{hint}");
        }

        return stack;
    }

    /// <summary>Reads a definition and every file that it names, so that each fault in them is warned of.</summary>
    public void Check(PackFile definition)
    {
        foreach (var (provider, owner) in ProvidersOf(IdOf(definition)))
        {
            if (provider is BitmapProvider bitmap)
            {
                SheetOf(bitmap, owner);
            }
            else
            {
                FamilyOf(provider, owner);
            }
        }
    }

    private static AssetId IdOf(PackFile definition) =>
        new(definition.Namespace, definition.Path["font/".Length..^".json".Length]);

    // They are the game's own, so a pack refers to them and does not have them.
    private static bool IsMinecrafts(AssetId font) => font.Namespace == AssetId.Minecraft
        && (font.Path is "default" or "uniform" or "alt" || font.Path.StartsWith("include/", StringComparison.Ordinal));

    private FontStack? Find(AssetId id) => Defined(id) ?? OfFiles(id);

    private FontStack? Defined(AssetId id) => Load(
        DefinitionsOf(id).FirstOrDefault(),
        winner => ProvidersOf(IdOf(winner)).Select(each => FamilyOf(each.Provider, each.Owner)));

    private FontStack? OfFiles(AssetId id) =>
        Load(_files.Named(id).FirstOrDefault(), _ => [_files.Open(_files.Named(id), FontFit.Usual)]);

    // What is loaded is remembered by its file and not by its id, so that senders cannot grow the cache.
    private FontStack? Load(PackFile? winner, Func<PackFile, IEnumerable<FontFamily?>> load)
    {
        if (winner is null)
        {
            return null;
        }

        if (!_loaded.TryGetValue(winner, out var stack))
        {
            FontFamily[] families = [.. load(winner).OfType<FontFamily>()];
            stack = families.Length > 0 ? new(families) : null;
            _loaded[winner] = stack;
        }

        return stack;
    }

    private IEnumerable<PackFile> DefinitionsOf(AssetId id) => packs.Find(id.Namespace, $"font/{id.Path}.json");

    /// <summary>
    /// A font's providers, with references followed. As in Minecraft, every pack's definition of it counts, the later first.
    /// </summary>
    private List<(FontProvider Provider, PackFile Owner)> ProvidersOf(AssetId font)
    {
        List<(FontProvider, PackFile)> found = [];
        HashSet<AssetId> seen = [font];
        Add([font]);
        return found;

        void Add(AssetId[] chain)
        {
            foreach (var file in DefinitionsOf(chain[^1]))
            {
                foreach (var provider in file.TryLoad(_ => FontDefinition.Parse(file.ReadText(), file.Name, warn), warn) ?? [])
                {
                    if (provider is not ReferenceProvider { Font: var next })
                    {
                        found.Add((provider, file));
                    }
                    else if (ObjectionTo(next, chain) is { } objection)
                    {
                        warn($"{file.Name}: {objection} That reference is skipped.");
                    }
                    else if (seen.Add(next))
                    {
                        Add([.. chain, next]);
                    }
                }
            }
        }
    }

    private string? ObjectionTo(AssetId reference, AssetId[] chain)
    {
        if (chain.Contains(reference))
        {
            return $"the font '{reference}' refers to itself: {string.Join(" > ", chain)} > {reference}.";
        }

        if (chain.Length >= MaxReferenceDepth)
        {
            return $"references are nested more than {MaxReferenceDepth} deep.";
        }

        var exists = DefinitionsOf(reference).Any() || IsMinecrafts(reference);
        return exists ? null : $"no pack has the font definition '{reference}'.";
    }

    private FontFamily? FamilyOf(FontProvider provider, PackFile owner) => provider switch
    {
        FileProvider font => _files.Open(FilesOf(font.File, AssetKind.Font, owner), font.Fit),
        BitmapProvider bitmap => new(FontFace.Of(new SheetFont(bitmap, new(() => SheetOf(bitmap, owner))))),
        SpaceProvider spaces => new(FontFace.Of(new SheetFont(spaces))),
        _ => null,
    };

    private Bitmap? SheetOf(BitmapProvider provider, PackFile owner)
    {
        var sheet = FilesOf(provider.File, AssetKind.Image, owner).Select(_images.Of).FirstOrDefault(image => image is not null);
        if (sheet is not null && (sheet.Width < provider.Rows[0].Length || sheet.Height < provider.Rows.Length))
        {
            warn($"{owner.Name}: 'chars' has more cells than '{provider.File}' has pixels. That provider is skipped.");
            return null;
        }

        return sheet;
    }

    private List<PackFile> FilesOf(AssetId id, AssetKind kind, PackFile owner)
    {
        var folder = kind == AssetKind.Font ? "font" : "textures";
        var files = packs.Find(id.Namespace, $"{folder}/{id.Path}").Where(file => file.Kind == kind).ToList();
        if (files.Count == 0)
        {
            warn($"{owner.Name}: no pack has a readable assets/{id.Namespace}/{folder}/{id.Path}. That provider is skipped.");
        }

        return files;
    }
}
