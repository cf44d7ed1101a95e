using Embers.Text;

namespace Embers.Render.Tests;

/// <summary>A viewer whose frames are built at given seconds, with all that it has sent, fired and said.</summary>
internal sealed class Player
{
    public Player(string markup)
    {
        Frames = new(new() { OnEvent = (_, id) => Events.Add(id) });
        Input.Sent += Sent.Add;
        Input.FocusChanged += Said.Add;
        Messages = [new("m", Message.FromMarkup(markup), Draw.Start) { Opening = 7, Channel = "c" }];
    }

    public FrameBuilder Frames { get; }

    public PlayerInput Input => Frames.Input;

    public ScreenMessage[] Messages { get; set; }

    public List<MessageInput> Sent { get; } = [];

    public List<string> Events { get; } = [];

    public List<string> Said { get; } = [];

    public DrawList See(double seconds) =>
        Frames.Build(new("p", Draw.Start, [.. Messages]), Draw.At(seconds), Draw.Width, Draw.Height);

    /// <summary>What a viewer that has had no input draws of the same screen.</summary>
    public string Replayed(double seconds) => new Player("") { Messages = Messages }.See(seconds).Fingerprint();

    /// <summary>Sees the choices, and waits until they take input.</summary>
    public Player Ready()
    {
        See(10);
        See(10.2);
        return this;
    }
}
