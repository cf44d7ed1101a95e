using Microsoft.Extensions.Logging;

namespace Embers.Ops;

/// <summary>.NET's log levels in Log4j's terms.</summary>
internal static class LogLevels
{
    public static Severity ToSeverity(this LogLevel level) => level switch
    {
        LogLevel.Trace => Severity.Trace,
        LogLevel.Debug => Severity.Debug,
        LogLevel.Information => Severity.Info,
        LogLevel.Warning => Severity.Warn,
        LogLevel.Error => Severity.Error,
        LogLevel.Critical => Severity.Fatal,
        _ => Severity.Off,
    };
}
