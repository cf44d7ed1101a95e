using System.Text.Json.Serialization;
using Embers.Actors;
using Microsoft.AspNetCore.WebUtilities;

namespace Embers.AspNetCore;

/// <summary>An RFC 9457 problem.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Reason">The kind of cause, for programs.</param>
/// <param name="Detail">One sentence that names the cause, for people.</param>
internal sealed record Problem(int Status, RefusalReason Reason, string Detail) : IResult
{
    public const string MediaType = "application/problem+json";

    /// <summary>Always about:blank; the reason tells problems apart.</summary>
    public string Type { get; } = "about:blank";

    /// <summary>The status in words.</summary>
    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    /// <summary>For packets: how many of them took effect before the one that was refused.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Applied { get; init; }

    /// <summary>With the reason questionChanged: how the question that was asked before stands.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OutcomeBody? Outcome { get; init; }

    public static Problem Of(Refused refusal) => new(StatusOf(refusal.Reason), refusal.Reason, refusal.Detail)
    {
        Outcome = refusal.Outcome is { } earlier ? OutcomeBody.Of(earlier) : null,
    };

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var isPassing = Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable;
        if (isPassing && EventStream.IsAskedFor(httpContext.Request))
        {
            // An EventSource gives up for good at any status but 200, and connects again when a stream ends.
            var comment = Detail.ReplaceLineEndings(" ");
            return new EventStream(httpContext.Response).SendAsync($": {comment}\nretry: 1000\n\n", httpContext.RequestAborted);
        }

        httpContext.Response.StatusCode = Status;
        if (isPassing)
        {
            httpContext.Response.Headers.RetryAfter = "1";
        }

        return httpContext.Response.WriteAsJsonAsync(this, options: null, MediaType);
    }

    private static int StatusOf(RefusalReason reason) => reason switch
    {
        RefusalReason.NotFound => StatusCodes.Status404NotFound,
        RefusalReason.TooLarge => StatusCodes.Status413PayloadTooLarge,
        RefusalReason.LimitReached or RefusalReason.Conflict or RefusalReason.QuestionChanged => StatusCodes.Status409Conflict,
        RefusalReason.Overloaded => StatusCodes.Status429TooManyRequests,
        RefusalReason.Unavailable => StatusCodes.Status503ServiceUnavailable,
        RefusalReason.Unauthorized => StatusCodes.Status401Unauthorized,
        RefusalReason.Pruned => StatusCodes.Status410Gone,
        RefusalReason.KeyReused => StatusCodes.Status422UnprocessableEntity,
        RefusalReason.Forbidden => StatusCodes.Status403Forbidden,
        _ => StatusCodes.Status400BadRequest,
    };
}
