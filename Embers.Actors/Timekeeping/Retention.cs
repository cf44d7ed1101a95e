using System.Data.Common;
using Akka.Event;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Prunes the log from time to time. In a cluster every node does, and the others then find little left to do.</summary>
internal static class Retention
{
    /// <summary>So that a process that only sends one message and ends does not start on it.</summary>
    public static readonly TimeSpan FirstWait = TimeSpan.FromMinutes(1);

    public static async Task RunAsync(Node node)
    {
        var log = node.Diagnostics;
        var stopping = node.Stopping;
        for (var wait = FirstWait; node.Settings.Retention.Keep is { } keep; wait = node.Settings.Retention.PruneEvery)
        {
            try
            {
                await Task.Delay(wait, node.Clock, stopping).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                var pruner = new Pruner(node.Log, node.Now - keep, node.Now - node.Settings.Retries.KeyWindow)
                {
                    OnDamage = damage => log.Warning("{0} That log is not pruned; embers repair mends it.", damage),
                };
                log.Info("Pruned {0} events that were older than embers.retention.keep.", await pruner.RunAsync(stopping));
            }
            catch (OperationCanceledException)
            {
                return;
            }
            catch (Exception e) when (e is DbException or EmbersException)
            {
                log.Warning("The log was not pruned: {0}", e.Message);
            }
        }
    }
}
