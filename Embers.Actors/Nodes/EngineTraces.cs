using System.Diagnostics;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The engine's spans: one for each attempt at a command, and under it one for each write that the command waited for, on
/// whichever node made the write. Nothing is allocated unless someone listens.
/// </summary>
internal static class EngineTraces
{
    public const string SourceName = "Embers";

    private static readonly ActivitySource Source = new(SourceName);

    public static bool IsOn => Source.HasListeners();

    /// <summary>
    /// Starts a command's span. Commands of many callers travel together, so its parent is never the current span.
    /// </summary>
    public static Activity? Start(Command command)
    {
        if (!IsOn)
        {
            return null;
        }

        Activity.Current = null;
        ActivityContext.TryParse(command.TraceParent, null, out var parent);
        return Source.StartActivity(command.GetType().Name, ActivityKind.Internal, parent)
            ?.SetTag(command.To.IsGroup ? "embers.group" : "embers.player", command.To.Id)
            .SetTag("embers.source", command.Source)
            .SetTag("embers.api_key", command.KeyName);
    }

    /// <summary>The command, carrying its span to its entity.</summary>
    public static Command Under(this Command command, Activity? span) =>
        span is null ? command : command with { TraceParent = span.Id };

    public static void Note(this Activity span, Reply reply)
    {
        if (reply is Refused refusal)
        {
            span.SetTag("embers.refusal", refusal.Reason.ToString()).SetStatus(ActivityStatusCode.Error);
        }
    }

    /// <summary>Records a write that has just reached the disk, under a command that waited for it.</summary>
    public static void Wrote(Command command, EntityId log, int events, DateTimeOffset started)
    {
        if (ActivityContext.TryParse(command.TraceParent, null, out var parent))
        {
            using var span = Source.StartActivity("write", ActivityKind.Internal, parent, startTime: started);
            span?.SetTag("embers.log", log.ToString()).SetTag("embers.events", events);
        }
    }
}
