namespace Embers.Render;

/// <summary>A painter in one context of a host's, whose state it leaves as it was.</summary>
internal sealed class GuestPainter : IDisposable
{
    private readonly ContextMark _mark = new();
    private readonly GlState _state = new();
    private readonly GlPainter _painter = new();

    private GuestPainter()
    {
    }

    /// <summary>Whether its context is current. In another, the names of its objects may be those of the host's own.</summary>
    public bool IsInItsContext => _mark.IsCurrent;

    /// <summary>Attaches to the context that is current.</summary>
    public static GuestPainter Attach(Func<string, nint>? getProcAddress)
    {
        GlBindings.Load(getProcAddress);
        GlBindings.RequireCurrentContext();
        return new GuestPainter();
    }

    public void Draw(DrawList list)
    {
        _state.SaveAndPrepare(list.Width, list.Height);
        try
        {
            _painter.Draw(list);
        }
        finally
        {
            _state.Restore();
        }
    }

    /// <summary>Deletes its objects if their context is current. If not, they go with that context.</summary>
    public void Dispose()
    {
        if (IsInItsContext)
        {
            _painter.Dispose();
            _mark.Dispose();
        }
    }
}
