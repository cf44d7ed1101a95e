using Embers.Text;

namespace Embers.Render.Tests;

public class LookTests
{
    [Fact]
    public void A_halo_is_painted_over_the_shadow()
    {
        var list = new FrameBuilder().Build(Draw.Screen("<neon>x"), Draw.Start, 640, 480);

        Assert.Equal([QuadKind.Field, QuadKind.Halo, QuadKind.Field], list.Batches.ToArray().Select(batch => batch.Kind));
    }

    [Theory]
    [InlineData("<grad from=FF0000 to=00FFFF hue>████")]
    [InlineData("<grad from=FF8000 to=0080FF><b>██</b>██")]
    [InlineData("<rainbow>████")]
    public void A_large_gradient_has_no_steps_and_no_seams(string markup)
    {
        var pixels = Draw.Pixels($"[scale 10][shadow false]{markup}");
        var ink = Draw.Ink(pixels);
        var row = pixels.AsSpan((((ink.Top + ink.Bottom) / 2) * Draw.Width) + ink.Left + 2, ink.Right - ink.Left - 4).ToArray();

        Assert.True(row.Distinct().Count() > 50);
        Assert.All(row, pixel => Assert.Equal(0xFFu, pixel >> 24));
        Assert.All(row.Zip(row.Skip(1)), pair => Assert.All([0, 8, 16], shift =>
            Assert.InRange((byte)(pair.First >> shift) - (byte)(pair.Second >> shift), -12, 12)));
    }

    [Fact]
    public void A_colour_inside_a_gradient_stays_flat_and_small_text_is_not_cut_up()
    {
        Assert.Equal(2, Draw.Quads("[scale 8][shadow false]<grad><color red>a</color><color blue>b").Length);
        Assert.Equal(4, Draw.Quads("[shadow false]<grad>abcd").Length);
    }

    [Theory]
    [InlineData(0x202030)]
    [InlineData(0x7BA4FF)]
    [InlineData(0xF0EAD8)]
    public void Every_preset_keeps_a_contrast_of_three_at_each_moment(int backdrop)
    {
        var picture = new PictureOptions { Width = 480, Height = 80 };
        var back = Pixel.Pack(Rgba.FromRgb(backdrop).ToVector());
        var pixels = new uint[picture.Width * picture.Height];
        using var renderer = new PictureRenderer(new() { Viewer = new() { GuiScale = 4 } }, Backend.Cpu);
        foreach (var preset in Preset.InOrder)
        {
            var screen = Draw.Screen($"<{preset.Name}>The Gate Awakens");
            for (var tick = 0; tick < 48; tick += 4)
            {
                renderer.Draw(screen, Draw.At(tick / 20.0), picture with { Backdrop = Backdrop.Transparent }, back, pixels);
                var clear = pixels.Count(pixel => pixel != back && Contrast(pixel, back) >= 3);
                Assert.True(clear > 200, $"{preset.Name} has {clear} clear pixels at tick {tick}.");
            }
        }
    }

    // As WCAG 2 defines it.
    private static double Contrast(uint one, uint other)
    {
        static double Light(uint level) => level < 11 ? level / 3294.6 : Math.Pow(((level / 255.0) + 0.055) / 1.055, 2.4);
        static double Luminance(uint pixel) =>
            0.05 + (0.2126 * Light((byte)pixel))
            + (0.7152 * Light((byte)(pixel >> 8))) + (0.0722 * Light((byte)(pixel >> 16)));

        var ratio = Luminance(one) / Luminance(other);
        return Math.Max(ratio, 1 / ratio);
    }
}
