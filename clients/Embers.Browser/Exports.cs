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
        JSObject painter, [JSMarshalAs<JSType.Function<JSType.String, JSType.String, JSType.String>>] Tell tell) =>
        new Viewer(Browser.Packs, new CanvasPainter(painter), tell);

    [JSExport]
    public static void Configure(
        [JSMarshalAs<JSType.Any>] object viewer, string language, float textScale, int guiScale, bool reducedMotion,
        bool noFlashing, string[] disabledEffects)
    {
        ((Viewer)viewer).Settings = new ViewerSettings
        {
            Language = language,
            TextScale = textScale,
            GuiScale = guiScale,
            ReducedMotion = reducedMotion,
            NoFlashing = noFlashing,
            DisabledEffects = [.. disabledEffects],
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
    public static bool Press([JSMarshalAs<JSType.Any>] object viewer, string button) => ((Viewer)viewer).Press(button);

    [JSExport]
    public static bool Point([JSMarshalAs<JSType.Any>] object viewer, float x, float y) => ((Viewer)viewer).Point(x, y);

    [JSExport]
    public static bool Click([JSMarshalAs<JSType.Any>] object viewer, float x, float y) => ((Viewer)viewer).Click(x, y);

    [JSExport]
    public static void SetReady([JSMarshalAs<JSType.Any>] object viewer, bool isReady) => ((Viewer)viewer).SetReady(isReady);

    [JSExport]
    public static void ForgetTextures([JSMarshalAs<JSType.Any>] object viewer) => ((Viewer)viewer).Painter.ForgetTextures();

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
