using System.CommandLine;
using System.Globalization;
using Embers.Ops;
using Embers.Persistence;

namespace Embers.Host;

/// <summary>The options that choose which events are listed, and the listing itself.</summary>
internal sealed class EventPrinter
{
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON Lines." };
    private readonly Option<string[]> _channel = new("--channel")
    {
        HelpName = "NAME",
        Description = "List only this channel's events.",
    };
    private readonly Option<string[]> _type = new("--type")
    {
        HelpName = "TYPE",
        Description = "List only this type, such as MessageOpened.",
    };
    private readonly Option<string> _text = new("--text")
    {
        HelpName = "TEXT",
        Description = "List only events whose message holds this, in any case.",
    };
    private readonly Option<string[]> _rules = new("--rules")
    {
        HelpName = "FILE",
        Description = "Log rules; an event's logger is embers.events.TYPE.",
    };
    private readonly Option<bool> _all = new("--all") { Description = "Also put the engine's own bookkeeping in the table." };

    public Option[] Options => [_json, _channel, _type, _text, _rules, _all];

    public static void AddRow(Table table, ReplayEvent happened, string detail) =>
        table.Add(
            Wording.Instant(happened.At),
            happened.Source,
            happened.Sequence.ToString(CultureInfo.InvariantCulture),
            happened.Type.ToString(),
            detail);

    public static Table NewTable(RunContext run) => new(run, "AT", "SOURCE", "#", "TYPE", "DETAIL");

    /// <summary>Gives how many it printed.</summary>
    public async Task<long> PrintAsync(RunContext run, IAsyncEnumerable<ReplayEvent> events, bool asTheyCome)
    {
        var channels = run.Get(_channel) ?? [];
        var text = run.Get(_text);
        var listsBookkeeping = run.Get(_all) || run.Get(_json);
        var count = 0L;
        ReplayEventType[] types = [.. run.Names(_type).Select(TypeNamed)];
        var rules = run.LoadRules(run.Get(_rules) ?? []);
        using var table = NewTable(run);
        await foreach (var happened in events)
        {
            var isOfChannel = channels.Length == 0 || channels.Contains(happened.Channel);
            var isOfType = types.Length > 0 ? types.Contains(happened.Type) : listsBookkeeping || !happened.IsBookkeeping;
            var hasText = text is null
                || happened.Messages.Any(message => message.Text.Contains(text, StringComparison.OrdinalIgnoreCase));
            if (!isOfChannel || !isOfType || !hasText
                || !rules.Allows(Severity.Info, $"embers.events.{happened.Type}", $"{happened.Source} {happened.Detail}"))
            {
                continue;
            }

            count++;
            if (run.Get(_json))
            {
                run.PrintJson(happened);
            }
            else
            {
                AddRow(table, happened, happened.Detail);
            }

            if (asTheyCome)
            {
                table.Flush();
                await run.Out.FlushAsync(run.Stopping);
            }
        }

        return count;
    }

    private static ReplayEventType TypeNamed(string name) =>
        Enum.GetNames<ReplayEventType>().FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
            is { } found
            ? Enum.Parse<ReplayEventType>(found)
            : throw new UsageException(
                $"'{name}' is no type of event. They are {string.Join(", ", Enum.GetNames<ReplayEventType>())}.");
}
