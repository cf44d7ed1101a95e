using Embers.Actors;
using Embers.Persistence;
using Embers.Text;
using OpenTelemetry.Metrics;

namespace Embers.AspNetCore;

/// <summary>Health, readiness and metrics.</summary>
internal static class HealthRoutes
{
    private static readonly TimeSpan LogTimeout = TimeSpan.FromSeconds(5);

    public static void AddServerMetrics(this IServiceCollection services) =>
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(EngineMetrics.MeterName, "System.Runtime")
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));

    public static void MapHealth(this WebApplication app)
    {
        var engine = app.Services.GetRequiredService<EmbersEngine>();
        Func<HealthReply> health = () => new HealthReply("alive");
        Func<Task<IResult>> readiness = async () => await WhyUnreadyAsync(app, engine) is { } cause
            ? Problem.Of(new Refused(RefusalReason.Unavailable, cause))
            : Results.Json(new HealthReply("ready"));
        app.MapGet("/healthz", health)
            .Named("health", "Answers while the process runs.").WithTags("Operations").AllowAnonymous();
        app.MapGet("/readyz", readiness)
            .Named("readiness", "Answers 200 while the server can take commands, and else 503.").WithTags("Operations")
            .Produces<HealthReply>().AllowAnonymous();

        // Some load balancers probe with HEAD.
        app.MapMethods("/healthz", [HttpMethods.Head], health).ExcludeFromDescription().AllowAnonymous();
        app.MapMethods("/readyz", [HttpMethods.Head], readiness).ExcludeFromDescription().AllowAnonymous();
        app.MapPrometheusScrapingEndpoint("/metrics").Allows(Callers.Read);
    }

    private static async Task<string?> WhyUnreadyAsync(WebApplication app, EmbersEngine engine)
    {
        if (app.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return "The server is stopping.";
        }

        try
        {
            using var patience = new CancellationTokenSource(LogTimeout);
            if (engine.Log.Database.Roster is { } roster)
            {
                return await roster.WhyUnwritableAsync(patience.Token) ?? engine.Membership?.WhyUnready;
            }

            await engine.Log.LastSequenceAsync(new EntityId(Audience.Everyone).ToString(), patience.Token);
            return null;
        }
        catch (Exception e) when (Roster.IsOutage(e) || e is EmbersException or OperationCanceledException)
        {
            // Anyone may ask, so the answer does not say where the log is.
            return "The log cannot be read.";
        }
    }
}
