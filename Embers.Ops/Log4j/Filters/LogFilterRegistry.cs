using System.Collections.Concurrent;
using Embers.Text;

namespace Embers.Ops;

/// <summary>Filters of your own, which a Log4j file uses by name. It is safe across threads.</summary>
public sealed class LogFilterRegistry
{
    private readonly ConcurrentDictionary<string, Func<IReadOnlyDictionary<string, string>, Predicate<LogEntry>>> _filters = new(
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Adds a filter. The file's <c>onMatch</c> and <c>onMismatch</c> say what becomes of an entry.</summary>
    /// <param name="name">Its element in <c>log4j2.xml</c>, or its class in <c>log4j.properties</c>.</param>
    /// <param name="create">Given the filter's attributes, whose names ignore case, it returns the test of whether an entry
    /// matches.</param>
    /// <exception cref="EmbersException">The name is taken.</exception>
    public void Register(string name, Func<IReadOnlyDictionary<string, string>, Predicate<LogEntry>> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        if (FilterReader.BuiltIn.Contains(name, StringComparer.OrdinalIgnoreCase) || !_filters.TryAdd(name, create))
        {
            throw new EmbersException($"The log filter '{name}' cannot be registered: that name is taken.");
        }
    }

    internal Func<IReadOnlyDictionary<string, string>, Predicate<LogEntry>>? Find(string name) =>
        _filters.GetValueOrDefault(name);
}
