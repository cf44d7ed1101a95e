using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>Ends long polls and streams when the server stops, so that they do not hold up its shutdown.</summary>
internal static class LongRequests
{
    public static async Task<IResult> RunAsync(HttpContext http, Func<CancellationToken, Task<IResult>> serve)
    {
        var stopping = http.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        try
        {
            return await serve(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !http.Response.HasStarted)
        {
            return Problem.Of(new Refused(RefusalReason.Unavailable, "Embers is shutting down."));
        }
        catch (Exception e) when (e is OperationCanceledException or RefusedException && http.Response.HasStarted)
        {
            // A stream has no way to refuse. Its reader connects again, and is told then.
            return Results.Empty;
        }
    }
}
