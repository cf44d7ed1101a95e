using System.Collections.Immutable;

namespace Embers.Actors;

/// <summary>The answer to a <see cref="Command"/>: <see cref="Accepted"/> or <see cref="Refused"/>.</summary>
public abstract record Reply
{
    private protected Reply()
    {
    }

    /// <summary>The command's <see cref="Command.Key"/>, by which an actor that uses Tell can match the two.</summary>
    public string? Key { get; init; }

    /// <summary>This reply as <see cref="Accepted"/>. A refusal is thrown as a <see cref="RefusedException"/>.</summary>
    public Accepted EnsureAccepted() => this as Accepted ?? throw new RefusedException((Refused)this);
}

/// <summary>The command has taken effect and is on disk.</summary>
public sealed record Accepted : Reply
{
    /// <summary>The id of the message that was opened, updated or closed; otherwise null.</summary>
    public string? Id { get; init; }

    /// <summary>The ids of the messages that were queued, step by step; otherwise empty.</summary>
    public ImmutableArray<ImmutableArray<string>> Ids { get; init; } = [];

    /// <summary>For a message that was opened: what tells it from every other with its id. Otherwise null.</summary>
    public string? Sending { get; init; }

    /// <summary>The same for each of <see cref="Ids"/>.</summary>
    public ImmutableArray<ImmutableArray<string?>> Sendings { get; init; } = [];

    /// <summary>What the engine had to assume. Warnings about markup are on the message itself.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

/// <summary>The command was not carried out, or with <see cref="RefusalReason.Unavailable"/> is not known to have been.</summary>
/// <param name="Reason">The kind of cause.</param>
/// <param name="Detail">One sentence that names the cause.</param>
public sealed record Refused(RefusalReason Reason, string Detail) : Reply
{
    /// <summary>With <see cref="RefusalReason.QuestionChanged"/>: how the question that was asked before stands.</summary>
    public Outcome? Outcome { get; init; }

    /// <summary>Whether sending the same command again, with the same key, may succeed.</summary>
    public bool IsTransient => Reason is RefusalReason.Overloaded or RefusalReason.Unavailable;

    /// <summary>Whether the command is known to have changed nothing, and a new actor is about to take its audience over.</summary>
    internal bool MayRetryAtOnce { get; init; }
}
