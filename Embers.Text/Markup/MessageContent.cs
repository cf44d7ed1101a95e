using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>A message in its decoded form.</summary>
internal sealed record MessageContent(ImmutableArray<MessageSpan> Spans, MessageSettings Settings)
{
    public MessageSettings Settings { get; init => field = value.Canonical(); } = Settings.Canonical();

    public Duration? Duration { get; init; }

    public string? Markup { get; init; }

    public ImmutableArray<(string Name, string Value)> Arguments { get; init; } = [];

    /// <summary>What <see cref="ParsingContext"/> wrote, if the markup has arguments and needs it.</summary>
    public byte[]? Context { get; init; }

    public ImmutableArray<MessageWarning> Warnings { get; init; } = [];

    /// <summary>The most different tags that were open at once in the markup.</summary>
    public int Depth { get; init; }

    /// <summary>Whether the markup grew past <see cref="MessageLimits.MaxExpandedSize"/>, so that it is incomplete.</summary>
    public bool Overflowed { get; init; }

    public bool Waits => Spans.Any(static span => span.Inline is InlinePrompt or InlineInput || span.Style.Choice is not null);
}
