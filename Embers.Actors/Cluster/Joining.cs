using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Gets a process into its cluster. A node goes by the roster in the database: it joins whoever is on it, and founds a cluster
/// only if no one is. A game server has no database, and goes by its seeds.
/// </summary>
internal sealed class Joining(ActorSystem system, ClusterSetup setup, TimeProvider timers, CancellationToken cancellationToken)
{
    private const int MostLooksWithoutFellow = 25;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(200);

    private readonly Cluster _cluster = Cluster.Get(system);
    private int _looksWithoutFellow;

    private bool HasJoined => _cluster.State.Members.Any(member => member.UniqueAddress == _cluster.SelfUniqueAddress);

    /// <exception cref="EmbersException">A lone server has the database, or the cluster speaks another protocol.</exception>
    public async Task AsNodeAsync(Roster roster)
    {
        var self = Describe(_cluster.SelfUniqueAddress);
        for (var round = 1; ; round++)
        {
            try
            {
                var hasJoined = HasJoined;
                if (roster.TryEnter(self, IsFellow) is not { } holder)
                {
                    if (!hasJoined && !HasJoined)
                    {
                        _cluster.Join(_cluster.SelfAddress);
                    }

                    break;
                }

                await JoinHolderAsync(roster, holder, hasJoined, round).ConfigureAwait(false);
            }
            catch (Exception e) when (Roster.IsOutage(e))
            {
                system.Log.Warning("The list of members cannot be read: {0}", e.Message);
                await Task.Delay(Patience, timers, cancellationToken).ConfigureAwait(false);
            }
        }

        await UpAsync().ConfigureAwait(false);
    }

    /// <exception cref="EmbersException">The cluster speaks another protocol.</exception>
    public async Task AsProxyAsync()
    {
        for (var round = 1; await FirstToAnswerAsync(setup.Seeds).ConfigureAwait(false) is null; round++)
        {
            NoteSilence(setup.Seeds, round);
        }

        _cluster.JoinSeedNodes(setup.Seeds);
        await UpAsync().ConfigureAwait(false);
    }

    private static string Describe(UniqueAddress node) =>
        string.Create(CultureInfo.InvariantCulture, $"{node.Address}#{node.Uid}");

    private bool IsFellow(RosterEntry entry) =>
        _cluster.State.Members.Any(member => Describe(member.UniqueAddress) == entry.Address);

    private async Task JoinHolderAsync(Roster roster, RosterEntry holder, bool hasJoined, int round)
    {
        if (hasJoined)
        {
            // Akka tells of the members one at a time, so this node may hear of itself before it hears of a fellow.
            _looksWithoutFellow++;
            if (_looksWithoutFellow > MostLooksWithoutFellow)
            {
                throw new EmbersException($"The cluster that this node was joining has ended. {roster.InUseBy(holder)}");
            }

            await Task.Delay(BetweenLooks, timers, cancellationToken).ConfigureAwait(false);
            return;
        }

        if (holder.Address is null)
        {
            // One that was killed leaves the roster when its lease runs out.
            await Task.Delay(Patience, timers, cancellationToken).ConfigureAwait(false);
            if (roster.Others().Exists(entry => entry.Id == holder.Id && entry.Seen != holder.Seen))
            {
                throw new EmbersException($"{roster.InUseBy(holder)} Stop it, and start it with --cluster.");
            }

            return;
        }

        // The members are asked by this node's own name for the cluster, so that a node with another name gets no answer.
        Address[] members =
        [
            .. roster.Others()
                .Where(entry => entry.Address is not null)
                .Select(entry => Address.Parse(entry.Address!.Split('#')[0]))
                .Select(address => setup.Self.WithHost(address.Host).WithPort(address.Port))
                .Where(address => address != setup.Self),
        ];
        var seeds = Array.FindAll(members, setup.Seeds.Contains);
        var asked = round == 1 && seeds.Length > 0 ? seeds : members;
        if (await FirstToAnswerAsync(asked).ConfigureAwait(false) is not { } member)
        {
            NoteSilence(members, round);
            return;
        }

        _cluster.Join(member);
        for (var waits = 0; waits < 40 && !HasJoined; waits++)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(25), timers, cancellationToken).ConfigureAwait(false);
        }
    }

    private void NoteSilence(Address[] asked, int round)
    {
        // Akka stops the whole system when a handshake that it began fails, whichever side gave up.
        if (CoordinatedShutdown.Get(system).ShutdownReason is not null)
        {
            throw new EmbersException(
                "The TLS handshake with a seed failed. Each node's certificate must be in date, "
                + "and signed by the embers.cluster.authority of every other.");
        }

        if (round % 10 == 3)
        {
            system.Log.Warning(
                "No member of the cluster has answered yet: {0}. Each must be within reach, "
                + "and run with the same embers.cluster.name and embers.cluster.authority.",
                asked.Length == 0
                    ? "the only one has this node's own address"
                    : string.Join(", ", asked.Select(ClusterSetup.NameOf)));
        }
    }

    private Task UpAsync()
    {
        var up = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _cluster.RegisterOnMemberUp(() => up.TrySetResult());
        _ = system.WhenTerminated.ContinueWith(
            _ => up.TrySetException(new EmbersException("The cluster turned this node away; the log of its leader says why.")),
            TaskScheduler.Default);
        return up.Task.WaitAsync(cancellationToken);
    }

    // The question and the answer are plain strings, which every version can read.
    private async Task<Address?> FirstToAnswerAsync(Address[] nodes)
    {
        var roundIsOver = Task.Delay(Patience, timers, cancellationToken);
        var asked = nodes.ToDictionary(node => system
            .ActorSelection(new RootActorPath(node) / "user" / ProtocolKeeper.Name)
            .Ask<string>(ProtocolKeeper.Name, Patience, cancellationToken));
        await foreach (var answer in Task.WhenEach(asked.Keys).ConfigureAwait(false))
        {
            if (answer.IsCompletedSuccessfully)
            {
                return answer.Result == setup.Role ? asked[answer] : throw new EmbersException(
                    $"This release speaks {setup.Role}, and the node at {ClusterSetup.NameOf(asked[answer])} "
                    + $"speaks {answer.Result}. One cluster runs one version of the protocol.");
            }
        }

        await roundIsOver.ConfigureAwait(false);
        return null;
    }
}
