using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Makes, lists and revokes named API keys.</summary>
internal sealed class KeyRoutes(NamedKeys keys, KeyRing ring, TimeProvider clock)
{
    private const int LongestBody = 4096;

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/keys").WithTags("Keys").Allows(Callers.Admin);
        routes.MapGet("", (CancellationToken stop) => KeysBody.ListAsync(keys, stop))
            .Named("listKeys", "The named API keys, without their secrets.");
        routes.MapPost("", (HttpRequest request) => CreateAsync(request))
            .Named("createKey", "Makes a named API key. This reply is the only place where its secret appears.")
            .Body<NewKeyBody>()
            .Produces<NewKeyReply>(StatusCodes.Status201Created);
        routes.MapDelete("/{name}", (string name) => RevokeAsync(name))
            .Named("revokeKey", "Revokes a named API key, on every node within a few seconds.")
            .Produces(StatusCodes.Status204NoContent);
    }

    private async Task<IResult> CreateAsync(HttpRequest request)
    {
        var body = await RequestBody.ReadJsonAsync<NewKeyBody>(request, LongestBody, NewKeyBody.Example);
        var reply = await body.CreateAsync(keys, clock.GetUtcNow());
        request.HttpContext.Response.Headers.CacheControl = "no-store";
        return Results.Json(reply, statusCode: StatusCodes.Status201Created);
    }

    private async Task<IResult> RevokeAsync(string name)
    {
        await KeysBody.RevokeAsync(keys, name);
        await ring.ReadAsync(CancellationToken.None);
        return Results.NoContent();
    }
}

/// <summary>An API key to make.</summary>
/// <param name="Name">What stories call it.</param>
/// <param name="Scope">read, send or admin.</param>
internal sealed record NewKeyBody(string? Name, string? Scope)
{
    public const string Example = """{"name":"quests","scope":"send"}""";

    public async Task<NewKeyReply> CreateAsync(NamedKeys keys, DateTimeOffset now)
    {
        var name = Name ?? throw new EmbersException($"The field name is missing. An example: {Example}");
        var scope = NamedKeys.ScopeNamed(Scope) ?? throw new EmbersException("The field scope must be read, send or admin.");
        var secret = await keys.CreateAsync(new NamedKey(name, scope, now)) ?? throw new RefusedException(
            new Refused(RefusalReason.LimitReached, $"There is already a key named '{name}'. Revoke it, or pick another name."));
        return new NewKeyReply(name, NamedKeys.NameOf(scope), secret);
    }
}

/// <summary>A new API key, with its secret.</summary>
internal sealed record NewKeyReply(string Name, string Scope, string Key);

/// <summary>A named API key.</summary>
internal sealed record KeyBody(string Name, string Scope, DateTime CreatedAt);

/// <summary>The named API keys, by name.</summary>
internal sealed record KeysBody(KeyBody[] Keys)
{
    public static async Task<KeysBody> ListAsync(NamedKeys keys, CancellationToken stop)
    {
        var all = await keys.ListAsync(stop);
        return new([.. all.Select(key => new KeyBody(key.Name, NamedKeys.NameOf(key.Scope), key.CreatedAt.UtcDateTime))]);
    }

    public static async Task RevokeAsync(NamedKeys keys, string name)
    {
        if (!await keys.RevokeAsync(name))
        {
            throw new RefusedException(new Refused(RefusalReason.NotFound, $"There is no key named '{name}'."));
        }
    }
}
