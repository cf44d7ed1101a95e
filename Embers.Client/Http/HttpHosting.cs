using Microsoft.Extensions.DependencyInjection;

namespace Embers.Actors;

/// <summary>Adds the client of a server to a host.</summary>
public static class HttpHosting
{
    /// <summary>Registers <see cref="HttpEmbers"/>, also as <see cref="IEmbers"/> and <see cref="IViewerTokens"/>.</summary>
    public static IServiceCollection AddEmbersClient(this IServiceCollection services, Uri server, string key) => services
        .AddSingleton(_ => new HttpEmbers(server, key))
        .AddSingleton<IViewerTokens>(provider => provider.GetRequiredService<HttpEmbers>())
        .AddSingleton<IEmbers>(provider => provider.GetRequiredService<HttpEmbers>());
}
