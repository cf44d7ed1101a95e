using System.Text;

namespace Embers.Host;

/// <summary>What a run reads from and writes to. Tests give their own, to run a command in their process.</summary>
internal sealed record Terminal(TextReader In, TextWriter Out, TextWriter Error)
{
    /// <summary>Whether a person is there to answer a question and to watch progress.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Whether SIGINT and SIGTERM are this run's to handle.</summary>
    public bool OwnsSignals { get; init; }

    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Standard input as bytes, for a log that must pass through unchanged.</summary>
    public Func<Stream> OpenInput { get; init; } = Console.OpenStandardInput;

    public Func<Stream> OpenOutput { get; init; } = Console.OpenStandardOutput;

    public static Terminal OfThisProcess()
    {
        // UTF-8 whatever the locale, so that piped JSON and ids arrive whole.
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Console.OutputEncoding = utf8;
        return new Terminal(new StreamReader(Console.OpenStandardInput(), utf8), Console.Out, Console.Error)
        {
            IsInteractive = !Console.IsInputRedirected && !Console.IsErrorRedirected,
            OwnsSignals = true,
        };
    }
}
