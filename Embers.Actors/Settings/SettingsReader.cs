using System.Collections.Immutable;
using System.Globalization;
using Akka.Configuration;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Reads HOCON settings. A value of the wrong kind or out of range, or a misspelt key, is named.</summary>
internal sealed class SettingsReader(Config settings, Config defaults)
{
    private readonly Config _all = settings.WithFallback(defaults);

    public static Config Parse(string? hocon) => string.IsNullOrWhiteSpace(hocon)
        ? Config.Empty
        : HoconDocument.Read([(hocon, "Settings")], Environment.GetEnvironmentVariable, _ => { }).ToConfig();

    /// <summary>Refuses any key under <paramref name="section"/> that has no default.</summary>
    public void RejectUnknownKeys(string section)
    {
        var known = Keys(defaults, section).ToList();
        if (Keys(settings, section).FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            throw new EmbersException(
                $"There is no setting {unknown}. The nearest is {known.MinBy(key => Spelling.Distance(key, unknown))}.");
        }
    }

    /// <summary>Refuses a section of <c>embers</c> that nothing reads, where a misspelt one would do nothing.</summary>
    public void RejectUnknownSections(params string[] known)
    {
        var given = settings.HasPath("embers") ? settings.GetValue("embers").GetObject()?.Items.Keys : null;
        if (given?.FirstOrDefault(section => !known.Contains(section)) is { } unknown)
        {
            var nearest = known.MinBy(section => Spelling.Distance(section, unknown));
            throw new EmbersException($"There are no settings under embers.{unknown}. The nearest is embers.{nearest}.");
        }
    }

    public bool IsOff(string key) => _all.GetString(key) is "off" or "false" or "no";

    public string Text(string key) => _all.GetString(key) ?? "";

    public ImmutableArray<string> Names(string key) => _all.GetValue(key).Values.TrueForAll(part => part.IsArray())
        ? [.. _all.GetStringList(key, [])]
        : throw new EmbersException($"The setting {key} must be a list, such as [wave, rainbow].");

    public bool Flag(string key) => !IsOff(key) && (Text(key) is "on" or "true" or "yes"
        ? true
        : throw new EmbersException($"The setting {key} is '{Text(key)}'; it must be on or off."));

    public int Number(string key, int least, int most = int.MaxValue) =>
        Read(key, () => _all.GetInt(key), least, most, $"a whole number from {least} to {most}");

    public int Bytes(string key, int least, int most) =>
        (int)Read(key, () => _all.GetByteSize(key, null) ?? 0, least, most, $"a size such as 1MiB, from {least} to {most} bytes");

    public TimeSpan Time(string key, TimeSpan least, TimeSpan most) =>
        Read(
            key,
            () => _all.GetTimeSpan(key),
            least,
            most,
            $"a time such as 500ms, 30s or 5m, from {Short(least)} to {Short(most)}");

    private static string Short(TimeSpan time) => time.TotalDays >= 1 ? $"{(long)time.TotalDays}d"
        : time.TotalSeconds >= 1 ? $"{(long)time.TotalSeconds}s"
        : $"{(long)time.TotalMilliseconds}ms";

    private static IEnumerable<string> Keys(Config config, string path) =>
        !config.HasPath(path) ? []
        : config.GetValue(path).GetObject() is not { } section ? [path]
        : section.Items.Keys.SelectMany(key => key.Contains('.') ? [$"{path}.\"{key}\""] : Keys(config, $"{path}.{key}"));

    private T Read<T>(string key, Func<T> read, T least, T most, string wanted)
        where T : IComparable<T>
    {
        try
        {
            if (read() is var value && value.CompareTo(least) >= 0 && value.CompareTo(most) <= 0)
            {
                return value;
            }
        }
        catch (Exception e) when (e is FormatException or OverflowException or ArgumentException or ConfigurationException)
        {
            // Reported below, in the same words as a value out of range.
        }

        throw new EmbersException(
            string.Create(CultureInfo.InvariantCulture, $"The setting {key} is '{_all.GetString(key)}'; it must be {wanted}."));
    }
}
