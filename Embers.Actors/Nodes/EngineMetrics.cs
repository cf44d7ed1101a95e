using System.Diagnostics.Metrics;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What one engine reports under the meter <c>Embers</c>.</summary>
internal sealed class EngineMetrics : IDisposable
{
    public const string MeterName = "Embers";

    private readonly Meter _meter = new(MeterName);
    private readonly Counter<long> _commands;
    private readonly Counter<long> _refusals;

    public EngineMetrics(JournalActivity activity)
    {
        _meter.CreateObservableGauge(
            "embers.follower.stuck",
            () => activity.IsFollowerStuck.Select(each =>
                new Measurement<int>(each.Value ? 1 : 0, new KeyValuePair<string, object?>("follower", each.Key))),
            description: "1 while a table that is derived from the log cannot be kept up.");
        _commands = _meter.CreateCounter<long>("embers.commands", "{command}", "Commands answered.");
        _refusals = _meter.CreateCounter<long>("embers.refusals", "{command}", "Commands refused.");
        WriteSeconds = _meter.CreateHistogram(
            "embers.write.duration", "s", "From handing events to the journal until they are on disk.", tags: null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
            });
        Awake = _meter.CreateUpDownCounter<long>("embers.entities.awake", "{entity}", "Players, groups and channels in memory.");
        ClockJumps = _meter.CreateCounter<long>("embers.clock.jumps", "{jump}", "Times that the clock has jumped, by direction.");
        Viewers = _meter.CreateUpDownCounter<long>("embers.viewers", "{viewer}", "Viewers attached to this node.");
    }

    public Histogram<double> WriteSeconds { get; }

    public UpDownCounter<long> Awake { get; }

    public UpDownCounter<long> Viewers { get; }

    public Counter<long> ClockJumps { get; }

    public void Count(Command command, Reply reply)
    {
        if (_commands.Enabled)
        {
            _commands.Add(1, new KeyValuePair<string, object?>("command", command.GetType().Name));
        }

        if (reply is Refused refused)
        {
            _refusals.Add(1, new KeyValuePair<string, object?>("reason", refused.Reason.ToString()));
        }
    }

    public void Dispose() => _meter.Dispose();
}
