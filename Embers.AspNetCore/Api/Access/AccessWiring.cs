using Embers.Actors;
using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>What keys and tokens add to the server.</summary>
internal static class AccessWiring
{
    public static void AddAccess(this IServiceCollection services, string? secondKey)
    {
        var second = string.IsNullOrEmpty(secondKey) ? null : new ServerKey(secondKey);
        services
            .AddSingleton(provider => new ServerKeys(provider.GetRequiredService<ServerKey>(), second))
            .AddSingleton(provider => provider.GetRequiredService<ServerKeys>().Tokens)
            .AddSingleton(provider => new NamedKeys(provider.GetRequiredService<EmbersEngine>().Log.Database))
            .AddSingleton(provider => new TokenGenerations(provider.GetRequiredService<EmbersEngine>().Log.Database))
            .AddSingleton<KeyRing>()
            .AddSingleton<TokenCheck>();
    }

    public static void UseKeyCheck(this IApplicationBuilder app) => app.UseMiddleware<KeyCheck>();
}
