namespace Embers.Host;

/// <summary>One line of a terminal that is rewritten as long work goes on, and wiped at the end.</summary>
internal sealed class ProgressLine(RunContext run) : IDisposable
{
    private string _shown = "";

    public void Show(string text)
    {
        // The cursor goes back to the start, so that a warning overwrites the line and does not follow it.
        if (run.Terminal.IsInteractive && text != _shown)
        {
            run.Error.Write($"{text.PadRight(_shown.Length)}\r");
            _shown = text;
        }
    }

    public void Dispose() => Show("");
}
