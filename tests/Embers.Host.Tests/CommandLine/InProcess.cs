using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>Runs commands in the test's process, with a data folder and a config folder of their own.</summary>
internal sealed class InProcess : IDisposable
{
    public Scratch Folder { get; } = new();

    public string Data => Folder["data"];

    public string Config => Directory.CreateDirectory(Folder["config"]).FullName;

    public TimeProvider Clock { get; set; } = TimeProvider.System;

    public Dictionary<string, string> Variables { get; } = [];

    public string Input { get; set; } = "";

    public bool IsInteractive { get; set; }

    public Task<CommandResult> RunAsync(params string[] args) => Start(args).Result;

    /// <summary>Starts a command whose output can be read while it runs.</summary>
    public Running Start(params string[] args)
    {
        var output = new SharedText();
        var error = new SharedText();
        var stop = new CancellationTokenSource();
        var terminal = new Terminal(new StringReader(Input), output, error)
        {
            Clock = Clock,
            IsInteractive = IsInteractive,
            Variable = name => Variables.GetValueOrDefault(name),
        };
        string[] data = args.Contains("--data") ? [] : ["--data", Data];
        string[] config = args.Contains("--config") ? [] : ["--config", Config];
        return new Running(
            output,
            error,
            stop,
            Task.Run(async () =>
            {
                var exitCode = await Cli.RunAsync(Verbs.All(), [.. data, .. config, .. args], terminal, stop.Token)
                    .WaitAsync(Wait.Limit);
                return new CommandResult(exitCode, output.ToString(), error.ToString());
            }));
    }

    public void Dispose() => Folder.Dispose();

    internal sealed record Running(TextWriter Out, TextWriter Error, CancellationTokenSource Stop, Task<CommandResult> Result)
    {
        /// <summary>
        /// The first line on either stream that holds this text. Fails at once if the command ends without one.
        /// </summary>
        public async Task<string> WaitForLineAsync(string text)
        {
            string Find() => $"{Out}\n{Error}".Split('\n').FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));
            await Wait.Until(() => Result.IsCompleted || Find() is not null, $"a line with '{text}'");
            return Find() ?? throw new InvalidOperationException($"No line has '{text}': {await Result}");
        }

        /// <summary>Does what Ctrl+C does.</summary>
        public async Task<CommandResult> StopAsync()
        {
            await Stop.CancelAsync();
            return await Result;
        }
    }

    private sealed class SharedText : TextWriter
    {
        private readonly System.Text.StringBuilder _text = new();

        public override System.Text.Encoding Encoding => System.Text.Encoding.Unicode;

        public override void Write(char value) => Write(value.ToString());

        public override void WriteLine(string value) => Write(value + "\n");

        public override void Write(string value)
        {
            lock (_text)
            {
                _text.Append(value);
            }
        }

        public override string ToString()
        {
            lock (_text)
            {
                return _text.ToString();
            }
        }
    }
}
