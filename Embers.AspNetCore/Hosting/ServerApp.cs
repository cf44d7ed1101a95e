using OpenTelemetry.Metrics;

namespace Embers.AspNetCore;

/// <summary>
/// The server, as a small app inside the game's. It has a service container of its own, because ASP.NET Core keeps one set of
/// JSON options, OpenAPI documents and metrics for each container: shared, the game's would change our replies, and ours theirs.
/// </summary>
internal sealed class ServerApp : IHostedService, IDisposable, IAsyncDisposable
{
    private readonly ServiceProvider _services;
    private readonly Lazy<RequestDelegate> _pipeline;

    public ServerApp(IServiceProvider game)
    {
        _services = ServerServices.For(game).BuildServiceProvider();
        _pipeline = new(() => ServerPipeline.Build(_services));

        // The meters are listened to before the engine starts, so that they miss no entity that wakes.
        _services.GetRequiredService<MeterProvider>();
    }

    public IServiceProvider Services => _services;

    /// <summary>Every route, without the prefix. The first call starts the engine.</summary>
    public IEnumerable<RouteEndpoint> Routes()
    {
        _ = _pipeline.Value;
        return _services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>();
    }

    /// <summary>Answers a request whose path has had the prefix taken off.</summary>
    public async Task AnswerAsync(HttpContext http)
    {
        var gamesServices = http.RequestServices;
        http.RequestServices = _services;
        http.SetEndpoint(null);
        http.Request.RouteValues = [];
        try
        {
            await _pipeline.Value(http);
        }
        finally
        {
            http.RequestServices = gamesServices;
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(_services.GetServices<IHostedService>().Select(service => service.StartAsync(cancellationToken)));

    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(_services.GetServices<IHostedService>().Select(service => service.StopAsync(cancellationToken)));

    public void Dispose() => _services.Dispose();

    public ValueTask DisposeAsync() => _services.DisposeAsync();
}
