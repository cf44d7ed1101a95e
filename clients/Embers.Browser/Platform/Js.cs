using System.Runtime.InteropServices.JavaScript;

namespace Embers.Browser;

/// <summary>What the browser does for the renderer. clients/js/src/viewer/imports.ts is the other side.</summary>
internal static partial class Js
{
    private const string Module = "embers";

    /// <summary>The id and the path of each installed font, in turn.</summary>
    [JSImport("assets.fonts", Module)]
    public static partial string[] Fonts();

    /// <summary>The id, namespace, path and kind of each pack file, in turn.</summary>
    [JSImport("assets.packFiles", Module)]
    public static partial string[] PackFiles();

    [JSImport("assets.version", Module)]
    public static partial string PacksVersion();

    /// <summary>Null until it has been downloaded.</summary>
    [JSImport("assets.file", Module)]
    public static partial byte[]? File(string id);

    /// <summary>An image's width and height: none if it is no image, and null until it has been downloaded.</summary>
    [JSImport("assets.imageSize", Module)]
    public static partial int[]? ImageSize(string id);

    [JSImport("assets.imagePixels", Module)]
    public static partial byte[]? ImagePixels(string id);

    [JSImport("assets.mayDraw", Module)]
    public static partial bool MayDraw(int font, int codePoint, bool inColor);

    /// <summary>A translation as JSON, or null until it has been downloaded.</summary>
    [JSImport("assets.line", Module)]
    public static partial string? Line(string key, string language);

    /// <summary>How often something has been asked for that had yet to come.</summary>
    [JSImport("assets.misses", Module)]
    public static partial int Misses();

    [JSImport("assets.isWaiting", Module)]
    public static partial bool IsWaitingForDownloads();

    [JSImport("unicode.scriptOf", Module)]
    public static partial string ScriptOf(int codePoint);

    [JSImport("unicode.wordEnds", Module)]
    public static partial int[] WordEnds(string text);

    /// <summary>An installed font or a pack's, by its id. Null until its description has been downloaded.</summary>
    [JSImport("font.open", Module)]
    public static partial JSObject? OpenFont(string id, int index);

    [JSImport("font.empty", Module)]
    public static partial JSObject EmptyFont();

    [JSImport("font.covers", Module)]
    public static partial bool Covers(JSObject font, int codePoint);

    [JSImport("font.unitsPerEm", Module)]
    public static partial int UnitsPerEm(JSObject font);

    [JSImport("font.hasTable", Module)]
    public static partial bool HasTable(JSObject font, string tag);

    [JSImport("font.table", Module)]
    public static partial byte[] Table(JSObject font, string tag);

    [JSImport("font.vary", Module)]
    public static partial JSObject Vary(JSObject font, string[] axes, double[] values);

    [JSImport("font.glyphOf", Module)]
    public static partial int GlyphOf(JSObject font, int codePoint);

    [JSImport("font.advanceOf", Module)]
    public static partial int AdvanceOf(JSObject font, int glyph);

    [JSImport("font.shape", Module)]
    public static partial int[] Shape(
        JSObject font, string text, int start, int length, string script, string language, bool isRightToLeft, bool hasLigatures);

    [JSImport("font.trace", Module)]
    public static partial byte[] Trace(JSObject font, int glyph, double em, double growth, double lean, double tolerance);

    [JSImport("font.bounds", Module)]
    public static partial double[] Bounds(JSObject font, int glyph);

    [JSImport("font.paint", Module)]
    public static partial byte[] Paint(JSObject font, int glyph, int width, int height);
}
