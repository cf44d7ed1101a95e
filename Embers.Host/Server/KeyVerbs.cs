using System.CommandLine;
using Embers.Persistence;

namespace Embers.Host;

/// <summary><c>embers key create</c>, <c>list</c> and <c>revoke</c>.</summary>
internal sealed class KeyVerbs
{
    private const string Route = "v1/keys";

    private readonly Argument<string> _name = new("NAME") { Description = "The key's name, which stories give." };
    private readonly Option<string> _postgres = LogOptions.PostgresOption();
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON Lines." };
    private readonly Option<string> _scope = new("--scope")
    {
        HelpName = "read|send|admin",
        Description = "What the key may do.",
        Required = true,
    };

    public Verb Create() => new("key", "Make, list and revoke named API keys.")
    {
        new Verb("create", "Make an API key, and print it. It cannot be shown again.") { _name, _scope, _postgres }
            .Runs(CreateAsync),
        new Verb("list", "List the named API keys.") { _json, _postgres }.Runs(ListAsync),
        new Verb("revoke", "Revoke an API key. Every node refuses it within seconds.") { _name, _postgres }.Runs(RevokeAsync),
    };

    private async Task<int> CreateAsync(RunContext run)
    {
        var body = new NewKeyBody(Operands.Id("key name", run.Get(_name)), run.Get(_scope));
        if (NamedKeys.ScopeNamed(body.Scope) is null)
        {
            throw new UsageException($"--scope is read, send or admin, not '{body.Scope}'.");
        }

        using var server = run.ConnectToServer();
        using var database = server is null ? Open(run) : null;
        var made = server is null
            ? await body.CreateAsync(new NamedKeys(database!), run.Clock.GetUtcNow())
            : await server.AskAsync<NewKeyReply>(HttpMethod.Post, Route, body, run.Stopping);
        run.Print(made!.Key);
        run.Note($"That is the {made.Scope} key '{made.Name}'. Keep it now: only its hash is stored.");
        return ExitCode.Done;
    }

    private async Task<int> ListAsync(RunContext run)
    {
        using var server = run.ConnectToServer();
        using var database = server is null ? Open(run, mayMake: false) : null;
        var listed = server is null
            ? await KeysBody.ListAsync(new NamedKeys(database!), run.Stopping)
            : await server.AskAsync<KeysBody>(HttpMethod.Get, Route, null, run.Stopping);
        using var table = new Table(run, "NAME", "SCOPE", "CREATED");
        foreach (var key in listed!.Keys)
        {
            if (run.Get(_json))
            {
                run.PrintJson(key);
            }
            else
            {
                table.Add(key.Name, key.Scope, Wording.Instant(key.CreatedAt));
            }
        }

        if (listed.Keys.Length == 0)
        {
            run.Note("There are no named keys. 'embers key create' makes one.");
        }

        return ExitCode.Done;
    }

    private async Task<int> RevokeAsync(RunContext run)
    {
        var name = Operands.Id("key name", run.Get(_name));
        using var server = run.ConnectToServer();
        using var database = server is null ? Open(run, mayMake: false) : null;
        await (server is null
            ? KeysBody.RevokeAsync(new NamedKeys(database!), name)
            : server.AskAsync<object>(HttpMethod.Delete, $"{Route}/{Uri.EscapeDataString(name)}", null, run.Stopping));
        run.Note($"The key '{name}' is revoked.");
        return ExitCode.Done;
    }

    // A key may be made before the server has ever run. Opening to read says that there is no log.
    private Database Open(RunContext run, bool mayMake = true) => run.OpenTables(LogOptions.Postgres(run, _postgres))
        ?? (mayMake ? Database.OpenForWriting(run.DataDirectory) : Database.OpenForReading(run.DataDirectory));
}
