namespace Embers.AspNetCore;

/// <summary>What a request passes through, and the routes that it may end at.</summary>
internal static class ServerPipeline
{
    public static RequestDelegate Build(IServiceProvider services)
    {
        var app = new ApplicationBuilder(services);
        app.UseProblemReplies();
        app.UseRouting();
        app.UseAllowedOrigins();
        app.UseKeyCheck();
        app.UsePathCheck();
        app.UseInputCheck();
        app.UseViewerSockets();
        app.UseEndpoints(Map);
        return app.Build();
    }

    private static void Map(IEndpointRouteBuilder app)
    {
        T Routes<T>() => ActivatorUtilities.CreateInstance<T>(app.ServiceProvider);

        app.MapViewers();
        Routes<CommandRoutes>().Map(app);
        Routes<PacketRoutes>().Map(app);
        Routes<BatchRoute>().Map(app);
        Routes<ConversationRoutes>().Map(app);
        Routes<LabelRoutes>().Map(app);
        Routes<FeedRoutes>().Map(app);
        Routes<ReadRoutes>().Map(app);
        Routes<KeyRoutes>().Map(app);
        app.MapSearch();
        Routes<ClusterRoute>().Map(app);
        app.MapHealth();
        app.MapOpenApi().AllowAnonymous();
        app.MapBrowserViewer();
        app.MapWebConsole();
    }
}
