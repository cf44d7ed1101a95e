using Akka.Configuration;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Adds the browser viewer to a server: its code, which is public, and the fonts and packs that it draws with.</summary>
internal static class BrowserWiring
{
    public static void AddBrowserViewer(
        this IServiceCollection services, Config settings, AssetPacks? assets, Func<string, string?> variable) => services
        .AddSingleton(AllowedOrigins.From(settings))
        .AddSingleton(ViewerFolder.Find(variable))
        .AddSingleton(_ => new ServedAssets(assets));

    public static void UseAllowedOrigins(this WebApplication app) =>
        app.Use(app.Services.GetRequiredService<AllowedOrigins>().CheckAsync);

    public static void MapBrowserViewer(this WebApplication app)
    {
        ActivatorUtilities.CreateInstance<ViewerCodeRoutes>(app.Services).Map(app);
        ActivatorUtilities.CreateInstance<AssetRoutes>(app.Services).Map(app);
    }
}
