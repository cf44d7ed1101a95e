using Embers.Text;

namespace Embers.Render.Tests;

public class ViewerLimitTests
{
    [Theory]
    [InlineData(0, 0, "abc")]
    [InlineData(2, 0, "bc")]
    [InlineData(0, 30, "c")]
    [InlineData(1, 10, "")]
    public void A_viewer_sees_only_the_newest_messages_and_for_no_longer_than_it_allows(int most, int ticks, string seen)
    {
        var opened = "abcd".Select((id, i) => new ScreenMessage($"{id}", Message.FromMarkup($"{id}"), Draw.At(i)));
        var viewer = new ViewerSettings { MaxMessages = most, MaxDurationTicks = ticks };
        var text = "";
        var frames = new FrameBuilder(new() { Viewer = viewer, OnText = (_, shown) => text += shown });

        frames.Build(new("p", Draw.Start, [.. opened]), Draw.At(2.9), Draw.Width, Draw.Height);

        Assert.Equal(seen, text);
    }
}
