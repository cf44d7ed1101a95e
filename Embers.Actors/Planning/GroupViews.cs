using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What a player's groups are showing, from the groups' own actors.</summary>
internal static class GroupViews
{
    /// <summary>The states of all the player's groups and their channels, or of the one group that is named.</summary>
    /// <exception cref="RefusedException">A group cannot be reached.</exception>
    public static async Task<List<EntityState>> ReadAsync(Node node, EntityState player, string? only = null)
    {
        var groups = Composition.GroupsOf(player).Where(group => only is null || group.Id == only);
        var views = await Task.WhenAll(groups.Select(group => node.ReadAsync<View>(new GetView(group))));
        return [.. views.SelectMany(view => view.States)];
    }
}
