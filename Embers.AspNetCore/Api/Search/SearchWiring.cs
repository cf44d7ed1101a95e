using Embers.Actors;
using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>What reading across players adds to the server: the index, its upkeep, and the routes that use it.</summary>
internal static class SearchWiring
{
    public static void AddSearch(this IServiceCollection services) => services
        .AddSingleton(provider => new SearchIndex(provider.GetRequiredService<EmbersEngine>().Log.Database))
        .AddHostedService<Indexing>();

    public static void MapSearch(this IEndpointRouteBuilder app)
    {
        ActivatorUtilities.CreateInstance<SearchRoutes>(app.ServiceProvider).Map(app);
        ActivatorUtilities.CreateInstance<ListRoutes>(app.ServiceProvider).Map(app);
        ActivatorUtilities.CreateInstance<GroupEnding>(app.ServiceProvider).Map(app);
    }

    /// <summary>Waits for the index, for an answer that would be wrong without all of it.</summary>
    /// <exception cref="RefusedException">The index is too far behind.</exception>
    public static async Task RequireCurrentAsync(this SearchIndex index, CancellationToken cancellationToken)
    {
        if (!await index.CatchUpAsync(TimeSpan.FromSeconds(15), cancellationToken))
        {
            throw new RefusedException(
                new Refused(RefusalReason.Unavailable, "The index is catching up with the log. Try again."));
        }
    }

    private sealed class Indexing(SearchIndex index, ILogger<SearchIndex> logger) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken) => index.RunAsync(
            failure => logger.LogWarning("The search index cannot be kept up just now: {Cause}", failure.Message), stoppingToken);
    }
}
