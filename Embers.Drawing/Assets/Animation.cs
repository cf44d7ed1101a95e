using System.Drawing;
using System.Text.Json;
using Embers.Text;

namespace Embers.Render;

/// <summary>How an image is cut into frames, and when each shows. Frames are numbered along each row, and then down.</summary>
internal sealed class Animation
{
    private const int MaxSteps = 1024;
    private const int MaxStepTicks = 100_000;

    /// <summary>Each blend is a picture in the atlas, so a slow one goes in this many stages and not tick by tick.</summary>
    private const int Blends = 8;

    private static readonly string[] Keys = ["frametime", "frames", "interpolate", "width", "height"];

    private readonly int _columns;
    private readonly int[] _frames;
    private readonly bool _blends;

    /// <summary>The tick at which each step starts, and then the length of the loop.</summary>
    private readonly int[] _starts;

    private Animation(Size image, Size frame, (int Frame, int Ticks)[] steps, bool blends)
    {
        FrameSize = frame;
        _columns = image.Width / frame.Width;
        _blends = blends;
        _frames = Array.ConvertAll(steps, step => step.Frame);
        _starts = new int[steps.Length + 1];
        for (var i = 0; i < steps.Length; i++)
        {
            _starts[i + 1] = _starts[i] + steps[i].Ticks;
        }
    }

    public Size FrameSize { get; }

    public int Ticks => _starts[^1];

    /// <summary>Reads an image's <c>.mcmeta</c> file, which gives null if it is about something else.</summary>
    /// <exception cref="EmbersException">It is not such a file, or does not fit the image.</exception>
    public static Animation? Parse(string json, string name, Size image, Action<string> warn) =>
        PackJson.Read(json, name, "an .mcmeta file", root =>
        {
            root.CheckKeys(["animation", "texture", "gui", "villager"], name, warn);
            if (root.Member("animation")?.Expect(JsonValueKind.Object, "animation") is not { } given)
            {
                return null;
            }

            given.CheckKeys(Keys, name, warn);
            var frame = FrameSizeOf(given, image);
            var count = image.Width / frame.Width * (image.Height / frame.Height);
            var blends = given.Member("interpolate")?.ValueKind == JsonValueKind.True;
            return new Animation(image, frame, StepsOf(given, count), blends);
        });

    /// <summary>The first tick of the loop that looks as this one does.</summary>
    public int Settle(long tick)
    {
        var within = (int)(tick % Ticks);
        var step = StepAt(within);
        var length = _starts[step + 1] - _starts[step];
        var stage = _blends ? (length + Blends - 1) / Blends : length;
        return within - ((within - _starts[step]) % stage);
    }

    public Bitmap Draw(Bitmap image, int tick, Size size)
    {
        var within = tick % Ticks;
        var step = StepAt(within);
        var picture = image.Resize(PartOf(step), size);
        if (_blends && within > _starts[step])
        {
            var share = (float)(within - _starts[step]) / (_starts[step + 1] - _starts[step]);
            picture.Blend(image.Resize(PartOf((step + 1) % _frames.Length), size), share);
        }

        return picture;
    }

    private static Size FrameSizeOf(JsonElement given, Size image)
    {
        var side = Math.Min(image.Width, image.Height);
        var width = given.Number("width");
        var height = given.Number("height");
        var size = width is null && height is null ? new SizeF(side, side) : new(width ?? image.Width, height ?? image.Height);
        return size is { Width: >= 1, Height: >= 1 } && size.Width <= image.Width && size.Height <= image.Height
            ? size.ToSize()
            : throw new JsonException($"its frames do not fit the image, which is {image.Width}x{image.Height}.");
    }

    private static (int Frame, int Ticks)[] StepsOf(JsonElement given, int count)
    {
        var usual = TicksOf(given.Number("frametime") ?? 1);
        var listed = given.List("frames");
        if ((listed.Length > 0 ? listed.Length : count) > MaxSteps)
        {
            throw new JsonException($"it has more than {MaxSteps} frames.");
        }

        if (listed.Length == 0)
        {
            return [.. Enumerable.Range(0, count).Select(frame => (frame, usual))];
        }

        // Minecraft too passes over a frame that the image does not have.
        var steps = listed
            .Select(step => (Index: (step.Member("index") ?? step).AsNumber("index"), Ticks: step.Number("time") ?? usual))
            .Where(step => step.Index >= 0 && step.Index < count)
            .Select(step => ((int)step.Index, TicksOf(step.Ticks)))
            .ToArray();
        return steps.Length > 0 ? steps : throw new JsonException($"it lists none of the image's {count} frames.");
    }

    private static int TicksOf(float time) => (int)Math.Clamp(time, 1, MaxStepTicks);

    private int StepAt(int tick)
    {
        var found = Array.BinarySearch(_starts, tick);
        return found >= 0 ? found : ~found - 1;
    }

    private Rectangle PartOf(int step) =>
        new(new(_frames[step] % _columns * FrameSize.Width, _frames[step] / _columns * FrameSize.Height), FrameSize);
}
