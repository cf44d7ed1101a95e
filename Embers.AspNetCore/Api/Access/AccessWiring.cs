using Embers.Actors;
using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>What keys and tokens add to the server.</summary>
internal static class AccessWiring
{
    public static void AddAccess(this IServiceCollection services, Func<string, string?> variable)
    {
        var second = variable(ServerKeys.SecondVariable) is { Length: > 0 } value ? new ServerKey(value) : null;
        services
            .AddSingleton(provider => new ServerKeys(provider.GetRequiredService<ServerKey>(), second))
            .AddSingleton(provider => provider.GetRequiredService<ServerKeys>().Tokens)
            .AddSingleton(provider => new NamedKeys(provider.GetRequiredService<EmbersEngine>().Log.Database))
            .AddSingleton(provider => new TokenGenerations(provider.GetRequiredService<EmbersEngine>().Log.Database))
            .AddSingleton<KeyRing>()
            .AddSingleton<TokenCheck>();
    }

    public static void UseKeyCheck(this WebApplication app) => app.UseMiddleware<KeyCheck>();
}
