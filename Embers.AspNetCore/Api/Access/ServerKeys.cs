namespace Embers.AspNetCore;

/// <summary>The server's own key and, while that is being replaced, a second one. Both are admin keys.</summary>
internal sealed class ServerKeys(ServerKey key, ServerKey? second)
{
    public const string SecondVariable = "EMBERS_SECOND_KEY";

    public ViewerTokens Tokens { get; } = new(key, second);

    public bool Match(string given) => key.Matches(given) || second?.Matches(given) == true;
}
