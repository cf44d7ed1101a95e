using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Render;

/// <summary>Room in the text for something that the painter fills in: a field, or a choice's count of votes.</summary>
internal sealed record Gap(float Width, bool IsField) : Inline
{
    internal override string PlainText => ObjectReplacement;
}

/// <summary>Gives a message the settings and the text style of its role, and makes room for its field and its votes.</summary>
internal static class Dressing
{
    private const float TallyWidth = 20;
    private const float FieldCharacterWidth = 6;
    private const float FieldMargin = 24;

    public static Message Apply(Message message, Role role)
    {
        var own = message.Settings;
        if (ReferenceEquals(role, Role.None) && !own.IsVote && message.Input is null)
        {
            return message;
        }

        var settings = own.Over(role.Settings);
        if (own.Background is { Padding: null, Texture: null } panel)
        {
            settings = settings with { Background = panel with { Padding = role.Settings.Background?.Padding } };
        }

        return new(message.Content with { Settings = settings, Spans = Spans(message, role) });
    }

    private static ImmutableArray<MessageSpan> Spans(Message message, Role role)
    {
        var spans = ImmutableArray.CreateBuilder<MessageSpan>();
        var hasField = false;
        for (var i = 0; i < message.Spans.Length; i++)
        {
            var span = message.Spans[i];
            var style = Styled(span.Style, role);
            if (span.Inline is not InlineInput input)
            {
                spans.Add(span.Inline is null ? new(span.Text, style) : new(span.Inline, style));
            }
            else if (!hasField)
            {
                hasField = true;
                spans.Add(Room(new((input.MaxLength * FieldCharacterWidth) + FieldMargin, IsField: true), style));
            }

            var endsChoice = style.Choice is not null && style.Choice != message.Spans.ElementAtOrDefault(i + 1)?.Style.Choice;
            if (endsChoice && message.Settings.IsVote)
            {
                spans.Add(Room(new(TallyWidth, IsField: false), style));
            }
        }

        return spans.DrainToImmutable();
    }

    private static MessageSpan Room(Gap gap, SpanStyle style) => new(gap, style with { Flags = StyleFlags.None });

    private static SpanStyle Styled(SpanStyle own, Role role) => own with
    {
        Flags = own.Flags | role.Text.Flags,
        Font = own.Font ?? role.Font ?? role.Text.Font,
        Effects = [.. role.Text.Effects.Where(effect => !Replaces(own, effect)), .. own.Effects],
    };

    private static bool Replaces(SpanStyle own, string effect) =>
        own.Effects.Any(each => EffectString.NameOf(each).SequenceEqual(EffectString.NameOf(effect)))
        || (own.Color is not null && EffectString.NameOf(effect) is "color");
}
