namespace Embers.AspNetCore;

/// <summary>What viewers add to the server.</summary>
internal static class ViewerWiring
{
    public static void AddViewers(this IServiceCollection services) => services
        .AddSingleton<ViewerServices>()
        .AddSingleton<ViewerSeats>()
        .AddSingleton<Admission>()
        .AddSingleton<TokenMaker>()
        .AddHostedService(provider => provider.GetRequiredService<ViewerSeats>());

    public static void UseViewerSockets(this IApplicationBuilder app) => app.Use(SignsOfLife.ListenAsync).UseWebSockets();

    public static void MapViewers(this IEndpointRouteBuilder app)
    {
        ActivatorUtilities.CreateInstance<TokenRoutes>(app.ServiceProvider).Map(app);
        ActivatorUtilities.CreateInstance<ViewerRoutes>(app.ServiceProvider).Map(app);
    }
}
