namespace Embers.Render;

/// <summary>The platform of this process.</summary>
internal static class Platform
{
    // The trimmer knows the answer to IsBrowser, and so leaves the native libraries out of the WebAssembly module.
    private static IPlatform? _current = OperatingSystem.IsBrowser() ? null : new NativePlatform();

    public static IPlatform Current
    {
        get => _current ?? throw new InvalidOperationException("The browser has not supplied its platform.");
        set => _current = value;
    }
}
