using System.Globalization;

namespace Embers.Actors;

/// <summary>Reads a whole number as a language that has only floating point writes it.</summary>
internal static class WholeNumber
{
    // Past this a double cannot hold every whole number.
    private const double LargestExact = 1L << 53;

    // 2.2 seconds times 20 ticks comes to 44.00000000000001.
    private const double RoundingError = 1e-5;

    /// <summary>The number that <c>100</c>, <c>100.0</c> or <c>1e2</c> stands for; null if it is not a whole one.</summary>
    public static long? Parse(string text)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exact))
        {
            return exact;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        var nearest = Math.Round(number);
        return isNumber && Math.Abs(nearest) < LargestExact && Math.Abs(number - nearest) < RoundingError ? (long)nearest : null;
    }

    /// <summary>The digits of a JSON number that serves as an id; null if it has a fraction, or has lost some of them.</summary>
    public static string? Digits(string number)
    {
        if (!number.AsSpan().ContainsAny(".eE"))
        {
            return number;
        }

        // With an exponent, Lua keeps 14 digits. A longer number may have been rounded to another player's id.
        var limit = number.AsSpan().ContainsAny("eE") ? 1e14 : LargestExact;
        var value = double.Parse(number, CultureInfo.InvariantCulture);
        return double.IsInteger(value) && Math.Abs(value) < limit ? ((long)value).ToString(CultureInfo.InvariantCulture) : null;
    }
}
