namespace Embers.Host;

/// <summary>Adds the browser viewer to a server: its code, which is public, and the fonts and packs that it draws with.</summary>
internal static class BrowserWiring
{
    public static void AddBrowserViewer(this IServiceCollection services, RunContext run) => services
        .AddSingleton(AllowedOrigins.From(run.Settings))
        .AddSingleton(ViewerFolder.Find(run.Terminal))
        .AddSingleton(_ => new ServedAssets(run.Assets));

    public static void UseAllowedOrigins(this WebApplication app) =>
        app.Use(app.Services.GetRequiredService<AllowedOrigins>().CheckAsync);

    public static void MapBrowserViewer(this WebApplication app)
    {
        ActivatorUtilities.CreateInstance<ViewerCodeRoutes>(app.Services).Map(app);
        ActivatorUtilities.CreateInstance<AssetRoutes>(app.Services).Map(app);
    }
}
