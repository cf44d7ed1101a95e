using System.Collections.Immutable;
using System.Text.Json;

namespace Embers.Actors;

/// <summary>A server's JSON as a <see cref="Reply"/>.</summary>
internal static class ReplyReader
{
    /// <summary>Reads one result of a batch.</summary>
    public static Accepted Accepted(JsonElement result)
    {
        var accepted = new Accepted { Id = TextIn(result, "id"), Sending = TextIn(result, "sending") };
        if (result.TryGetProperty("ids", out var ids) && ids.GetArrayLength() > 0)
        {
            accepted = accepted with { Ids = [.. ids.EnumerateArray().Select(Strings)] };
        }

        if (result.TryGetProperty("sendings", out var sendings) && sendings.GetArrayLength() > 0)
        {
            accepted = accepted with { Sendings = sendings.Deserialize<ImmutableArray<ImmutableArray<string?>>>() };
        }

        if (result.TryGetProperty("warnings", out var warnings) && warnings.GetArrayLength() > 0)
        {
            // Those with an offset are about the message, and the sender has them on it already.
            var ofEngine = warnings.EnumerateArray().Where(each => each.GetProperty("offset").ValueKind == JsonValueKind.Null);
            accepted = accepted with { Warnings = [.. ofEngine.Select(each => each.GetProperty("message").GetString()!)] };
        }

        return accepted;
    }

    /// <summary>The refusal in a problem or in a batch's result; null if it is not one of ours.</summary>
    public static Refused? Refusal(JsonElement problem)
    {
        if (problem.ValueKind != JsonValueKind.Object || TextIn(problem, "detail") is not { } detail
            || TextIn(problem, "reason") is not { } word)
        {
            return null;
        }

        // A later server may have a reason that this client lacks.
        return new Refused(Enum.TryParse<RefusalReason>(word, true, out var reason) ? reason : RefusalReason.Invalid, detail)
        {
            Outcome = problem.TryGetProperty("outcome", out var old) ? old.Deserialize<OutcomeBody>(ApiJson.Options)?.ToOutcome() : null,
        };
    }

    /// <summary>The server's refusal or, where something else answered, such as a proxy, what its status means.</summary>
    public static Refused Refusal(HttpResponseMessage response, byte[] body)
    {
        try
        {
            using var problem = JsonDocument.Parse(body);
            if (Refusal(problem.RootElement) is { } refusal)
            {
                return refusal;
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // Not a problem of ours.
        }

        var status = (int)response.StatusCode;
        var reason = status switch
        {
            401 or 403 => RefusalReason.Unauthorized,
            413 => RefusalReason.TooLarge,
            429 => RefusalReason.Overloaded,
            408 or >= 500 => RefusalReason.Unavailable,
            _ => RefusalReason.Invalid,
        };
        return new Refused(reason, $"The answer was {status} {response.ReasonPhrase}, and not one of an Embers server.");
    }

    private static string? TextIn(JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private static ImmutableArray<string> Strings(JsonElement list) => [.. list.EnumerateArray().Select(id => id.GetString()!)];
}
