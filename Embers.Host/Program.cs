using Embers.Host;

return await Cli.RunAsync(Verbs.All(), args, Terminal.OfThisProcess());

/// <summary>Every command of the program, in the order in which help lists them.</summary>
internal static class Verbs
{
    public static Verb[] All() =>
    [
        .. MarkupVerbs.All(),
        .. PreviewVerbs.All(),
        .. ServerVerbs.All(),
        .. ClusterVerbs.All(),
        .. UpkeepVerbs.All(),
        .. OperatorVerbs.All(),
    ];
}
