using Embers.Text;

namespace Embers.Render;

/// <summary>One renderer's fonts, pictures and languages, which follow its packs as they change. For one thread.</summary>
internal sealed class AssetLibrary
{
    /// <summary>Senders choose the ids that are warned about, so the list of what has been said needs an end.</summary>
    private const int MaxWarnings = 1000;

    private readonly AssetPacks? _packs;
    private readonly SystemFonts? _system;
    private readonly FontFamily? _chosenDefault;
    private readonly MarkupOptions _markup;
    private readonly Action<string> _warn;
    private readonly HashSet<string> _said = [];
    private AssetSet _current;
    private (PackIndex Packs, Theme Theme)? _theme;

    /// <param name="packs">Where fonts, icons and languages come from, if anywhere.</param>
    /// <param name="defaultFont">The path of a font file to use in place of the system's default.</param>
    /// <param name="warn">Told, once, of each asset that is missing or broken.</param>
    /// <param name="system">The installed fonts, if not this machine's.</param>
    /// <param name="effects">The effects that translations may name, if not the shared ones.</param>
    /// <exception cref="EmbersException">There is no font, or the native libraries cannot be loaded.</exception>
    public AssetLibrary(
        AssetPacks? packs, string? defaultFont, Action<string> warn, SystemFonts? system = null, EffectRegistry? effects = null)
    {
        RequireNativeLibraries();
        _packs = packs;
        _markup = new MarkupOptions { Assets = packs, Effects = effects ?? EffectRegistry.Shared };
        _warn = warn;
        _system = system;
        _chosenDefault = defaultFont is null ? null : InstalledFonts.Open(defaultFont);
        if (_chosenDefault is { Regular.IsDrawable: false })
        {
            throw new EmbersException(
                $"{defaultFont}: "
                + $"{(File.Exists(defaultFont) ? "this is not a TrueType or OpenType font" : "there is no such font file")}.");
        }

        _current = Load(packs?.Index ?? PackIndex.Empty);
    }

    /// <summary>The assets as the packs are now. It is another object after they change.</summary>
    public AssetSet Current
    {
        get
        {
            if (_packs?.Index is { } index && index != _current.Packs)
            {
                _said.Clear();
                _current = Load(index, _current.Fonts.Default.Latin);
            }

            return _current;
        }
    }

    /// <summary>The packs' theme. It is read when a message first has a role.</summary>
    public Theme Theme
    {
        get
        {
            if (_theme?.Packs != Current.Packs)
            {
                _theme = (Current.Packs, new(Current.Packs, Warn));
            }

            return _theme!.Value.Theme;
        }
    }

    // In a browser these change, along with the packs, whenever a download ends.
    private SystemFonts InstalledFonts => _system ?? SystemFonts.Installed;

    public void Warn(string warning)
    {
        if (_said.Count < MaxWarnings && _said.Add(warning))
        {
            _warn(string.Concat(warning.Select(unit => char.IsControl(unit) ? '\uFFFD' : unit)));
        }
    }

    /// <exception cref="EmbersException">They cannot be loaded.</exception>
    public static void RequireNativeLibraries()
    {
        try
        {
            Platform.Current.LoadLibraries();
        }
        catch (Exception e) when (e is DllNotFoundException or TypeInitializationException or BadImageFormatException)
        {
            throw new EmbersException(
                "Text cannot be drawn: libSkiaSharp or libHarfBuzzSharp is missing or cannot be loaded.",
                e);
        }
    }

    private AssetSet Load(PackIndex index, FontFamily? lastDefault = null)
    {
        var packFonts = new PackFonts(index, Warn);
        FontCatalog fonts;
        try
        {
            fonts = new FontCatalog(packFonts, InstalledFonts, _chosenDefault, Warn);
        }
        catch (EmbersException e) when (lastDefault is not null)
        {
            // The only font came from a pack and has gone. A running viewer keeps the one that it had.
            Warn(e.Message);
            fonts = new FontCatalog(packFonts, InstalledFonts, lastDefault, Warn);
        }

        var translator = new Translator(Platform.Current.OpenLanguages(index, Warn), _markup, Warn);
        return new AssetSet(index, fonts, new PictureCatalog(index, Warn), translator);
    }
}

/// <summary>What the packs held at one moment.</summary>
internal sealed record AssetSet(PackIndex Packs, FontCatalog Fonts, PictureCatalog Pictures, Translator Translator);
