using System.Globalization;

namespace Embers.Text;

/// <summary>How long a message shows: a whole number of 50 ms ticks, or until it is closed.</summary>
public readonly record struct Duration
{
    /// <summary>The length of one tick.</summary>
    public const int MillisecondsPerTick = 50;

    private Duration(int ticks) => Ticks = ticks;

    /// <summary>Until the message is closed.</summary>
    public static Duration Forever => default;

    /// <summary>The number of ticks, or null for <see cref="Forever"/>.</summary>
    public int? Ticks { get; }

    /// <summary>Whether the message shows until it is closed.</summary>
    public bool IsForever => Ticks is null;

    internal long? Milliseconds => Ticks * (long)MillisecondsPerTick;

    /// <summary>A number of ticks, one or more.</summary>
    public static Duration FromTicks(int ticks) => ticks > 0
        ? new Duration(ticks)
        : throw new ArgumentOutOfRangeException(nameof(ticks), ticks, "A duration is at least one tick.");

    /// <summary>A span of time, rounded up to whole ticks. <see cref="Timeout.InfiniteTimeSpan"/> is forever.</summary>
    public static Duration FromTimeSpan(TimeSpan time) => time == Timeout.InfiniteTimeSpan || time == TimeSpan.MaxValue
        ? Forever
        : FromTicks((int)Math.Min(int.MaxValue, Math.Ceiling(time.TotalMilliseconds / MillisecondsPerTick)));

    /// <inheritdoc cref="FromTicks"/>
    public static implicit operator Duration(int ticks) => FromTicks(ticks);

    /// <inheritdoc cref="FromTimeSpan"/>
    public static implicit operator Duration(TimeSpan time) => FromTimeSpan(time);

    /// <summary>Reads a number of ticks, one or more, or the word <c>forever</c>.</summary>
    public static bool TryParse(string? text, out Duration duration)
    {
        var isTicks = int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var ticks) && ticks > 0;
        duration = isTicks ? new Duration(ticks) : Forever;
        return isTicks || string.Equals(text, "forever", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The form that <see cref="TryParse"/> reads.</summary>
    public override string ToString() => Ticks?.ToString(CultureInfo.InvariantCulture) ?? "forever";
}
