namespace Embers.Text;

// Each kind is declared in Tags/Inlines, beside its tag, its limits and its NBT.

/// <summary>Something other than text that takes its turn in a message.</summary>
public abstract record Inline
{
    internal const string ObjectReplacement = "\uFFFC";

    private protected Inline()
    {
    }

    internal abstract string PlainText { get; }

    /// <summary>Whether anything of it is drawn.</summary>
    internal virtual bool TakesRoom => PlainText.Length > 0;
}
