namespace Embers.AspNetCore;

internal static class AcceptedEncodings
{
    /// <summary>Whether the client takes a reply that is compressed in this way, such as <c>gzip</c>.</summary>
    public static bool Takes(this HttpRequest request, string encoding) =>
        request.GetTypedHeaders().AcceptEncoding.Any(accepted => accepted.Value == encoding && accepted.Quality != 0);
}
