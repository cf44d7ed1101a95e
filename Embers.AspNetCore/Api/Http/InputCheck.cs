using System.Text;
using System.Text.Json;
using Embers.Actors;
using Embers.Text;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace Embers.AspNetCore;

/// <summary>
/// Lets no route that changes something ignore input which would have narrowed or changed it. A parameter that the route declares
/// is honoured in a body as in the query, <see cref="StrayInput"/> is refused, and other extras pass.
/// </summary>
internal static class InputCheck
{
    public static void UseInputCheck(this IApplicationBuilder app)
    {
        var limit = app.ApplicationServices.GetRequiredService<ServerSettings>().MaxRequestSize;
        app.Use(async (http, next) =>
        {
            var request = http.Request;
            var changes = request.Method is "POST" or "PUT" or "PATCH" or "DELETE" && request.Path.StartsWithSegments("/v1");
            if (changes && http.GetEndpoint() is RouteEndpoint endpoint)
            {
                var hasBody = http.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody;
                if (hasBody && !ApiDescription.TakesBody(endpoint))
                {
                    AddToQuery(request, PairsIn(await RequestBody.ReadAsync(request, limit)));
                }

                RefuseStrayParameters(request);
            }

            await next(http);
        });
    }

    /// <summary>Refuses a parameter that the request's route does not declare, unless it is harmless.</summary>
    public static void RefuseStrayParameters(HttpRequest request)
    {
        foreach (var (name, value) in request.Query)
        {
            var declared = ApiDescription.QueryNames(request.HttpContext.GetEndpoint()!);
            var isKnown = declared.Contains(name, StringComparer.OrdinalIgnoreCase) || RepeatsPath(request, name, value);
            if (!isKnown && StrayInput.Problem("parameter ", name, declared) is { } problem)
            {
                throw new EmbersException(problem);
            }
        }
    }

    private static bool RepeatsPath(HttpRequest request, string name, StringValues value)
    {
        var isOfGroup = request.Path.StartsWithSegments("/v1/groups");
        var parameter = name.ToUpperInvariant() switch
        {
            "ID" or "MESSAGE" or "MESSAGEID" => "message",
            "CHANNEL" or "NAME" => "name",
            "PLAYER" or "PLAYERID" => isOfGroup ? "player" : "id",
            "GROUP" or "GROUPID" when isOfGroup => "id",
            _ => "",
        };
        return request.RouteValues.GetValueOrDefault(parameter) is string inPath && value == inPath;
    }

    private static void AddToQuery(HttpRequest request, IEnumerable<(string Name, string Value)> pairs)
    {
        var query = request.Query.ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in pairs)
        {
            // If the two differ, the route refuses the parameter as given twice.
            var given = query.GetValueOrDefault(name);
            query[name] = given == value ? given : StringValues.Concat(given, value);
        }

        request.Query = new QueryCollection(query);
    }

    /// <summary>The fields of a JSON object or of a form.</summary>
    private static List<(string Name, string Value)> PairsIn(ReadOnlyMemory<byte> bytes)
    {
        var text = TextFile.Decode(bytes.Span, "body").Trim();
        if (text is not ['{' or '[' or '"', ..] && text.Contains('='))
        {
            return [.. QueryHelpers.ParseQuery(text).Select(pair => (pair.Key, pair.Value.ToString()))];
        }

        using var body = JsonBody.Parse(Encoding.UTF8.GetBytes(text));
        return body?.Root switch
        {
            null or { ValueKind: JsonValueKind.Null } => [],
            { ValueKind: JsonValueKind.Object } json =>
            [
                .. json.EnumerateObject()
                    .Where(field => field.Value.ValueKind != JsonValueKind.Null)
                    .Select(field => (field.Name, field.Value.ToString())),
            ],
            { ValueKind: JsonValueKind.Array } json when json.GetArrayLength() == 0 => [],
            { ValueKind: JsonValueKind.String } json when json.ValueEquals("") => [],
            _ => throw new EmbersException("This route takes no body, and would ignore this one, so nothing was changed."),
        };
    }
}
