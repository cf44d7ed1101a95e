using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>Quads that one draw call can draw.</summary>
/// <param name="Kind">How they are shaded.</param>
/// <param name="Texture">What they sample; null for boxes.</param>
/// <param name="Start">The index of the first in <see cref="DrawList.Quads"/>.</param>
/// <param name="Count">How many there are.</param>
public readonly record struct DrawBatch(QuadKind Kind, DrawTexture? Texture, int Start, int Count);

/// <summary>
/// One frame, ready for any back end. It is reused: it holds until its <see cref="FrameBuilder"/> builds the next.
/// </summary>
public sealed class DrawList
{
    // Enough to reach past one message's background, halos, text and icons.
    private const int LookBack = 8;

    // What a frame may paint: this many times its viewport, in no more than this many quads.
    private const int MaxOverdraw = 32;
    private const int MaxQuads = 1 << 17;
    private const int SmallViewport = 640 * 360;

    private readonly List<Quad> _added = [];
    private readonly List<Run> _runs = [];
    private readonly List<Quad> _quads = [];
    private readonly List<DrawBatch> _batches = [];
    private readonly List<Bounds> _batchBounds = [];
    private readonly List<PlacedEntity> _entities = [];
    private Bounds _viewport;
    private double _frameLeft;
    private double _passLeft;
    private float _quadCost;

    internal DrawList()
    {
    }

    /// <summary>The width of the viewport in pixels.</summary>
    public int Width { get; private set; }

    /// <summary>The height of the viewport in pixels.</summary>
    public int Height { get; private set; }

    /// <summary>Every quad, from back to front.</summary>
    public ReadOnlySpan<Quad> Quads => CollectionsMarshal.AsSpan(_quads);

    /// <summary>The draw calls, in order.</summary>
    public ReadOnlySpan<DrawBatch> Batches => CollectionsMarshal.AsSpan(_batches);

    /// <summary>The inline entities that the game's <see cref="IEntityDrawer"/> took on, to be drawn after the quads.</summary>
    public ReadOnlySpan<PlacedEntity> Entities => CollectionsMarshal.AsSpan(_entities);

    /// <summary>Whether something was left out to keep within the glyph budget.</summary>
    public bool IsOverBudget { get; internal set; }

    /// <summary>Whether this pass has painted its share, so that making more quads for it is wasted work.</summary>
    internal bool IsPassSpent => _passLeft < 0;

    /// <summary>
    /// A hash of all that it draws. It leaves out where in the atlas a glyph sits, which depends on earlier frames.
    /// </summary>
    public string Fingerprint() => DrawListHash.Of(this);

    internal void Begin(int width, int height)
    {
        Width = width;
        Height = height;
        IsOverBudget = false;
        _frameLeft = MaxOverdraw * Math.Max(SmallViewport, (double)width * height);
        _passLeft = _frameLeft;
        _quadCost = (float)(_frameLeft / MaxQuads);
        _viewport = new Bounds(default, new(width, height));
        _added.Clear();
        _runs.Clear();
        _entities.Clear();
    }

    internal void Add(in PlacedEntity entity) => _entities.Add(entity);

    /// <summary>
    /// Starts one layer of one message. It may paint half of what is left, so that it cannot starve those after it.
    /// </summary>
    internal void BeginPass()
    {
        _passLeft = _frameLeft / 2;
        _runs.Add(default);
    }

    /// <summary>Adds a quad in front of the others, unless it cannot be seen or its pass has painted its share.</summary>
    internal void Add(QuadKind kind, DrawTexture? texture, in Quad quad)
    {
        var bounds = quad.Bounds;
        var area = MathF.Abs((quad.Across.X * quad.Down.Y) - (quad.Across.Y * quad.Down.X));
        if ((quad.Color | quad.BottomColor) == 0 || !(area is > 1e-4f and < 1e12f) || !bounds.Overlaps(_viewport))
        {
            return;
        }

        var shown = bounds.Intersect(_viewport).Size;
        var cost = float.MaxNative(_quadCost, shown.X * shown.Y);
        _passLeft -= cost;
        if (IsPassSpent)
        {
            IsOverBudget = true;
            return;
        }

        _frameLeft -= cost;
        _added.Add(quad);
        if (CollectionsMarshal.AsSpan(_runs) is [.., { Count: > 0 } last] && last.Kind == kind && last.Texture == texture)
        {
            ref var run = ref CollectionsMarshal.AsSpan(_runs)[^1];
            run.Count++;
            run.Bounds = run.Bounds.Union(bounds);
        }
        else
        {
            _runs.Add(new Run { Kind = kind, Texture = texture, Count = 1, Bounds = bounds });
        }
    }

    /// <summary>Gathers the quads into batches. A run moves back only past what it does not touch, so no pixel changes.</summary>
    internal void End()
    {
        _batches.Clear();
        _batchBounds.Clear();
        var runs = CollectionsMarshal.AsSpan(_runs);
        foreach (ref var run in runs)
        {
            if (run.Count > 0)
            {
                run.Batch = Join(run);
            }
        }

        // Each batch is counted again from zero as its runs are copied in.
        var batches = CollectionsMarshal.AsSpan(_batches);
        var start = 0;
        foreach (ref var batch in batches)
        {
            var count = batch.Count;
            batch = batch with { Start = start, Count = 0 };
            start += count;
        }

        CollectionsMarshal.SetCount(_quads, _added.Count);
        var added = CollectionsMarshal.AsSpan(_added);
        foreach (ref var run in runs)
        {
            if (run.Count > 0)
            {
                ref var batch = ref batches[run.Batch];
                added[..run.Count].CopyTo(CollectionsMarshal.AsSpan(_quads)[(batch.Start + batch.Count)..]);
                added = added[run.Count..];
                batch = batch with { Count = batch.Count + run.Count };
            }
        }
    }

    private int Join(in Run run)
    {
        // A box's smoothed edge reaches a pixel beyond it.
        var bounds = run.Bounds.Grow(1);
        for (var i = _batches.Count - 1; i >= Math.Max(0, _batches.Count - LookBack); i--)
        {
            if (_batches[i].Kind == run.Kind && _batches[i].Texture == run.Texture)
            {
                _batches[i] = _batches[i] with { Count = _batches[i].Count + run.Count };
                _batchBounds[i] = _batchBounds[i].Union(bounds);
                return i;
            }

            if (_batchBounds[i].Overlaps(bounds))
            {
                break;
            }
        }

        _batches.Add(new DrawBatch(run.Kind, run.Texture, 0, run.Count));
        _batchBounds.Add(bounds);
        return _batches.Count - 1;
    }

    private struct Run
    {
        public QuadKind Kind;
        public DrawTexture? Texture;
        public int Count;
        public int Batch;
        public Bounds Bounds;
    }
}
