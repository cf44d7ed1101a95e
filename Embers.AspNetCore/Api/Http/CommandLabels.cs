using System.Diagnostics;
using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>What a request says of its commands: their idempotency key, their sender, its API key and its trace.</summary>
internal sealed record CommandLabels(string? Key, string Source, string? KeyName, string? TraceParent)
{
    public static CommandLabels Of(HttpRequest request) => new(
        Header(request, HttpNames.Key),
        Header(request, HttpNames.Source) ?? $"http {request.HttpContext.Connection.RemoteIpAddress}",
        request.HttpContext.KeyName(),
        Activity.Current?.Id ?? TraceParentOf(request));

    public Command On(Command command) =>
        command with { Key = Key, Source = Source, KeyName = KeyName, TraceParent = TraceParent };

    // ASP.NET Core starts an activity only if something listens.
    private static string? TraceParentOf(HttpRequest request) =>
        request.Headers.TraceParent is [var given] && ActivityContext.TryParse(given, null, out _) ? given : null;

    private static string? Header(HttpRequest request, string name) =>
        request.Headers.TryGetValue(name, out var value) ? Uri.UnescapeDataString(value.ToString()) : null;
}
