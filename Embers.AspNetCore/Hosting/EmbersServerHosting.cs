using Embers.Actors;
using Embers.Text;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Embers.AspNetCore;

/// <summary>Serves an engine that <c>AddEmbers</c> has added to a web app.</summary>
public static class EmbersServerHosting
{
    /// <summary>Adds what <see cref="MapEmbers"/> serves, and <see cref="IViewerTokens"/>.</summary>
    public static IServiceCollection AddEmbersServer(
        this IServiceCollection services, Action<EmbersServerOptions>? configure = null)
    {
        services.Configure(configure ?? (_ => { }));
        services.TryAddSingleton(provider => KeyOf(provider.GetRequiredService<IOptions<EmbersServerOptions>>().Value, provider));
        services.TryAddSingleton<ServerApp>();
        services.TryAddSingleton<IViewerTokens>(
            provider => provider.GetRequiredService<ServerApp>().Services.GetRequiredService<TokenMaker>());
        return services.AddHostedService(provider => provider.GetRequiredService<ServerApp>());
    }

    /// <summary>
    /// Serves the HTTP API, the viewers' socket and the console under a prefix, and starts the engine. The routes check
    /// their own keys, and the app's settings for JSON and OpenAPI do not reach them.
    /// </summary>
    /// <param name="routes">The app, or a group of its routes.</param>
    /// <param name="prefix">A path such as <c>/embers</c>. With it, the app's URL is the server's URL for every client.</param>
    /// <returns>The routes, for conventions such as <c>RequireHost</c>.</returns>
    /// <exception cref="EmbersException">A setting is wrong, or the event log cannot be opened.</exception>
    public static IEndpointConventionBuilder MapEmbers(this IEndpointRouteBuilder routes, string prefix = "/")
    {
        var server = routes.ServiceProvider.GetService<ServerApp>()
            ?? throw new InvalidOperationException("MapEmbers needs services.AddEmbers().AddEmbersServer() first.");
        var group = routes.MapGroup(prefix);
        PrefixedRoutes.Map(group, server);
        return group;
    }

    private static ServerKey KeyOf(EmbersServerOptions options, IServiceProvider provider)
    {
        if (!string.IsNullOrEmpty(options.Key))
        {
            return new ServerKey(options.Key);
        }

        var engine = provider.GetRequiredService<EmbersOptions>();
        return engine.Cluster is null
            ? ServerKey.FindOrMake(engine.DataDirectory)
            : throw new EmbersException("Every node of a cluster needs the same key. Set EMBERS_KEY.");
    }
}
