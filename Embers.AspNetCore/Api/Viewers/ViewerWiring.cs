namespace Embers.AspNetCore;

/// <summary>What viewers add to the server.</summary>
internal static class ViewerWiring
{
    public static void AddViewers(this IServiceCollection services) => services
        .AddSingleton<ViewerServices>()
        .AddSingleton<ViewerSeats>()
        .AddHostedService(provider => provider.GetRequiredService<ViewerSeats>());

    public static void MapViewers(this WebApplication app)
    {
        app.Use(SignsOfLife.ListenAsync);
        app.UseWebSockets();
        ActivatorUtilities.CreateInstance<TokenRoutes>(app.Services).Map(app);
        ActivatorUtilities.CreateInstance<ViewerRoutes>(app.Services).Map(app);
    }
}
