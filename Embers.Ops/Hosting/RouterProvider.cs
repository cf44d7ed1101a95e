using System.Globalization;
using Embers.Text;
using Microsoft.Extensions.Logging;

namespace Embers.Ops;

/// <summary>
/// Turns the entries of .NET loggers into those of a router. A message is kept to one line, so that no text can forge an entry.
/// </summary>
internal sealed class RouterProvider(Log4jRouter router) : ILoggerProvider, ISupportExternalScope
{
    private IExternalScopeProvider _scopes = new LoggerExternalScopeProvider();

    private Log4jRouter Router => router;

    public void SetScopeProvider(IExternalScopeProvider scopeProvider) => _scopes = scopeProvider;

    public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName);

    public void Dispose() => router.Dispose();

    private sealed class Logger(RouterProvider provider, string name) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => provider._scopes.Push(state);

        public bool IsEnabled(LogLevel logLevel) =>
            logLevel != LogLevel.None && provider.Router.IsEnabled(name, logLevel.ToSeverity());

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (!IsEnabled(logLevel))
            {
                return;
            }

            Dictionary<string, string> context = [];
            provider._scopes.ForEachScope(Gather, context);
            provider.Router.Write(
                new(logLevel.ToSeverity(), name, TerminalText.Safe(formatter(state, exception)))
                {
                    Time = provider.Router.Clock.GetUtcNow(),
                    Thread = Thread.CurrentThread.Name
                        ?? Environment.CurrentManagedThreadId.ToString(CultureInfo.InvariantCulture),
                    Marker = eventId.Name,
                    Exception = exception is null ? null : Indented(exception),
                    Context = context,
                });
        }

        private static string Indented(Exception exception)
        {
            var lines = exception.ToString().ReplaceLineEndings("\n").Split('\n');
            return string.Join('\n', lines.Select(line => $"\t{TerminalText.Safe(line)}"));
        }

        private static void Gather(object? scope, Dictionary<string, string> context)
        {
            foreach (var (key, value) in scope as IEnumerable<KeyValuePair<string, object?>> ?? [])
            {
                context[key] = TerminalText.Safe(Convert.ToString(value, CultureInfo.InvariantCulture));
            }
        }
    }
}
