using Embers.Text;

namespace Embers.Render.Tests;

public class CallbackTests
{
    [Theory]
    [InlineData(30, false)]
    [InlineData(240, false)]
    [InlineData(30, true)]
    public void Events_fire_once_and_in_order_at_any_frame_rate(int rate, bool stalls)
    {
        List<string> fired = [];
        var frames = new FrameBuilder(new() { OnEvent = (_, id) => fired.Add(id) });
        var screen = Draw.Screen(
            "<typewriter speed=30><event id=a/>0123456789<event id=b/>0123456789<event id=c/><wait ms=9000/><event id=never/>x");
        foreach (var frame in Enumerable.Range(0, 3 * rate).Where(frame => !stalls || frame < 3 || frame > 3 + (2 * rate)))
        {
            frames.Build(screen, Draw.At((double)frame / rate), 640 + (frame / rate), 480);
        }

        Assert.Equal(["a", "b", "c"], fired);
        Assert.Equal(
            new FrameBuilder().Build(screen, Draw.At(3), 640, 480).Fingerprint(),
            frames.Build(screen, Draw.At(3), 640, 480).Fingerprint());
    }

    [Fact]
    public void A_stall_that_outlasts_a_message_still_raises_what_it_reached()
    {
        List<string> fired = [];
        var frames = new FrameBuilder(new() { OnEvent = (_, id) => fired.Add(id) });
        var screen = Draw.Screen("<typewriter>a<wait ms=500/><event id=due/><wait ms=900/><event id=late/>", 20);

        frames.Build(screen, Draw.At(0), 640, 480);
        frames.Build(screen, Draw.At(5), 640, 480);

        Assert.Equal(["due"], fired);
    }

    [Fact]
    public void Each_key_but_a_space_sounds()
    {
        List<string> heard = [];
        var frames = new FrameBuilder(new() { OnSound = (_, sound) => heard.Add(sound) });
        var screen = Draw.Screen("<typewriter speed=100 sound=tick>ab c");
        for (var frame = 0; frame < 60; frame++)
        {
            frames.Build(screen, Draw.At(frame / 60.0), 640, 480);
        }

        Assert.Equal(["tick", "tick", "tick"], heard);
    }

    [Fact]
    public void A_screen_reader_gets_each_text_once()
    {
        List<string> read = [];
        var frames = new FrameBuilder(new() { OnText = (_, text) => read.Add(text) });
        foreach (var markup in new[]
            {
                "<type>Got <item id=a:gold_ingot count=2/>",
                "<b>Got <item id=a:gold_ingot count=2/>",
                "Code <obf>123",
            })
        {
            frames.Build(Draw.Screen(markup), Draw.Start, 640, 480);
            frames.Build(Draw.Screen(markup), Draw.At(1), 800, 480);
        }

        Assert.Equal(["Got 2 gold ingot", "Code ???"], read);
    }

    [Fact]
    public void The_hit_test_finds_visible_text_that_has_a_click()
    {
        const string Markup = "[scale 2]<typewriter speed=100>ab<click action=open value=door>cd</click>e";
        var frames = new FrameBuilder();
        var layout = Draw.Layout(Markup);
        string Hit(int cluster, double seconds)
        {
            frames.Build(Draw.Screen(Markup), Draw.At(seconds), Draw.Width, Draw.Height);
            return frames.HitTest(layout.Origin.X + ((layout.Clusters[cluster].X + 1) * 4), layout.Origin.Y + 16)?.Click.Value;
        }

        Assert.Equal([null, null, "door", "door", null], Enumerable.Range(0, 5).Select(cluster => Hit(cluster, 1)));
        Assert.Null(Hit(3, 0.25));
    }

    [Fact]
    public void A_games_drawer_gets_the_entities_that_it_wants()
    {
        var list = new FrameBuilder(new() { EntityDrawer = new PigDrawer() }).Build(
            Draw.Screen("[shadow false]<entity id=pig scale=2 yaw=10 spin=1 anim=walk/><entity id=cow/>"), Draw.At(1), 640, 480);

        var pig = Assert.Single(list.Entities.ToArray());
        Assert.Equal(("walk", 32, 30, 1), (pig.Entity.Animation, pig.Size, pig.Yaw, list.Quads.Length));
    }

    [Fact]
    public void A_missing_effect_is_logged_once_and_its_text_is_drawn()
    {
        List<string> warnings = [];
        var frames = new FrameBuilder(new() { OnWarning = warnings.Add });
        frames.Build(Draw.Screen("<sparkle>one</sparkle>"), Draw.Start, 640, 480);

        Assert.Equal(6, frames.Build(Draw.Screen("<sparkle n=2>two</sparkle>"), Draw.Start, 640, 480).Quads.Length);
        Assert.Contains("'sparkle'", Assert.Single(warnings));
    }

    private sealed class PigDrawer : IEntityDrawer
    {
        public bool CanDraw(InlineEntity entity) => entity.Id == "pig";

        public void Draw(in PlacedEntity entity) => throw new InvalidOperationException("Only an overlay draws.");
    }
}
