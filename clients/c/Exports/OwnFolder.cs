using System.Diagnostics;

namespace Embers.Native;

/// <summary>
/// .NET looks for Skia, HarfBuzz and the font of last resort beside the program. An engine keeps its plugins elsewhere, so this
/// points .NET at the library's own folder.
/// </summary>
internal static class OwnFolder
{
    private static readonly Lazy<string?> Folder = new(Find);

    public static void Use()
    {
        if (Folder.Value is { } folder)
        {
            AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", folder + Path.DirectorySeparatorChar);
        }
    }

    private static string? Find()
    {
        using var process = Process.GetCurrentProcess();
        var files = process.Modules.Cast<ProcessModule>().Select(module => module.FileName);
        return Path.GetDirectoryName(files.FirstOrDefault(file => Path.GetFileNameWithoutExtension(file) == "libembers"));
    }
}
