using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The start of the routes of one kind of audience.</summary>
/// <param name="Name">Player or Group, as it stands in the id of an operation.</param>
/// <param name="Path">The path after <c>/v1/</c>.</param>
/// <param name="Of">The audience with an id.</param>
internal sealed record AudienceRoutes(string Name, string Path, Func<string, Audience> Of)
{
    public static AudienceRoutes[] All { get; } =
        [new("Player", "players/{id}", Audience.Player), new("Group", "groups/{id}", Audience.Group)];

    public RouteGroupBuilder MapIn(IEndpointRouteBuilder app) => app.MapGroup($"/v1/{Path}").WithTags($"{Name}s");
}
