using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Turns whatever a route throws, and every bare 404 and 405, into a <see cref="Problem"/>.</summary>
internal static class ProblemReplies
{
    public static void UseProblemReplies(this IApplicationBuilder app) => app.Use(async (http, next) =>
    {
        Problem? problem;
        try
        {
            await next(http);
            problem = http.Response.HasStarted ? null : ForBareStatus(http);
        }
        catch (Exception e) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            problem = ForException(e, app.ApplicationServices.GetRequiredService<ILogger<Problem>>());
        }

        await (problem?.ExecuteAsync(http) ?? Task.CompletedTask);
    });

    private static Problem? ForBareStatus(HttpContext http) => http.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound and var status =>
            new(status, RefusalReason.Invalid, $"There is no such route. {http.Request.PathBase}/openapi/v1.json lists them."),
        StatusCodes.Status405MethodNotAllowed and var status =>
            new(status, RefusalReason.Invalid, $"This route takes {http.Response.Headers.Allow}, not {http.Request.Method}."),
        _ => null,
    };

    private static Problem ForException(Exception exception, ILogger logger)
    {
        switch (exception)
        {
            case RefusedException refused:
                return Problem.Of(refused.Refusal);
            case Persistence.PrunedException:
                return Problem.Of(new(RefusalReason.Pruned, exception.Message));
            case System.Data.Common.DbException:
                return Problem.Of(Refusals.Unavailable(exception));
            case EmbersException:
                return new(StatusCodes.Status400BadRequest, RefusalReason.Invalid, exception.Message);
            case BadHttpRequestException bad:
                return new(bad.StatusCode, RefusalReason.Invalid, bad.Message);
            default:
                logger.LogError(exception, "A request met a fault in the server.");
                return new(
                    StatusCodes.Status500InternalServerError,
                    RefusalReason.Unavailable,
                    "The server met a fault; see its log.");
        }
    }
}
