namespace Embers.Text;

/// <summary>
/// The tags that are open, and the style that they add up to. A tag opened many times is held once, with each opening.
/// </summary>
internal sealed class OpenTags
{
    // Ordered by their latest opening.
    private readonly List<Entry> _open = [];
    private int _clock;
    private SpanStyle? _style = SpanStyle.Plain;

    /// <summary>The most different tags that have been open at once.</summary>
    public int Depth { get; private set; }

    /// <summary>
    /// The steps and characters spent on tags, which a hostile message would make grow as the square of its length.
    /// </summary>
    public long Work { get; private set; }

    public SpanStyle Style => _style ??= AddUp();

    public void Open(StyleChange change)
    {
        var at = Find(change.Kind, change.Key);
        var entry = at < 0 ? new Entry(change) : _open[at];
        if (at >= 0)
        {
            _open.RemoveAt(at);
            entry.Earlier ??= new();
            entry.Earlier.Push(entry.OpenedAt);
        }

        entry.OpenedAt = ++_clock;
        _open.Add(entry);
        Depth = Math.Max(Depth, _open.Count);
        _style = null;
    }

    /// <summary>Ends the latest tag of a kind, and says whether there was one.</summary>
    public bool Close(string kind)
    {
        if (Find(kind, null) is not (>= 0 and var at))
        {
            return false;
        }

        var entry = _open[at];
        _open.RemoveAt(at);
        if (entry.Earlier is { Count: > 0 } earlier)
        {
            entry.OpenedAt = earlier.Pop();
            while (at > 0 && _open[at - 1].OpenedAt > entry.OpenedAt)
            {
                at--;
            }

            _open.Insert(at, entry);
        }

        _style = null;
        return true;
    }

    public void CloseAll(string kind)
    {
        Work += _open.Count > MessageLimits.MaxList ? _open.Count : 0;
        _style = _open.RemoveAll(entry => entry.Change.Kind == kind) > 0 ? null : _style;
    }

    private int Find(string kind, string? key)
    {
        Work += _open.Count > MessageLimits.MaxList ? _open.Count : 0;
        var at = _open.Count - 1;
        while (at >= 0 && (_open[at].Change.Kind != kind || (key is not null && _open[at].Change.Key != key)))
        {
            at--;
        }

        return at;
    }

    private SpanStyle AddUp()
    {
        Work += _open.Count;
        var flags = StyleFlags.None;
        Rgba? color = null;
        string? font = null;
        List<string> effects = [];
        foreach (var entry in _open)
        {
            var change = entry.Change;
            flags = flags | change.Flags;
            color = change.Color ?? color;
            font = change.Font ?? font;

            // The later colour wins, whether it comes from a tag, a code or a preset.
            if (change.Color is not null)
            {
                effects.RemoveAll(effect => EffectString.NameOf(effect) is "color");
            }

            foreach (var effect in change.Effects)
            {
                effects.Remove(effect);
                if (effects.Count <= MessageLimits.MaxList)
                {
                    effects.Add(effect);
                }
            }
        }

        return _open.Count == 0
            ? SpanStyle.Plain
            : WithOwnMembers(new SpanStyle { Flags = flags, Color = color, Font = font, Effects = [.. effects] });
    }

    private SpanStyle WithOwnMembers(SpanStyle style)
    {
        List<string>? kinds = null;
        for (var at = _open.Count - 1; at >= 0; at--)
        {
            var change = _open[at].Change;
            if (change.Set is { } set && kinds?.Contains(change.Kind) != true)
            {
                kinds ??= [];
                kinds.Add(change.Kind);
                style = set(style);
            }
        }

        return style;
    }

    private sealed class Entry(StyleChange change)
    {
        public StyleChange Change => change;

        public int OpenedAt { get; set; }

        public Stack<int>? Earlier { get; set; }
    }
}
