using Embers.Text;

namespace Embers.Actors;

/// <summary>A refusal, thrown by <see cref="Reply.EnsureAccepted"/> and by reads.</summary>
public sealed class RefusedException(Refused refusal) : EmbersException(refusal.Detail)
{
    /// <summary>The refusal.</summary>
    public Refused Refusal { get; } = refusal;
}
