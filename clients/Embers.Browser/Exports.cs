using System.Runtime.InteropServices.JavaScript;
using Embers.Render;
using Tell = System.Action<string, string, string>;

namespace Embers.Browser;

/// <summary>What the page calls. The interface Renderer in clients/js/src/viewer/runtime.ts is the other side.</summary>
internal static partial class Exports
{
    private static readonly BrowserPlatform Browser = Install();

    [JSExport]
    public static void ListAssets() => Browser.List();

    [JSExport]
    public static void ReloadAssets() => Browser.Reload();

    [JSExport]
    [return: JSMarshalAs<JSType.Any>]
    public static object Open(
        JSObject painter,
        [JSMarshalAs<JSType.Function<JSType.String, JSType.String, JSType.String>>] Tell tell,
        bool describes) =>
        new Viewer(Browser.Packs, new CanvasPainter(painter), tell, describes);

    [JSExport]
    public static void Configure(
        [JSMarshalAs<JSType.Any>] object viewer, string language, float textScale, int guiScale, bool reducedMotion,
        bool noFlashing, string[] disabledEffects, float pixelRatio, float zoom, bool isTouch, int[] safeArea)
    {
        ((Viewer)viewer).Settings = new ViewerSettings
        {
            Language = language,
            TextScale = textScale,
            GuiScale = guiScale,
            ReducedMotion = reducedMotion,
            NoFlashing = noFlashing,
            DisabledEffects = [.. disabledEffects],
            PixelRatio = Math.Min(pixelRatio, ViewerSettings.MaxPixelRatio),
            Zoom = zoom,
            IsTouch = isTouch,
            SafeArea = new(safeArea[0], safeArea[1], safeArea[2], safeArea[3]),
        };
    }

    /// <summary>For a recording: the limits that the player's own viewer had. Call it after <see cref="Configure"/>.</summary>
    [JSExport]
    public static void Limit([JSMarshalAs<JSType.Any>] object viewer, bool hidesMessages, int maxDurationTicks, int maxMessages)
    {
        var limited = (Viewer)viewer;
        limited.Settings = limited.Settings with
        {
            HidesMessages = hidesMessages,
            MaxDurationTicks = maxDurationTicks,
            MaxMessages = maxMessages,
        };
    }

    [JSExport]
    public static Task ConnectAsync([JSMarshalAs<JSType.Any>] object viewer, string server, JSObject tokens) =>
        ((Viewer)viewer).ConnectAsync(new Uri(server), stop => NextTokenAsync(tokens).WaitAsync(stop));

    [JSExport]
    public static void Draw([JSMarshalAs<JSType.Any>] object viewer, int width, int height) =>
        ((Viewer)viewer).Draw(width, height);

    [JSExport]
    public static void Load([JSMarshalAs<JSType.Any>] object viewer, byte[] packets) =>
        ((Viewer)viewer).Recording = new Recording(packets);

    [JSExport]
    public static void DrawAt([JSMarshalAs<JSType.Any>] object viewer, double at, int width, int height) =>
        ((Viewer)viewer).DrawAt(DateTimeOffset.FromUnixTimeMilliseconds((long)at), width, height);

    [JSExport]
    public static bool Press([JSMarshalAs<JSType.Any>] object viewer, string button) => ((Viewer)viewer).Input.Press(button);

    [JSExport]
    public static bool Point([JSMarshalAs<JSType.Any>] object viewer, string phase, float x, float y) =>
        ((Viewer)viewer).Input.Point(phase, new(x, y));

    [JSExport]
    public static bool Scroll([JSMarshalAs<JSType.Any>] object viewer, float x, float y, float pixels) =>
        ((Viewer)viewer).Frames.Input.Scroll(x, y, pixels);

    [JSExport]
    public static void Visit([JSMarshalAs<JSType.Any>] object viewer, string key, int choice) =>
        ((Viewer)viewer).Visit(key, choice);

    [JSExport]
    public static bool Choose([JSMarshalAs<JSType.Any>] object viewer, string key, int choice) =>
        ((Viewer)viewer).Choose(key, choice);

    [JSExport]
    public static string Type([JSMarshalAs<JSType.Any>] object viewer, string key, string text) =>
        ((Viewer)viewer).Type(key, text);

    /// <summary>The function gives x times 65,536 plus y, or less than 0 for no point.</summary>
    [JSExport]
    public static void SetLocate(
        [JSMarshalAs<JSType.Any>] object viewer,
        [JSMarshalAs<JSType.Function<JSType.String, JSType.Number>>] Func<string, double>? locate) =>
        ((Viewer)viewer).Frames.Locate = locate is null
            ? null
            : name => (long)locate(name) is >= 0 and var point ? new(point >> 16, point & 0xFFFF) : null;

    [JSExport]
    public static void SetReady([JSMarshalAs<JSType.Any>] object viewer, bool isReady) => ((Viewer)viewer).SetReady(isReady);

    [JSExport]
    public static void ForgetTextures([JSMarshalAs<JSType.Any>] object viewer) => ((Viewer)viewer).ForgetTextures();

    [JSExport]
    public static void Close([JSMarshalAs<JSType.Any>] object viewer) => ((Viewer)viewer).Dispose();

    // The page calls the methods above, and nothing runs by itself.
    private static void Main()
    {
    }

    private static BrowserPlatform Install()
    {
        var platform = new BrowserPlatform();
        Platform.Current = platform;
        return platform;
    }

    [JSImport("nextToken", "embers")]
    private static partial Task<string> NextTokenAsync(JSObject tokens);
}
