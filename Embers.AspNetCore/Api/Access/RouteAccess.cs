using Embers.Persistence;
using Microsoft.AspNetCore.Authorization;

namespace Embers.AspNetCore;

/// <summary>Who may use a route. An admin key may use every route that takes a key.</summary>
[Flags]
internal enum Callers
{
    /// <summary>An admin key, and no one else.</summary>
    Admin = 0,

    /// <summary>A key with the scope <c>read</c>.</summary>
    Read = 1,

    /// <summary>A key with the scope <c>send</c>.</summary>
    Send = 2,

    /// <summary>The live token of any player's viewer.</summary>
    Viewer = 4,

    /// <summary>Anyone, with no key.</summary>
    Anyone = 8,
}

/// <summary>A route's declaration of who may use it. A route that has none takes only an admin key.</summary>
internal sealed record RouteAccess(Callers Callers)
{
    /// <summary>A route's own declaration wins over its group's.</summary>
    public static Callers Of(IEnumerable<object> metadata)
    {
        var declaration = metadata.LastOrDefault(item => item is RouteAccess or IAllowAnonymous);
        return declaration switch
        {
            RouteAccess access => access.Callers,
            IAllowAnonymous => Callers.Anyone,
            _ => Callers.Admin,
        };
    }
}

/// <summary>How a route says who may use it, and how a handler learns who did.</summary>
internal static class RouteAccessExtensions
{
    /// <summary>Declares who may use a route, or each route of a group.</summary>
    public static T Allows<T>(this T route, Callers callers)
        where T : IEndpointConventionBuilder =>
        callers == Callers.Anyone ? route.AllowAnonymous() : route.WithMetadata(new RouteAccess(callers));

    /// <summary>The name of the request's API key, for the event log. The server's own key has none.</summary>
    public static string? KeyName(this HttpContext http) => http.Features.Get<NamedKey>()?.Name;

    /// <summary>The scope of the request's API key, on a route that takes only keys.</summary>
    public static KeyScope Scope(this HttpContext http) => http.Features.Get<NamedKey>()?.Scope ?? KeyScope.Admin;
}
