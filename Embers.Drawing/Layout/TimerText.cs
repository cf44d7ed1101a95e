using System.Globalization;
using Embers.Text;

namespace Embers.Render;

/// <summary>What a message's timers count.</summary>
/// <param name="Elapsed">The time since it opened.</param>
/// <param name="Left">The time until it ends, or null if it never does.</param>
internal readonly record struct MessageClock(TimeSpan Elapsed, TimeSpan? Left)
{
    public static MessageClock Of(ScreenMessage message, DateTimeOffset at) => new(at - message.OpenedAt, message.ExpiresAt - at);
}

/// <summary>
/// Writes a timer. It is laid out once with zeros in cells of equal width, and each frame draws the digits in those cells.
/// </summary>
internal static class TimerText
{
    /// <summary>Room for a format of the greatest length, all of whose fields are the largest and have many digits.</summary>
    public const int MaxLength = 8 * MessageLimits.MaxId;

    private const int MostFractionDigits = 3;

    /// <summary>The text to lay out: the timer's own, with a zero for each digit.</summary>
    public static string Blank(InlineTimer timer, MessageClock clock)
    {
        Span<char> text = stackalloc char[MaxLength];
        text = text[..Write(timer, clock, text)];
        foreach (ref var character in text)
        {
            character = Blanked(character);
        }

        return text.ToString();
    }

    /// <summary>Whether the text has its digits where the laid out one has its zeros.</summary>
    public static bool Fits(ReadOnlySpan<char> text, ReadOnlySpan<char> blank)
    {
        var fits = text.Length == blank.Length;
        for (var i = 0; fits && i < text.Length; i++)
        {
            fits = Blanked(text[i]) == blank[i];
        }

        return fits;
    }

    /// <summary>Gives the length written. The largest unit holds all above it, so <c>m:ss</c> may read 75:00.</summary>
    public static int Write(InlineTimer timer, MessageClock clock, Span<char> text)
    {
        long smallest = TimeSpan.TicksPerHour;
        long largest = 0;
        for (var rest = timer.Format.AsSpan(); !rest.IsEmpty;)
        {
            if (Next(ref rest) is { Unit: > 0 } part)
            {
                smallest = Math.Min(smallest, part.Unit);
                largest = Math.Max(largest, part.Unit);
            }
        }

        // A countdown rounds up, so that it reads zero only when the time is out.
        var ticks = timer.CountsUp || clock.Left is not { } left ? clock.Elapsed.Ticks : left.Ticks + smallest - 1;
        ticks = Math.Max(0, ticks) / smallest * smallest;

        var length = 0;
        for (var rest = timer.Format.AsSpan(); !rest.IsEmpty;)
        {
            var part = Next(ref rest);
            if (part.Unit == 0)
            {
                text[length] = part.Literal;
                length++;
                continue;
            }

            var value = ticks / part.Unit;
            length += WriteNumber(part.Unit == largest ? value : value % part.Wrap, part.Digits, text[length..]);
        }

        return length;
    }

    private static char Blanked(char character) => char.IsAsciiDigit(character) ? '0' : character;

    private static int WriteNumber(long value, int digits, Span<char> text)
    {
        Span<char> number = stackalloc char[20];
        _ = value.TryFormat(number, out var length, default, CultureInfo.InvariantCulture);
        var zeros = Math.Max(0, digits - length);
        text[..zeros].Fill('0');
        number[..length].CopyTo(text[zeros..]);
        return zeros + length;
    }

    private static Part Next(ref ReadOnlySpan<char> format)
    {
        var first = format[0];
        var run = format.IndexOfAnyExcept(first) is >= 0 and var end ? end : format.Length;
        var places = Math.Min(run, MostFractionDigits);
        var fractions = (int)Math.Pow(10, places);
        var (part, used) = first switch
        {
            'h' => (new Part(TimeSpan.TicksPerHour, 24, run), run),
            'm' => (new Part(TimeSpan.TicksPerMinute, 60, run), run),
            's' => (new Part(TimeSpan.TicksPerSecond, 60, run), run),
            'f' => (new Part(TimeSpan.TicksPerSecond / fractions, fractions, places), run),
            '\\' when format.Length > 1 => (new Part { Literal = format[1] }, 2),
            _ => (new Part { Literal = first }, 1),
        };
        format = format[used..];
        return part;
    }

    /// <summary>A field of digits; or, with no unit, one character of text.</summary>
    /// <param name="Unit">The clock ticks that one step of the field stands for.</param>
    /// <param name="Wrap">How many steps make one of the next larger unit.</param>
    /// <param name="Digits">The fewest digits that it shows.</param>
    /// <param name="Literal">The character.</param>
    private readonly record struct Part(long Unit, int Wrap, int Digits, char Literal = '\0');
}
