using System.Globalization;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>What was asked for is from before what the log still holds.</summary>
internal sealed class PrunedException(DateTimeOffset before)
    : EmbersException(
        string.Create(
            CultureInfo.InvariantCulture,
            $"That moment has been pruned: the log starts at {before.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}."))
{
    public DateTimeOffset Before { get; } = before;
}
