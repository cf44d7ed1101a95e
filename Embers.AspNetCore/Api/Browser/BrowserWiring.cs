using Akka.Configuration;

namespace Embers.AspNetCore;

/// <summary>Adds the browser viewer to a server: its code, which is public, and the fonts and packs that it draws with.</summary>
internal static class BrowserWiring
{
    public static void AddBrowserViewer(
        this IServiceCollection services, Config settings, ViewerFolder viewer) => services
        .AddSingleton(AllowedOrigins.From(settings))
        .AddSingleton(viewer)
        .AddSingleton<ServedAssets>();

    public static void UseAllowedOrigins(this IApplicationBuilder app) =>
        app.Use(app.ApplicationServices.GetRequiredService<AllowedOrigins>().CheckAsync);

    public static void MapBrowserViewer(this IEndpointRouteBuilder app)
    {
        ActivatorUtilities.CreateInstance<ViewerCodeRoutes>(app.ServiceProvider).Map(app);
        ActivatorUtilities.CreateInstance<AssetRoutes>(app.ServiceProvider).Map(app);
    }
}
