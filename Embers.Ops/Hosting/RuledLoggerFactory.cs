using Microsoft.Extensions.Logging;

namespace Embers.Ops;

/// <summary>
/// Asks the rules once about each entry, before any provider has it. A reload swaps them whole, so no entry is lost or doubled.
/// </summary>
internal sealed class RuledLoggerFactory : ILoggerFactory
{
    private readonly ILoggerFactory _inner;
    private readonly FileWatch _watch;
    private volatile LogRules _rules;

    public RuledLoggerFactory(ILoggerFactory inner, string configFolder)
    {
        var own = inner.CreateLogger(LogRules.OwnLogger);
        var files = LogRules.FilesIn(configFolder);
        void Report(FileProblem problem) => own.Log(LogLevel.Information + (int)problem.Kind, "{Problem}", problem);

        _inner = inner;
        _watch = new FileWatch(() => files);
        _rules = LogRules.Load(files.Where(File.Exists), Report);
        _watch.Start(() =>
        {
            _rules = _rules.Reload(files.Where(File.Exists));
            own.LogInformation("The log rules were read again; {Count} are in force.", _rules.Count);
        });
    }

    public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName, _inner.CreateLogger(categoryName));

    public void AddProvider(ILoggerProvider provider) => _inner.AddProvider(provider);

    public void Dispose()
    {
        _watch.Dispose();
        _inner.Dispose();
    }

    private sealed class Logger(RuledLoggerFactory factory, string name, ILogger inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            var rules = factory._rules;
            if (inner.IsEnabled(logLevel)
                && (rules.Count == 0 || rules.Allows(logLevel.ToSeverity(), name, formatter(state, exception))))
            {
                inner.Log(logLevel, eventId, state, exception, formatter);
            }
        }
    }
}
