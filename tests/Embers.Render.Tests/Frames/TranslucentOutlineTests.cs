using Embers.Testing;

namespace Embers.Render.Tests;

[Collection(nameof(OpenGlUsers))]
public sealed class TranslucentOutlineTests
{
    private const double HalfWay = 0.5;
    private const double Opaque = 1.5;

    public static TheoryData<string> Words =>
    [
        "[scale 4]<outline width=1 color=FF0000>little",
        "[scale 3]<outline width=2 color=FF0000>To WAVY fjord, ill",
        "[scale 1]<outline width=1 color=FF0000>A whole line of small letters",
        "[scale 4]<outline width=1 color=FF0000>שלום سلام",
    ];

    [Theory]
    [MemberData(nameof(Words))]
    public void Half_way_through_a_fade_an_outline_is_evenly_half_of_the_opaque_one(string word)
    {
        var markup = $"[shadow false][fade in=20]{word}";
        var half = Draw.Pixels(markup, HalfWay);
        var whole = Draw.Pixels(markup, Opaque);

        // The letters are white, so a pixel with no green has only outline.
        var solid = Enumerable.Range(0, whole.Length).Where(i => whole[i] == 0xFF0000FF).Select(i => half[i] >> 24).ToArray();

        Assert.True(solid.Length > 500);
        Assert.InRange(solid.Count(alpha => alpha > 160), 0, solid.Length / 500);
        Assert.InRange(solid.Count(alpha => alpha < 100), 0, 0);
    }

    [Fact]
    public void A_moving_outline_is_even_too_and_OpenGL_agrees()
    {
        const string Markup = "[shadow false][fade in=20][scale 4]<wave><outline width=1 color=FF0000>little";
        var cpu = Draw.Pixels(Markup, HalfWay);

        Assert.InRange(cpu.Count(pixel => (pixel & 0xFF00) == 0 && pixel >> 24 > 160), 0, 5);
        Assert.True(PixelMatch.Of(cpu, Draw.Pixels(Markup, HalfWay, backend: Backend.OpenGl)).IsClose);
    }

    [Fact]
    public void An_opaque_outline_is_one_quad_for_each_letter() =>
        Assert.Equal(12, Draw.Quads("[shadow false][scale 4]<outline width=1 color=FF0000>little").Length);
}
