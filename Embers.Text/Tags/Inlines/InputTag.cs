using System.Globalization;
using System.Text;

namespace Embers.Text;

/// <summary>A field that the player types an answer into. It makes its message wait.</summary>
/// <param name="MaxLength">
/// The most characters, as a player counts them: a letter with its accents is one, and so is an emoji.
/// </param>
public sealed record InlineInput(int MaxLength = InlineInput.DefaultLength) : Inline
{
    internal const int DefaultLength = 32;
    internal const int LongestLength = 200;

    /// <summary>
    /// One character may have any number of accents, so the size has a limit too. It fits in a viewer's packet.
    /// </summary>
    internal const int MostBytes = 1000;

    internal override string PlainText => "";

    internal override bool TakesRoom => true;

    /// <summary>One sentence on why a text is no answer to this field, or null if it is one.</summary>
    public string? ProblemWith(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (Encoding.UTF8.GetByteCount(text) > MostBytes)
        {
            return $"The text takes more than {MostBytes} bytes as UTF-8.";
        }

        if (text.EnumerateRunes().Any(IsUntypable))
        {
            return "The text has a line break, a control character or a broken character.";
        }

        var length = new StringInfo(text).LengthInTextElements;
        return length > MaxLength ? $"The text has {length} characters, and the message takes at most {MaxLength}." : null;
    }

    /// <summary>
    /// What the field keeps of a text that is typed or pasted: the start that fits, without control characters.
    /// </summary>
    internal string Accept(string text)
    {
        var start = text[..Math.Min(text.Length, MostBytes)];
        var typable = string.Concat(start.EnumerateRunes().Where(rune => !IsUntypable(rune)));
        var length = 0;
        for (var count = 0; count < MaxLength && length < typable.Length; count++)
        {
            var next = length + StringInfo.GetNextTextElementLength(typable, length);
            if (Encoding.UTF8.GetByteCount(typable.AsSpan(0, next)) > MostBytes)
            {
                break;
            }

            length = next;
        }

        return typable[..length];
    }

    // Half of a surrogate pair is enumerated as the replacement character.
    private static bool IsUntypable(Rune rune) =>
        Rune.IsControl(rune) || rune == Rune.ReplacementChar || rune.Value is '\u2028' or '\u2029';
}

internal sealed class InputTag() : InlineTag<InlineInput>(
    "input",
    "A field for a [typed answer](dialogue.md#typed-answers). The message waits for one. Only a message's first field counts.",
    "<input max=12/>",
    EffectParameter.Number("max", InlineInput.DefaultLength, 1, InlineInput.LongestLength, "The most characters."))
{
    public override bool NeedsValue => true;

    public override Inline Parse(TagUse use) => new InlineInput((int)use.Given.Number("max"));

    public override Inline Read(NbtValue own, NbtValue span) => new InlineInput(own["max"]?.Int ?? InlineInput.DefaultLength);

    protected override InlineInput Clamp(InlineInput inline, MessageClamp clamp) =>
        new(clamp.Whole("An input's max", inline.MaxLength, 1, InlineInput.LongestLength));

    protected override void Write(NbtWriter nbt, InlineInput inline)
    {
        nbt.BeginCompound("input");
        nbt.Int("max", inline.MaxLength);
        nbt.End();
    }
}
