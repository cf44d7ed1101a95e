using System.Text.Json.Serialization;

namespace Embers.Persistence;

/// <summary>Whether a player could read a message that was on their screen. Later releases may add to these.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<MessageSight>))]
public enum MessageSight
{
    /// <summary>It was drawn.</summary>
    Shown,

    /// <summary>Its stack had no room for it.</summary>
    HiddenByStack,

    /// <summary>It gave way to a question or a dialogue, and there was no other room for it.</summary>
    HiddenByQuestion,

    /// <summary>The player's settings left it out.</summary>
    HiddenBySettings,

    /// <summary>It was too tall for its box, and its last lines did not come into view unless the player scrolled.</summary>
    NotScrolledTo,

    /// <summary>No viewer was attached and ready.</summary>
    NoViewer,
}
