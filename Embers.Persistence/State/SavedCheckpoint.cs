namespace Embers.Persistence;

/// <summary>A channel's newest checkpoint, and the question that was queued with it.</summary>
internal sealed record SavedCheckpoint(string Text, MessageRef Question);
