using SkiaSharp;

namespace Embers.Render;

/// <summary>The font files in some folders of this machine.</summary>
internal sealed class FontFolders(IEnumerable<string> folders) : IFontFiles
{
    public const string Variable = "EMBERS_FONT_DIRS";

    private static readonly EnumerationOptions Everywhere = new() { RecurseSubdirectories = true, MaxRecursionDepth = 8 };

    public IEnumerable<string> Paths => folders
        .Where(Directory.Exists)
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*", Everywhere))
        .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc");

    /// <summary>
    /// The folders that the environment names, or else the usual ones of Linux, macOS and Windows; and that of the font of last
    /// resort, which the build puts beside the program.
    /// </summary>
    public static FontFolders OfThisMachine()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var installed = Environment.GetEnvironmentVariable(Variable)?.Split(Path.PathSeparator) ??
        [
            "/usr/share/fonts", "/usr/local/share/fonts", Path.Combine(home, ".local/share/fonts"), Path.Combine(home, ".fonts"),
            "/System/Library/Fonts", "/Library/Fonts", Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
            Path.Combine(home, "Library/Fonts"), Path.Combine(home, "AppData/Local/Microsoft/Windows/Fonts"),
        ];
        return new([.. installed, Path.Combine(AppContext.BaseDirectory, "embers-fonts")]);
    }

    public bool Exists(string path) => File.Exists(path);

    public IFontFile Open(string path, int index = 0) => new NativeFontFile(SKData.Create(path) ?? SKData.Empty, index);

    public bool MayDraw(string path, int codePoint, bool inColor) => true;
}
