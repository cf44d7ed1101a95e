using Embers.Testing;
using Embers.Text;
using static Embers.Render.Tests.TestPack;

namespace Embers.Render.Tests;

public sealed class IconTests : IDisposable
{
    private const string Gem = "[scale 4]<item id=a:gem/>";

    private readonly TestPack _pack = new();

    public IconTests()
    {
        _pack.Image("a/textures/things/red.png", "rr", "rr");
        _pack.Image("a/textures/things/green.png", "gg", "gg");
        _pack.Image("minecraft/textures/item/spot.png", "b.", "..");
        _pack.Write("a/models/item/green.json", """{"textures":{"layer0":"a:things/green"}}""");
        _pack.Write("a/models/block/stove.json", """{"textures":{"top":"a:things/red","front":"#face"}}""");
    }

    public void Dispose() => _pack.Dispose();

    [Theory]
    [InlineData("models/item", """{"parent":"item/handheld","textures":{"layer0":"a:things/red"}}""", Red)]
    [InlineData("models/item", """{"textures":{"layer1":"item/spot","layer0":"a:things/red"}}""", Red, Blue)]
    [InlineData("models/item", """{"parent":"a:item/green"}""", Green)]
    [InlineData("models/item", """{"parent":"a:item/green","textures":{"layer0":"a:things/red"}}""", Red)]
    [InlineData("models/item", """{"parent":"item/spot"}""", Blue)]
    [InlineData("models/item", """{"base":{},"perspectives":{"gui":{"parent":"a:item/green"}}}""", Green)]
    [InlineData("models/block", """{"parent":"a:block/stove","textures":{"face":"a:things/green"}}""", Green)]
    [InlineData("items", """{"model":{"type":"model","model":"a:item/green"}}""", Green)]
    [InlineData("items", """{"model":{"on_true":{"model":"a:block/stove"},"on_false":{"model":"a:item/green"}}}""", Green)]
    public void An_icon_is_what_its_model_names(string folder, string model, params uint[] colors)
    {
        _pack.Write($"a/{folder}/gem.json", model);

        Assert.Equal(colors, _pack.Colors(Gem));
        Assert.Empty(_pack.Warnings);
    }

    [Theory]
    [InlineData("""{"parent":"a:item/gem"}""", "gem.json: the model 'a:item/gem' is its own parent")]
    [InlineData("""{"textures":{"layer0":"#x","x":"#layer0"}}""", "names itself")]
    [InlineData("""{"textures":[]}""", "'textures' must be an object")]
    [InlineData("""{"textures":{"layer0":"a:../../../../secret"}}""", "No pack has an icon")]
    public void A_bad_model_is_named_and_reads_nothing_outside_the_pack(string model, string cause)
    {
        Images.Write(Path.Combine(_pack.Root, "../secret.png"), "g");
        _pack.Write("a/models/item/gem.json", model);

        Assert.Empty(_pack.Colors(Gem));
        Assert.Contains(cause, _pack.Warnings[0]);
    }

    [Theory]
    [InlineData("{}", Red, Green, Blue, Red)]
    [InlineData("""{"frametime":2}""", Red, Red, Green, Green)]
    [InlineData("""{"frames":[2,{"index":0,"time":2},7]}""", Blue, Red, Red, Blue)]
    public void An_animation_shows_its_frames_tick_by_tick(string animation, params uint[] colors)
    {
        _pack.Image("a/textures/item/gem.png", "r", "g", "b");
        _pack.Write("a/textures/item/gem.png.mcmeta", $$"""{"animation":{{animation}}}""");

        Assert.Equal(colors, Enumerable.Range(0, 4).Select(tick => Assert.Single(_pack.Colors(Gem, tick / 20.0))));
        Assert.Empty(_pack.Warnings);
    }

    [Fact]
    public void An_animation_blends_and_holds_still_for_reduced_motion_and_allocates_nothing()
    {
        _pack.Image("a/textures/item/gem.png", "rb");
        _pack.Write("a/textures/item/gem.png.mcmeta", """{"animation":{"frametime":4,"interpolate":true}}""");
        var calm = _pack.Options() with { Viewer = new() { ReducedMotion = true } };
        var frames = new FrameBuilder(_pack.Options());
        var screen = Draw.Screen($"<bg texture=a:item/gem>{Gem}");
        long Loop()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var tick = 0; tick < 8; tick++)
            {
                frames.Build(screen, Draw.At(tick / 20.0), 640, 480);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Contains(0xFF800080, _pack.Pixels(Gem, 0.1));
        Assert.Equal(Draw.Pixels(Gem, 0, calm), Draw.Pixels(Gem, 0.2, calm));
        Assert.NotEqual(0, Loop());
        Assert.Equal(0, Loop());
    }

    [Fact]
    public void An_image_does_not_take_the_animation_of_the_one_that_it_replaces()
    {
        using var later = new TestPack();
        _pack.Image("a/textures/item/gem.png", "r", "r");
        _pack.Write("a/textures/item/gem.png.mcmeta", """{"animation":{}}""");
        later.Image("a/textures/item/gem.png", "g", "b");

        var pixels = Draw.Pixels(Gem, options: new() { Assets = new AssetPacks([_pack.Root, later.Root]) });

        Assert.Contains(Green, pixels);
        Assert.Contains(Blue, pixels);
    }
}
