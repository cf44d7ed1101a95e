using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What became of the commands of the last few minutes, by key. It is rebuilt from their events on waking.</summary>
internal sealed class Receipts(TimeSpan window)
{
    private static readonly Accepted Done = new();

    private readonly Dictionary<string, object> _byKey = [];
    private readonly Queue<(string Key, long Ticks)> _byAge = new();

    /// <summary>The reply that a command's last event stands for.</summary>
    public static Accepted ReplyTo(EntityEvent? happened) => happened switch
    {
        MessageOpened e => new Accepted { Id = e.Id },
        MessageUpdated e => new Accepted { Id = e.Id },
        MessageClosed e => new Accepted { Id = e.Id },
        StepsQueued e => new Accepted
        {
            Ids = [.. e.Steps.Select(step => ImmutableArray.CreateRange(step.Messages, queued => queued.Id))],
            Warnings = [.. e.Steps.SelectMany((step, index) => step.Messages.Where(queued => queued.IsDefaultDuration).Select(_ =>
                $"A message of step {index + 1} has no duration, so it lasts {ChannelRules.DefaultTicks} ticks. "
                + "Give it one, as in <dur:100>."))],
        },
        _ => Done,
    };

    /// <summary>
    /// The first <see cref="Accepted"/>, or the <see cref="CommandRouted"/> that says which channels have it, or null.
    /// </summary>
    public object? Find(string? key) => key is null ? null : _byKey.GetValueOrDefault(key);

    public void Add(EntityEvent happened)
    {
        if (happened.Key is { } key)
        {
            _byKey[key] = (object?)(happened as CommandRouted) ?? ReplyTo(happened);
            _byAge.Enqueue((key, happened.At.UtcTicks));
        }
    }

    public void ForgetOld(DateTimeOffset now)
    {
        while (_byAge.TryPeek(out var oldest) && oldest.Ticks < now.UtcTicks - window.Ticks)
        {
            _byKey.Remove(_byAge.Dequeue().Key);
        }
    }
}
