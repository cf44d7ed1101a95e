using Embers.Actors;
using OpenTelemetry.Metrics;

namespace Embers.AspNetCore;

/// <summary>Health, readiness and metrics.</summary>
internal static class HealthRoutes
{
    public static void AddServerMetrics(this IServiceCollection services) =>
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(EngineMetrics.MeterName, "System.Runtime")
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));

    public static void MapHealth(this IEndpointRouteBuilder app)
    {
        var engine = app.ServiceProvider.GetRequiredService<EmbersEngine>();
        var lifetime = app.ServiceProvider.GetRequiredService<IHostApplicationLifetime>();
        Func<HealthReply> health = () => new HealthReply("alive");
        Func<Task<IResult>> readiness = async () => await WhyUnreadyAsync(lifetime, engine) is { } cause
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

    private static async Task<string?> WhyUnreadyAsync(IHostApplicationLifetime lifetime, IReadiness engine) =>
        lifetime.ApplicationStopping.IsCancellationRequested
            ? "The server is stopping."
            : await engine.WhyUnreadyAsync(CancellationToken.None);
}
