using System.Text.Json;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// For the commands that use the tables beside the event log: through a server if there is one, and else directly.
/// </summary>
internal static class LogAccess
{
    /// <summary>Opens the database to change those tables, or gives null if the data folder has no log yet.</summary>
    public static Database? OpenTables(this RunContext run, string? postgres)
    {
        if (postgres is null && !File.Exists(new DataFolder(run.DataDirectory).DatabaseFile))
        {
            return null;
        }

        // An upgrade locks the older release out, and that must not be the side effect of a question.
        using (var reading = Database.OpenForReading(run.DataDirectory, postgres))
        {
            if (reading.Format < Schema.Format)
            {
                throw new EmbersException($"{reading.Name} is in an older format. Run 'embers serve' on it once, to upgrade it.");
            }
        }

        return Database.OpenForUpkeep(run.DataDirectory, postgres);
    }

    /// <summary>Asks a server, with JSON both ways. It gives null if the reply has no body.</summary>
    public static async Task<T?> AskAsync<T>(
        this HttpEmbers server, HttpMethod method, string route, object? body, CancellationToken cancellationToken)
    {
        using var content = body is null
            ? null
            : new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web));
        var reply = await server.FetchAsync(method, route, content, cancellationToken);
        try
        {
            return reply is null ? default : JsonSerializer.Deserialize<T>(reply, JsonSerializerOptions.Web);
        }
        catch (JsonException e)
        {
            throw new EmbersException($"{server.Server} did not answer as an Embers server does.", e);
        }
    }
}
