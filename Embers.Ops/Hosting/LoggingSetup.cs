using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace Embers.Ops;

/// <summary>Puts the log tools into any .NET program's logging.</summary>
public static class LoggingSetup
{
    /// <summary>Filters every provider by the rule files of a folder, and follows them as they are saved.</summary>
    /// <remarks>What is wrong with a file is logged under <c>LogFilter</c>.</remarks>
    public static ILoggingBuilder AddLogRules(this ILoggingBuilder logging, string configFolder = "config")
    {
        ArgumentNullException.ThrowIfNull(logging);
        logging.Services.Replace(ServiceDescriptor.Singleton<ILoggerFactory>(services =>
            new RuledLoggerFactory(ActivatorUtilities.CreateInstance<LoggerFactory>(services), configFolder)));
        return logging;
    }

    /// <summary>
    /// Sends entries through a Log4j file's loggers and appenders, whose levels then decide. The program's logging disposes it.
    /// </summary>
    public static ILoggingBuilder AddLog4j(this ILoggingBuilder logging, Log4jRouter router)
    {
        ArgumentNullException.ThrowIfNull(logging);
        logging.Services.AddSingleton<ILoggerProvider>(_ => new RouterProvider(router));
        return logging.SetMinimumLevel(LogLevel.Trace);
    }
}
