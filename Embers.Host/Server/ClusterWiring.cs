using System.CommandLine;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The options that make a server a node of a cluster.</summary>
internal sealed class ClusterWiring
{
    private readonly Option<string> _address = new("--cluster")
    {
        HelpName = "HOST:PORT",
        Description = "Be a node of a cluster, which the others reach here.",
    };
    private readonly Option<string[]> _seeds = new("--seed")
    {
        HelpName = "HOST:PORT",
        Description = "A node to ask first. Optional: nodes find each other in the database.",
    };

    public void AddTo(Verb serve)
    {
        serve.Add(_address);
        serve.Add(_seeds);
    }

    public ClusterOptions? Options(RunContext run) => (run.Get(_address), run.Get(_seeds) ?? []) switch
    {
        (null, []) => null,
        (null, _) => throw new UsageException("--seed goes with --cluster HOST:PORT, which is this node's own address."),
        _ when run.Key is null => throw new EmbersException("Every node of a cluster needs the same key. Set EMBERS_KEY."),
        var (address, seeds) => new(address, seeds),
    };
}
