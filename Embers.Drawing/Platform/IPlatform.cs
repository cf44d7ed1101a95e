using Embers.Text;

namespace Embers.Render;

/// <summary>
/// All that the renderer needs from native libraries. Skia, HarfBuzz and ICU fill it on the desktop, and harfbuzzjs and the
/// browser fill it in WebAssembly. Nothing else that builds a frame may name those libraries or open a file.
/// </summary>
internal interface IPlatform
{
    /// <summary>The fonts outside the packs. It is another object after they change.</summary>
    IFontFiles InstalledFonts { get; }

    /// <summary>Loads the libraries that read fonts, and throws what the runtime does if one is missing.</summary>
    void LoadLibraries();

    /// <summary>The first face of a pack's font. A file that is no font gives one that covers nothing.</summary>
    /// <exception cref="EmbersException">The file cannot be read.</exception>
    IFontFile OpenFont(PackFile file);

    /// <summary>The translations of some packs.</summary>
    IPhraseSource OpenLanguages(PackIndex packs, Action<string> warn);

    /// <exception cref="EmbersException">The file is not an image, or a side is longer than the limit.</exception>
    Bitmap DecodeImage(PackFile file, int maxSide);

    Script ScriptOf(int codePoint);

    /// <summary>Where words end, in text that is written without spaces.</summary>
    IEnumerable<int> WordEnds(string text);

    /// <summary>The <see cref="PackEdition.Version"/> of some packs. Finding it may read every file, so no frame waits for it.</summary>
    Task<string> VersionOfAsync(PackIndex packs);
}
