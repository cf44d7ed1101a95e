using System.Text;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Asks for a channel's checkpoint. The answer is a <see cref="Checkpoint"/> or a refusal.</summary>
public sealed record GetCheckpoint(Audience To, string Channel) : IRequest;

/// <summary>A channel's newest checkpoint, and its question: the last message that was queued with it.</summary>
/// <param name="Text">What the game stored.</param>
/// <param name="Id">The question's id.</param>
/// <param name="Outcome">How the question stands.</param>
public sealed record Checkpoint(string Text, string Id, Outcome Outcome)
{
    /// <summary>For <see cref="StepOptions.AfterCheckpoint"/>: the channel must have no checkpoint.</summary>
    public const string None = "none";

    /// <summary>The most bytes of a checkpoint, as UTF-8.</summary>
    public const int MaxBytes = 64 << 10;

    /// <summary>Whether a text comes back from UTF-8 as it was.</summary>
    internal static bool IsUnicode(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;
}
