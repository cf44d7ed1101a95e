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

    /// <summary>Bytes that are no font give one that covers nothing.</summary>
    /// <param name="bytes">The whole file.</param>
    /// <param name="index">Which face of a collection.</param>
    IFontFile OpenFont(byte[] bytes, int index = 0);

    /// <exception cref="EmbersException">The file is not an image, or a side is longer than the limit.</exception>
    Bitmap DecodeImage(PackFile file, int maxSide);

    Script ScriptOf(int codePoint);

    /// <summary>Where words end, in text that is written without spaces.</summary>
    IEnumerable<int> WordEnds(string text);
}
