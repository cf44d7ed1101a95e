using System.CommandLine;
using Embers.Text;

namespace Embers.Host;

/// <summary>One run of a command: its arguments and its terminal. What it loads is in Loading, a file for each kind.</summary>
internal sealed class RunContext(ParseResult parsed, CommonOptions common, Terminal terminal, CancellationToken stopping)
{
    private readonly Dictionary<Type, object> _loaded = [];

    public ParseResult Parsed => parsed;

    public Terminal Terminal => terminal;

    public TextWriter Out => terminal.Out;

    public TextWriter Error => terminal.Error;

    public TimeProvider Clock => terminal.Clock;

    /// <summary>Cancelled by Ctrl+C or SIGTERM.</summary>
    public CancellationToken Stopping => stopping;

    public string DataDirectory => OwnData ?? PathOf(common.Data) ?? "embers-data";

    public bool HasDataOption => Get(common.Data) is not null;

    public string ConfigDirectory => PathOf(common.Config) ?? "config";

    public bool HasConfigOption => Get(common.Config) is not null;

    public IReadOnlyList<string> PackPaths => [.. OwnPacks, .. Get(common.Pack) ?? []];

    public string? Key => Get(common.Key) ?? (terminal.Variable("EMBERS_KEY") is { Length: > 0 } key ? key : null);

    public Uri? Server => Get(common.Server) switch
    {
        null => null,
        var url when Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" => uri,
        var url => throw new UsageException($"--server takes a URL such as http://127.0.0.1:5080, not '{url}'."),
    };

    /// <summary>The run's one value of this type, which is loaded when it is first asked for.</summary>
    public T Once<T>(Func<T> load)
        where T : notnull
    {
        lock (_loaded)
        {
            if (!_loaded.TryGetValue(typeof(T), out var value))
            {
                value = load();
                _loaded[typeof(T)] = value;
            }

            return (T)value;
        }
    }

    private string? OwnData { get; init; }

    private string[] OwnPacks { get; init; } = [];

    /// <summary>The same run, on another data folder.</summary>
    public RunContext WithData(string folder) =>
        new(parsed, common, terminal, stopping) { OwnData = folder, OwnPacks = OwnPacks };

    /// <summary>The same run, with a pack under those that the user gave.</summary>
    public RunContext WithPack(string path) => new(parsed, common, terminal, stopping) { OwnData = OwnData, OwnPacks = [path] };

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
