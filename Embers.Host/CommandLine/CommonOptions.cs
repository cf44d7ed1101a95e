using System.CommandLine;

namespace Embers.Host;

/// <summary>The options that every command takes. Commands read them through <see cref="RunContext"/>.</summary>
internal sealed class CommonOptions
{
    public Option<string> Data { get; } =
        Common<string>("--data", "DIR", "The folder of the event log. [default: ./embers-data]");

    public Option<string> Config { get; } = Common<string>("--config", "DIR", "The folder of embers.conf. [default: ./config]");

    public Option<string[]> Pack { get; } =
        Common<string[]>("--pack", "PATH", "An asset pack, as a folder or a zip. Later packs win.");

    public Option<string> Server { get; } = Common<string>("--server", "URL", "Use this server instead of the data folder.");

    public Option<string> Key { get; } = Common<string>("--key", "KEY", "The server's key. [default: EMBERS_KEY]");

    public Option[] All => [Data, Config, Pack, Server, Key];

    private static Option<T> Common<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Recursive = true };
}
