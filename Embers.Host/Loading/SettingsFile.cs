using Akka.Configuration;
using Embers.Text;

namespace Embers.Host;

/// <summary>The user's <c>embers.conf</c>.</summary>
internal sealed record SettingsFile(string Text, Config Config)
{
    public static SettingsFile Load(string folder, bool mustExist, Action<string> warn)
    {
        if (mustExist && !Directory.Exists(folder))
        {
            throw new EmbersException(File.Exists(folder)
                ? $"{folder}: --config takes the folder that holds embers.conf, not a file."
                : $"{folder}: there is no such folder.");
        }

        var path = Path.Combine(folder, "embers.conf");
        var text = Path.Exists(path) ? TextFile.Read(path) : "";
        try
        {
            var config = string.IsNullOrWhiteSpace(text) ? Config.Empty : ConfigurationFactory.ParseString(text);
            foreach (var key in config.AsEnumerable().Select(pair => pair.Key).Where(key => key is not ("embers" or "akka")))
            {
                warn($"{path}: '{key}' is not read. Every setting starts with 'embers.' or 'akka.'.");
            }

            return new SettingsFile(text, config);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The parser has no exception type of its own.
            throw new EmbersException($"{path}: this is not valid HOCON: {e.Message}", e);
        }
    }
}
