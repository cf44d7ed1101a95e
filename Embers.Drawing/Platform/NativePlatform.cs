using Embers.Text;
using HarfBuzzSharp;
using SkiaSharp;

namespace Embers.Render;

/// <summary>The desktop's platform: Skia, HarfBuzz and ICU.</summary>
internal sealed class NativePlatform : IPlatform
{
    public IFontFiles InstalledFonts { get; } = FontFolders.OfThisMachine();

    public void LoadLibraries() => _ = new NativeFontFile(SKData.CreateCopy([0]), 0);

    public IFontFile OpenFont(PackFile file) => new NativeFontFile(SKData.CreateCopy(file.Read()), 0);

    public Task<string> VersionOfAsync(PackIndex packs) =>
        packs.Files.Count == 0 ? Task.FromResult(PackEdition.Empty.Version) : Task.Run(() => PackEdition.Of(packs).Version);

    public IPhraseSource OpenLanguages(PackIndex packs, Action<string> warn) => new PackLanguages(packs, warn);

    public Bitmap DecodeImage(PackFile file, int maxSide)
    {
        using var data = SKData.CreateCopy(file.Read());
        using var codec = SKCodec.Create(data) ?? throw new EmbersException($"{file.Name}: this is not a PNG image.");
        var width = codec.Info.Width;
        var height = codec.Info.Height;
        if (Math.Max(width, height) > maxSide)
        {
            throw new EmbersException($"{file.Name}: the image is {width}x{height}, and the most is {maxSide} pixels a side.");
        }

        var layout = new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Premul);
        return codec.GetPixels(layout, out var pixels) == SKCodecResult.Success
            ? new Bitmap(width, height, pixels)
            : throw new EmbersException($"{file.Name}: the image is damaged or cut short.");
    }

    public Script ScriptOf(int codePoint) => new(UnicodeFunctions.Default.GetScript(codePoint));

    public IEnumerable<int> WordEnds(string text) => WordDictionary.WordEnds(text);
}
