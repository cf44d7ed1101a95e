using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>What a player should read. It is immutable, and equal to any message with the same NBT.</summary>
public sealed class Message : IEquatable<Message>
{
    // Each form is made from the other on first use. Threads that race make equal values, so no lock is needed.
    private readonly ReadOnlyMemory<byte> _stored;
    private MessageContent? _content;
    private byte[]? _encoded;
    private string? _plainText;
    private ImmutableArray<Choice> _choices;

    internal Message(MessageContent content) => _content = content;

    private Message(ReadOnlyMemory<byte> stored) => _stored = stored;

    /// <summary>Its text and icons in reading order, each stretch with its style.</summary>
    public ImmutableArray<MessageSpan> Spans => Content.Spans;

    /// <summary>Its anchor, scale, background and all else that applies to the whole of it.</summary>
    public MessageSettings Settings => Content.Settings;

    /// <summary>The text without its styles.</summary>
    public string PlainText => _plainText ??= Spans is [var only] ? only.Text : string.Concat(Spans.Select(span => span.Text));

    /// <summary>How long it shows, or null if that was not given.</summary>
    public Duration? Duration => _content is { } content ? content.Duration : MessageDecoder.DurationIn(_stored);

    /// <summary>The markup that it was parsed from, or null if it was built from spans.</summary>
    public string? Markup => Content.Markup;

    /// <summary>The arguments that were passed with the markup.</summary>
    public ImmutableArray<(string Name, string Value)> Arguments => Content.Arguments;

    /// <summary>What could not be used as it was written.</summary>
    public ImmutableArray<MessageWarning> Warnings => Content.Warnings;

    /// <summary>Whether it waits for the player: it has a prompt, a choice or a field. Asking decodes nothing.</summary>
    public bool Waits => _stored.IsEmpty ? Content.Waits : _stored.Span.StartsWith(MessageEncoder.WaitingStart);

    /// <summary>The answers that it offers, in reading order.</summary>
    public ImmutableArray<Choice> Choices
    {
        get
        {
            if (_choices.IsDefault)
            {
                _choices = Waits ? Choice.In(Spans) : [];
            }

            return _choices;
        }
    }

    /// <summary>The field that the player types into, if it has one.</summary>
    public InlineInput? Input => Waits ? Spans.Select(static span => span.Inline).OfType<InlineInput>().FirstOrDefault() : null;

    /// <summary>The choice that is picked if it runs out: the first default that is not disabled.</summary>
    internal Choice? DefaultChoice => Choices.FirstOrDefault(static choice => choice is { IsDefault: true, IsDisabled: false });

    /// <summary>If false, it has no bar. Asking does not decode a stored message.</summary>
    internal bool MayHaveBars => ToNbt().Span.IndexOf(MessageEncoder.BarKey) >= 0;

    /// <summary>Whether it was parsed from markup with no presets or restrictions of the sender's own.</summary>
    internal bool HasDefaultOptions { get; private init; }

    internal MessageContent Content => _content ??= MessageDecoder.Decode(_stored, MarkupOptions.Default);

    /// <summary>Whether two messages have the same NBT.</summary>
    public static bool operator ==(Message? left, Message? right) => Equals(left, right);

    /// <summary>Whether two messages differ in their NBT.</summary>
    public static bool operator !=(Message? left, Message? right) => !Equals(left, right);

    /// <summary>Parses markup. It never fails: what it cannot use is in <see cref="Warnings"/>.</summary>
    /// <param name="markup">Text with tags, such as <c>&lt;wave&gt;Welcome, {name}!</c>.</param>
    /// <param name="duration">How long it shows. It wins over a <c>&lt;dur:N&gt;</c> tag.</param>
    /// <param name="args">What replaces each <c>{name}</c>. A value is never parsed, whatever it holds.</param>
    public static Message FromMarkup(string markup, Duration? duration = null, params (string Name, string Value)[] args) =>
        FromMarkup(markup, duration, MarkupOptions.Default, args);

    /// <summary>Parses markup with your own presets or effects, or with only some tags allowed.</summary>
    public static Message FromMarkup(
        string markup, Duration? duration, MarkupOptions options, params (string Name, string Value)[] args)
    {
        ArgumentNullException.ThrowIfNull(markup);
        ArgumentNullException.ThrowIfNull(options);
        return new(MarkupTemplate.Parse(markup, duration, options, args)) { HasDefaultOptions = options == MarkupOptions.Default };
    }

    /// <summary>
    /// Reads a message from anyone's NBT, clamping what is past a limit. The options apply if it holds only markup.
    /// </summary>
    /// <exception cref="EmbersException">The bytes are not a message.</exception>
    public static Message FromNbt(ReadOnlyMemory<byte> nbt, MarkupOptions? options = null) =>
        new(MessageDecoder.Decode(nbt, options ?? MarkupOptions.Default));

    /// <summary>The same message with another duration.</summary>
    public Message WithDuration(Duration? duration) =>
        duration == Duration ? this : new(Content with { Duration = duration }) { HasDefaultOptions = HasDefaultOptions };

    /// <summary>The same message with other values for some arguments, or this very one if no value differs.</summary>
    /// <exception cref="EmbersException">The message has no argument of one of the names.</exception>
    public Message WithArguments(params (string Name, string Value)[] changed)
    {
        ArgumentNullException.ThrowIfNull(changed);
        var next = ChangeArguments(changed, out _, out var problem);
        return problem is null ? next : throw new EmbersException(problem);
    }

    /// <summary>The message as one big-endian NBT compound: the bytes that are stored and sent.</summary>
    public ReadOnlyMemory<byte> ToNbt() => _stored.IsEmpty ? _encoded ??= MessageEncoder.Encode(Content) : _stored;

    /// <inheritdoc/>
    public bool Equals(Message? other) =>
        ReferenceEquals(this, other) || (other is not null && ToNbt().Span.SequenceEqual(other.ToNbt().Span));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Message);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(ToNbt().Span);
        return hash.ToHashCode();
    }

    /// <summary>The plain text.</summary>
    public override string ToString() => PlainText;

    /// <summary>As <see cref="WithArguments"/>, with a refusal as a value. It depends on nothing but the message's NBT.</summary>
    /// <param name="given">The new values.</param>
    /// <param name="changed">Those that differ from the old ones. If there are none, the result is this very message.</param>
    /// <param name="problem">One sentence on why nothing could be changed, or null.</param>
    internal Message ChangeArguments(
        IEnumerable<(string Name, string Value)> given,
        out ImmutableArray<(string Name, string Value)> changed,
        out string? problem)
    {
        var change = ArgumentChange.Of(Content, given);
        changed = change.Changed;
        problem = change.Problem;
        return changed.IsEmpty ? this : new(change.Content) { HasDefaultOptions = HasDefaultOptions };
    }

    /// <summary>Whether it may be answered with a choice; for null, whether it has a prompt or a field, and no choice.</summary>
    internal bool Offers(string? choice) => choice is null
        ? Waits && Choices.All(static each => each.IsDisabled)
            && Spans.Any(static span => span.Inline is InlinePrompt or InlineInput)
        : Choices.Any(each => each.Id == choice && !each.IsDisabled);

    /// <summary>One sentence on why a text cannot go with an answer, or null. With a choice, the field may stay empty.</summary>
    internal string? ProblemWithText(string? choice, string? text) => Input switch
    {
        null => string.IsNullOrEmpty(text) ? null : "The message has no <input/>, so it takes no text.",
        _ when choice is null && string.IsNullOrWhiteSpace(text) => "The message has an <input/>, so its answer needs a text.",
        var field => field.ProblemWith(text ?? ""),
    };

    /// <summary>The same message as its bytes alone. Its plain text stays too, if that has been asked for.</summary>
    internal Message AsStored() => new(ToNbt()) { _plainText = _plainText };

    /// <summary>Keeps bytes that <see cref="ToNbt"/> made, and decodes them only if they are looked into.</summary>
    internal static Message FromStored(ReadOnlyMemory<byte> nbt) =>
        nbt.IsEmpty ? throw new EmbersException("A stored message is empty.") : new(nbt);
}
