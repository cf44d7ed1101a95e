using Embers.Persistence;

namespace Embers.Actors;

/// <summary>A message on a player's screen, and the log that holds it.</summary>
internal sealed record ScreenEntry(EntityId Owner, ShownMessage Shown);

/// <summary>What a player's press comes to. A player can act only on what is on their own screen.</summary>
internal static class InputRules
{
    /// <summary>The message that an answer or a completed reveal means. One that waits goes before one that does not.</summary>
    /// <param name="player">The player's state.</param>
    /// <param name="parts">The states in force of their channels, their groups and their groups' channels.</param>
    /// <param name="input">The command.</param>
    public static ScreenEntry? Find(EntityState player, IEnumerable<EntityState> parts, Command input)
    {
        var (id, group, channel, opening) = PlaceOf(input);
        return parts.Prepend(player)
            .Where(state => (group is null || state.Id.Group == group) && (channel is null || state.Id.Channel == channel))
            .Select(state => state.Find(id) is { } shown ? new ScreenEntry(state.Id, shown) : null)
            .OfType<ScreenEntry>()
            .Where(entry => IsOpening(entry.Shown, opening) && !Composition.IsHidden(player, entry.Owner, entry.Shown))
            .MaxBy(entry => entry.Shown.Waits);
    }

    /// <summary>What an input says of the message that it means.</summary>
    public static (string Id, string? Group, string? Channel, long? Opening) PlaceOf(Command input) => input switch
    {
        AnswerMessage answer => (answer.Id, answer.Group, answer.Channel, answer.Opening),
        CompleteReveal reveal => (reveal.Id, reveal.Group, reveal.Channel, reveal.Opening),
        _ => throw new ArgumentException($"{input.GetType().Name} is not a player's input.", nameof(input)),
    };

    public static bool IsOpening(ShownMessage shown, long? opening) => opening is null || opening == shown.OnScreen.Opening;

    /// <summary>Why a message cannot be answered with this choice and text, or null.</summary>
    public static Refused? CheckAnswer(ShownMessage shown, AnswerMessage answer)
    {
        var choice = answer.Choice;
        var message = shown.OnScreen.Message;
        if (message.Offers(choice))
        {
            return message.ProblemWithText(choice, answer.Text) is { } wrongText ? new(RefusalReason.Invalid, wrongText) : null;
        }

        if (!shown.Waits)
        {
            return DoesNotWait(shown);
        }

        var offered = string.Join(", ", message.Choices.Where(each => !each.IsDisabled).Select(each => $"'{each.Id}'"));
        var problem = choice is null ? $"'{shown.Id}' needs a choice." : $"'{shown.Id}' does not offer the choice '{choice}'.";
        return new Refused(RefusalReason.Invalid, $"{problem} It offers {(offered.Length == 0 ? "none" : offered)}.");
    }

    public static Decision CompleteReveal(EntityState player, ScreenEntry entry)
    {
        var (owner, shown) = entry;
        if (!shown.Waits)
        {
            return new Decision([], DoesNotWait(shown));
        }

        return Composition.CompletedAt(player, owner, shown) is null
            ? new RevealCompleted(owner, shown.Id, shown.OnScreen.Opening)
            : Decision.Nothing;
    }

    public static Decision NotOnScreen(string player, string id) =>
        Decision.Refuse(RefusalReason.NotFound, $"No message '{id}' is on the screen of {player}, or it has been opened again.");

    private static Refused DoesNotWait(ShownMessage shown) =>
        new(RefusalReason.Invalid, $"'{shown.Id}' does not wait for the player. Give it a <prompt/> or a <choice>.");
}
