using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Akka.Actor;
using Embers.Testing;
using Embers.Text;
using OpenTK;
using OpenTK.Graphics;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render.Tests;

/// <summary>Cases that need a process of their own: they change what a process has only one of, or they could end it.</summary>
internal static class GuestCases
{
    private static readonly string[] SomeOfVersionOne = ["glGetString", "glEnable", "glBindTexture", "glDrawElements"];

    private static nint[] Bindings =>
        (nint[])typeof(GL).GetField("EntryPoints", BindingFlags.NonPublic | BindingFlags.Static).GetValue(null);

    public static void ThaiWithNoCultures() => Assert.Equal(["ภาษา", "ไทย", "ง่าย"], Draw.Layout("[wrap 21]ภาษาไทยง่าย").Lines());

    public static void NoLoader() => DrawWith(loader: null);

    public static void LoaderLikeWindows() =>
        DrawWith(name => SomeOfVersionOne.Contains(name) ? 0 : EglContext.GetProcAddress(name));

    public static void LoaderThatFailsWithOddValues() =>
        DrawWith(name => SomeOfVersionOne.Contains(name) ? -1 : EglContext.GetProcAddress(name));

    public static void OnceBeforeThereIsAContext()
    {
        // With no context, a loader on Windows has OpenGL 1.1 alone.
        nint Early(string name) => SomeOfVersionOne.Contains(name) ? EglContext.GetProcAddress(name) : 0;
        Assert.Contains("none is current", Assert.Throws<EmbersException>(() => new Overlay(null, Early)).Message);
        var afterFirstTry = Bindings.ToArray();
        Array.Clear(Bindings);

        using var game = new Game();
        afterFirstTry.CopyTo(Bindings, 0);
        using var overlay = new Overlay(null, EglContext.GetProcAddress);
        overlay.Draw(Draw.Screen("[scale 4]<c 00FF00>Text"), Draw.Start, Draw.Width, Draw.Height);
        Assert.Contains(0xFF00FF00, Game.Pixels());
    }

    public static void PictureBesideAGlxContext()
    {
        X11.MapLibraries();
        using var window = new GameWindow(64, 64, GraphicsMode.Default);
        var version = GL.GetString(StringName.Version);

        Assert.Contains(0xFF00FF00, Draw.Pixels("[scale 4]<c 00FF00>Text", backend: Backend.OpenGl));
        Assert.Equal(version, GL.GetString(StringName.Version));
    }

    public static async Task WindowOnAnOldDriver()
    {
        var refusal = await Assert.ThrowsAsync<EmbersException>(() => ScreenWindow.OpenAsync());
        Assert.Contains("needs OpenGL 3.3, and this driver has '3.1", refusal.Message);
    }

    public static async Task NewestScreenWins()
    {
        using var system = ActorSystem.Create("game");
        using var stalled = new ManualResetEventSlim();
        var shown = new ConcurrentQueue<string>();
        void Stall(ScreenMessage message, string text)
        {
            shown.Enqueue(text);
            stalled.Wait();
        }

        var options = new WindowOptions { Width = 320, Height = 240, Render = new() { OnText = Stall } };
        await using var window = await ScreenWindow.OpenAsync(options, system);
        window.Actor.Tell(ScreenSaying("first"));
        await Wait.Until(() => !shown.IsEmpty);

        var told = TellAndForget(window.Actor, "told");
        window.Show(ScreenSaying("shown"));
        window.Actor.Tell(ScreenSaying("newest"));
        GC.Collect();
        Assert.False(told.IsAlive, "A stalled window keeps screens that it will never draw.");
        stalled.Set();
        await Wait.Until(() => shown.Count > 1);
        window.Show(ScreenSaying("last"));
        await Wait.Until(() => shown.Count > 2);

        Assert.Equal(["first", "newest", "last"], shown);
        system.Stop(window.Actor);
        await window.Closed;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference TellAndForget(IActorRef actor, string text)
    {
        var screen = ScreenSaying(text);
        actor.Tell(screen);
        return new WeakReference(screen);
    }

    private static Screen ScreenSaying(string text) => new("p", Draw.Start, [new(text, Message.FromMarkup(text), Draw.Start)]);

    private static void DrawWith(Func<string, nint> loader)
    {
        using var game = new Game();
        var gamesOwn = Bindings.ToArray();
        Array.Clear(Bindings);

        using var overlay = new Overlay(null, loader);
        overlay.Draw(Draw.Screen("[scale 4]<c 00FF00>Text"), Draw.Start, Draw.Width, Draw.Height);

        gamesOwn.CopyTo(Bindings, 0);
        Assert.Contains(0xFF00FF00, Game.Pixels());
    }
}
