using System.Globalization;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Reads the parameters of a query, and names the one that is wrong.</summary>
internal static class Query
{
    public static string? Text(HttpRequest request, string name) => request.Query[name] switch
    {
        [] => null,
        [var value] => value,
        _ => throw new EmbersException($"The parameter {name} is given more than once."),
    };

    /// <summary>An id from the query or the path, where <paramref name="what"/> is, say, "channel name".</summary>
    public static string Id(string what, string text) =>
        Ids.Problem(what, text) is { } problem ? throw new EmbersException(problem) : text;

    public static bool Flag(HttpRequest request, string name) => Text(request, name)?.ToUpperInvariant() switch
    {
        null or "FALSE" or "0" => false,
        "" or "TRUE" or "1" => true,
        _ => throw new EmbersException($"The parameter {name} must be true or false."),
    };

    public static long? Number(HttpRequest request, string name, long least, long most) =>
        Text(request, name) switch
        {
            null => null,
            var text when WholeNumber.Parse(text) is { } number && number >= least && number <= most => number,
            _ => throw new EmbersException($"The parameter {name} must be a whole number from {least} to {most}."),
        };

    /// <summary>The parameter wait, in seconds. A longer wait than the server allows ends early, as any long poll may.</summary>
    public static TimeSpan Wait(HttpRequest request) => Text(request, "wait") switch
    {
        null or "" => TimeSpan.Zero,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && seconds >= 0 =>
            TimeSpan.FromSeconds(Math.Min(seconds, ApiJson.LongestWait.TotalSeconds)),
        _ => throw new EmbersException("The parameter wait must be a number of seconds, from 0."),
    };

    /// <summary>A TIME, as the command line takes it. A '+' that was not escaped arrives as a space, and is put back.</summary>
    public static TimeOperand? Time(HttpRequest request, string name, DateTimeOffset now) => Text(request, name) switch
    {
        null or "" => null,
        var text when text.LastIndexOf(' ') is var space && (space == 0 || (space > 0 && text.AsSpan(0, space).Contains(':'))) =>
            TimeOperand.Parse($"{text[..space]}+{text[(space + 1)..]}", now),
        var text => TimeOperand.Parse(text, now),
    };
}
