namespace Embers.Native;

/// <summary>An error that has a code of its own.</summary>
internal sealed class ResultException(Result result, string message) : Exception(message)
{
    public Result Result => result;
}
