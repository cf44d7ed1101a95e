using System.CommandLine;
using Akka.Configuration;
using Embers.Text;

namespace Embers.Host;

/// <summary>One run of a command: its arguments, its terminal, and the settings, each loaded when first asked for.</summary>
internal sealed partial class RunContext(ParseResult parsed, CommonOptions common, Terminal terminal, CancellationToken stopping)
{
    public ParseResult Parsed => parsed;

    public Terminal Terminal => terminal;

    public TextWriter Out => terminal.Out;

    public TextWriter Error => terminal.Error;

    public TimeProvider Clock => terminal.Clock;

    /// <summary>Cancelled by Ctrl+C or SIGTERM.</summary>
    public CancellationToken Stopping => stopping;

    public string DataDirectory => PathOf(common.Data) ?? "embers-data";

    public bool HasDataOption => Get(common.Data) is not null;

    public string ConfigDirectory => PathOf(common.Config) ?? "config";

    public IReadOnlyList<string> PackPaths => Get(common.Pack) ?? [];

    public string? Key => Get(common.Key) ?? (terminal.Variable("EMBERS_KEY") is { Length: > 0 } key ? key : null);

    public Uri? Server => Get(common.Server) is not { } url ? null
        : Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri
        : throw new UsageException($"--server takes a URL such as http://127.0.0.1:5080, not '{url}'.");

    /// <summary>The user's <c>embers.conf</c> as HOCON text that is known to parse; empty if there is none.</summary>
    public string SettingsText => UserSettings.Text;

    /// <summary>The user's <c>embers.conf</c>, with no defaults behind it.</summary>
    public Config Settings => UserSettings.Config;

    private SettingsFile UserSettings =>
        field ??= SettingsFile.Load(ConfigDirectory, mustExist: Get(common.Config) is not null, Warn);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>The names given to an option, whether it was repeated or they were joined by commas.</summary>
    public IEnumerable<string> Names(Option<string[]> option) =>
        (Get(option) ?? []).SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries));

    /// <summary>Writes one line of results, made safe for a terminal.</summary>
    public void Print(string line) => Out.WriteLine(TerminalText.Safe(line));

    /// <summary>Writes one line to standard error, made safe for a terminal.</summary>
    public void Note(string line) => Error.WriteLine(TerminalText.Safe(line));

    public void Warn(string line) => Note($"warning: {line}");

    private string? PathOf(Option<string> option) =>
        Get(option) is "" ? throw new UsageException($"{option.Name} is empty; it takes a folder.") : Get(option);
}
