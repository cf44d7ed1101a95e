using Embers.Host;

return await Cli.RunAsync(Verbs.All(), args, Terminal.OfThisProcess());

/// <summary>Every command of the program, in the order in which help lists them.</summary>
internal static class Verbs
{
    public static Verb[] All() =>
    [
        new DemoVerb().Create(),
        .. SendingVerbs.All(),
        RunVerb.Create(),
        StatusVerbs.Outcome(),
        StatusVerbs.Channels(),
        StatusVerbs.Checkpoint(),
        LabelVerb.Create(),
        new FeedVerb().Create(),
        ReadVerbs.Screen(),
        new ReplayVerb().Create(),
        ReadVerbs.Sessions(),
        ReadVerbs.Why(),
        new SearchVerb().Create(),
        RenderVerb.Create(),
        new CheckVerb().Create(),
        EffectsVerb.Create(),
        ServeVerb.Create(),
        ViewVerb.Create(),
        TokenVerb.Create(),
        new KeyVerbs().Create(),
        ClusterVerbs.Create(),
        .. UpkeepVerbs.All(),
        RemapVerbs.Create(),
        LogVerbs.Create(),
        PatchVerb.Create(),
    ];
}
