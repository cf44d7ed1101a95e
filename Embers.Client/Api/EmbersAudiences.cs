using Embers.Text;

namespace Embers.Actors;

/// <summary>Where the C# API starts. Handles are cheap, and hold no state.</summary>
public static class EmbersAudiences
{
    /// <param name="embers">The engine.</param>
    extension(IEmbers embers)
    {
        /// <summary>The group <c>all</c>, which every player is in.</summary>
        public AudienceHandle Everyone => new(embers, Audience.Everyone);

        /// <summary>One player.</summary>
        public PlayerHandle Player(string id) => new(embers, id);

        /// <summary>A party, a world or a raid. Sending to it is one write, whatever its size.</summary>
        public AudienceHandle Group(string name) => new(embers, Audience.Group(name));

        /// <summary>Where the newest message with an id stands, after waiting a while for it to end.</summary>
        /// <exception cref="RefusedException">No such message is in the event log, or the log cannot be read.</exception>
        public Task<Outcome> GetOutcomeAsync(
            Audience to, string id, TimeSpan wait = default, CancellationToken cancellationToken = default) =>
            embers.GetOutcomeAsync(new GetOutcome(to, id), wait, cancellationToken);
    }
}
