using System.Text.RegularExpressions;
using Akka.Configuration;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The user's <c>embers.conf</c>, over the settings that a modpack's files give.</summary>
internal sealed partial class SettingsFile
{
    private static readonly string[] Sections = ["embers", "akka"];

    private readonly HoconDocument _document;

    private SettingsFile(HoconDocument document)
    {
        _document = document;
        Config = document.ToConfig();
    }

    /// <summary>The settings as HOCON that has no include or substitution left.</summary>
    public string Text => _document.Text;

    public Config Config { get; }

    /// <param name="folder">The config folder.</param>
    /// <param name="fallback">HOCON that the file overrides.</param>
    /// <param name="variable">Gives an environment variable.</param>
    /// <param name="warn">Told of keys that nothing reads, and of missing includes.</param>
    public static SettingsFile Load(string folder, string fallback, Func<string, string?> variable, Action<string> warn)
    {
        var path = Path.Combine(folder, "embers.conf");
        var text = Path.Exists(path) ? TextFile.Read(path) : "";
        var document = HoconDocument.Read([(fallback, "the mod's settings"), (text, path)], variable, warn);
        foreach (var key in document.UnreferencedKeys.Except(Sections))
        {
            warn($"{document.PlaceOf(key)?.ToString() ?? path}: '{key}' is not read. "
                + $"Every setting starts with 'embers.' or 'akka.'.{Spelling.Hint(key, Sections)}");
        }

        return new(document);
    }

    /// <summary>Reads some of the settings. An error about one of them gets the line on which it was written.</summary>
    public T Read<T>(Func<Config, T> read)
    {
        try
        {
            return read(Config);
        }
        catch (EmbersException e) when (_document.PlaceOf(Key().Match(e.Message).Value) is { } place)
        {
            throw new EmbersException($"{place}: {e.Message}", e);
        }
    }

    [GeneratedRegex(@"embers(?:\.[\w-]+)+")]
    private static partial Regex Key();
}
