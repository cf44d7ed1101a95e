namespace Embers.Host;

/// <summary>The server and its viewers: <c>serve</c>, <c>view</c> and <c>token</c>.</summary>
internal static class ServerVerbs
{
    public static Verb[] All() => [ServeVerb.Create(), TokenVerb.Create()];
}
