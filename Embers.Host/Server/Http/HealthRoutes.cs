using System.Data.Common;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;
using OpenTelemetry.Metrics;

namespace Embers.Host;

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
        app.MapGet("/healthz", () => new HealthReply("alive"))
            .Named("health", "Answers while the process runs.").WithTags("Operations").AllowAnonymous();
        app.MapGet("/readyz", async () => await WhyUnreadyAsync(app, engine) is { } cause
                ? Problem.Of(new Refused(RefusalReason.Unavailable, cause))
                : Results.Json(new HealthReply("ready")))
            .Named("readiness", "Answers 200 while the server can take commands, and else 503.").WithTags("Operations")
            .Produces<HealthReply>().AllowAnonymous();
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
            await engine.Log.LastSequenceAsync(new EntityId(Audience.Everyone).ToString(), patience.Token);
            return engine.Membership?.WhyUnready;
        }
        catch (Exception e) when (e is DbException or EmbersException or OperationCanceledException or TimeoutException)
        {
            // Anyone may ask, so the answer does not say where the log is.
            return "The log cannot be read.";
        }
    }
}
