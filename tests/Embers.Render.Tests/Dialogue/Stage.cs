using System.Numerics;
using Embers.Text;

namespace Embers.Render.Tests;

/// <summary>A viewer of some size, whose time moves on with each frame, and what its player can see.</summary>
internal sealed class Stage
{
    public const string Speech =
        "The road north is closed, traveller, and has been since the first snow. The last caravan that tried the pass came back "
        + "with half its mules and none of its courage. If you must go, you will need a guide, a warm cloak, and more luck than "
        + "I have ever seen one person carry. So tell me plainly: what is it that you want?";

    public static readonly ViewerSettings Phone = new() { PixelRatio = 3, IsTouch = true };

    public Stage(int width = 1280, int height = 720, ViewerSettings viewer = null, RenderOptions options = null)
    {
        Width = width;
        Height = height;
        Frames = new((options ?? new()) with { Viewer = viewer ?? new() });
        Input.Sent += Sent.Add;
    }

    public int Width { get; }

    public int Height { get; }

    public FrameBuilder Frames { get; }

    public PlayerInput Input => Frames.Input;

    public List<ScreenMessage> Messages { get; } = [];

    public List<MessageInput> Sent { get; } = [];

    public IEnumerable<AnswerInput> Answers => Sent.OfType<AnswerInput>();

    public double Seconds { get; private set; }

    public Screen Screen => new("p", Draw.Start, [.. Messages]);

    public DrawnMessage this[string id] => Frames.Shown.Single(shown => shown.Message.Id == id);

    public static string Choices(int count) =>
        string.Concat(Enumerable.Range(1, count).Select(number => $"<br><choice id={number}>Answer number {number}</choice>"));

    public static Vector2 Middle(Bounds box) => (box.Min + box.Max) / 2;

    public Stage Send(string id, string markup, double? seconds = null)
    {
        var message = Message.FromMarkup(markup);
        Assert.Empty(message.Warnings);
        Messages.Add(new(id, message, Draw.At(Seconds), seconds is null ? null : Draw.At(Seconds + seconds.Value))
        {
            Opening = message.Waits ? Messages.Count + 1 : 0,
        });
        return this;
    }

    /// <summary>A raid's HUD: a boss bar and a timer at the top, and three rows in each bottom corner.</summary>
    public Stage SendHud()
    {
        Send("boss", "[stack top][align CENTER][bg padding=3]<b>The Ember King</b><br><bar value=60 width=150 color=E0403A/>");
        Send("enrage", "[stack top][scale 0.8][bg padding=2]Enrage in <b><timer/></b>", 1200);
        for (var row = 0; row < 3; row++)
        {
            Send($"kill{row}", "[anchor BOTTOM_LEFT][stack kills gap=1 max=3][scale 0.8][bg padding=2]Ada slew an imp");
            Send($"loot{row}", "[anchor BOTTOM_RIGHT][stack loot gap=1 max=3][scale 0.8][bg padding=2]Gold ×3");
        }

        return this;
    }

    /// <summary>Builds the frame that comes after some seconds.</summary>
    public DrawList After(double seconds = 0.25)
    {
        Seconds += seconds;
        return Frames.Build(Screen, Draw.At(Seconds), Width, Height);
    }

    /// <summary>Shows the messages until their choices take input.</summary>
    public Stage Settle()
    {
        After(0.5);
        After();
        return this;
    }

    /// <summary>Where a line of a message is drawn.</summary>
    public Bounds BoxOfLine(string id, int line)
    {
        var shown = this[id];
        var laid = shown.Layout.Lines[line];
        var shift = shown.Scroll.IsActive ? shown.Scroll.Of(line).Shift : 0;
        return shown.Frame.Cover(new(new(laid.X, laid.Top + shift), new(laid.X + laid.Width, laid.Bottom + shift))).Bounds;
    }

    /// <summary>The lines of a message that are wholly in their pane and on the screen.</summary>
    public IEnumerable<int> LinesInView(string id)
    {
        var shown = this[id];
        return Enumerable.Range(0, shown.IsVisible ? shown.Layout.Lines.Length : 0)
            .Where(line => (!shown.Scroll.IsActive || shown.Scroll.Of(line).Shows(line)) && IsOnScreen(BoxOfLine(id, line)));
    }

    public bool IsOnScreen(Bounds box)
    {
        var safe = Frames.Viewer.SafeArea;
        return box.Min.X >= safe.Left - 1 && box.Min.Y >= safe.Top - 1
            && box.Max.X <= Width - safe.Right + 1 && box.Max.Y <= Height - safe.Bottom + 1;
    }

    public Bounds BoxOfChoice(string id, int choice) => this[id].Waiting.Question.Areas.First(area => area.Choice == choice).Box;

    public void Swipe(Vector2 from, float down)
    {
        Input.PointerDown(from.X, from.Y);
        Input.PointerMove(from.X, from.Y + (down / 2));
        Input.PointerUp(from.X, from.Y + down);
        After();
    }
}
