using Embers.Text;

namespace Embers.Render.Tests;

public class ReaderTests
{
    [Theory]
    [InlineData("{a} won 3!", "אבג", "", "גבא won 3!")]
    [InlineData("To {a} 25 points", "אבג", "", "To גבא 25 points")]
    [InlineData("{a} > {b}", "אב", "גד", "בא > דג")]
    [InlineData("{a} אב 3!", "Sam", "", "!3 בא Sam")]
    [InlineData("אב {a}/{b}", "3", "10", "3/10 בא")]
    [InlineData("{a} left now", "Al\u202E", "", "Al left now")]
    [InlineData("{a} left now", "Al\u2069\u202E", "", "Al left now")]
    [InlineData("{a} left now", "Al\u2067", "", "Al left now")]
    [InlineData("\n <item id=x/><b>{a}</b> 2 {b}<br>{a} 3 x", "אב", "y", "\uFFFCבא 2 yבא 3 x")]
    [InlineData("<lang key=k args={a} fallback='%s 3 x'>", "אב", "", "בא 3 x")]
    [InlineData("{a}", "אב!", "", "!בא")]
    public void An_argument_never_reorders_its_sentence(string markup, string a, string b, string leftToRight)
    {
        var stored = Message.FromNbt(Message.FromMarkup(markup, null, ("a", a), ("b", b)).ToNbt());
        var layout = MessageLayout.Create(stored, new(Draw.Width, Draw.Height), new AssetLibrary(null, null, _ => { }));

        var seen = layout.Clusters.Where(cluster => cluster.Width > 0).OrderBy(cluster => (cluster.Line, cluster.X));
        Assert.Equal(leftToRight, string.Concat(seen.Select(cluster => char.ConvertFromUtf32(cluster.CodePoint))));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("[align LEFT]", true)]
    public void A_paragraph_starts_at_its_own_side_unless_it_is_aligned(string tag, bool isAtLeft)
    {
        var stored = Message.FromNbt(Message.FromMarkup($"{tag}A line that is long<br>שלום<br>Hi").ToNbt());
        var layout = MessageLayout.Create(stored, new(Draw.Width, Draw.Height), new AssetLibrary(null, null, _ => { }));

        Assert.Equal([0, isAtLeft ? 0 : layout.Width - layout.Lines[1].Width, 0], layout.Lines.Select(line => line.X));
    }

    [Theory]
    [InlineData("", "น้ำพุผู้ดูแล", "ชี้ที่นี่สิ่งนี้")]
    [InlineData("<size 2>", "น้ำพุผู้ดูแล", "ชี้ที่นี่สิ่งนี้")]
    [InlineData("", "ngụy trạng quỵ", "ỔN ẴM ẾCH ỖI")]
    [InlineData("", "བསྒྲུབས་སྐུ", "ཀོ་ཁི་རྡོ")]
    public void The_ink_of_two_lines_does_not_touch(string tag, string upper, string lower)
    {
        var first = Draw.Ink(Draw.Pixels($"[scale 2][shadow false]{tag}{upper}<br><color FFFFFF00>{lower}"));
        var second = Draw.Ink(Draw.Pixels($"[scale 2][shadow false]{tag}<color FFFFFF00>{upper}</color><br>{lower}"));

        Assert.InRange(second.Top - first.Bottom, -1, 24);
    }

    [Fact]
    public void Plain_Latin_lines_are_nine_apart() =>
        Assert.Equal([0, 9], Draw.Layout("Gypsy jog<br>The Hill").Lines.Select(line => line.Y));

    [Fact]
    public void Korean_wraps_at_spaces_unless_a_word_is_too_long()
    {
        Assert.Equal(["용사가 ", "마을로 ", "돌아왔다."], Draw.Layout("[wrap 44]용사가 마을로 돌아왔다.").Lines());
        Assert.Equal(["안녕하", "세요"], Draw.Layout("[wrap 25]안녕하세요").Lines());
    }

    [Theory]
    [InlineData("他说“走吧”……", "他“走”…")]
    [InlineData("“门开了”", "“门”")]
    [InlineData("“Go” … 走 x", "“G”…x")]
    public void Punctuation_takes_the_font_of_the_text_round_it(string text, string inOneFont)
    {
        var layout = Draw.Layout(text);

        var fonts = layout.Clusters.Where(cluster => inOneFont.Contains((char)cluster.CodePoint))
            .Select(cluster => layout.Glyphs[cluster.FirstGlyph].Shape.Source);
        Assert.Single(fonts.Distinct());
    }
}
