using Embers.Text;

namespace Embers.Render.Tests;

public class LayoutTests
{
    public static TheoryData<Anchor, Align> Places
    {
        get
        {
            TheoryData<Anchor, Align> places = [];
            Array.ForEach(Enum.GetValues<Anchor>(), anchor =>
                Array.ForEach(Enum.GetValues<Align>(), align => places.Add(anchor, align)));
            return places;
        }
    }

    [Theory]
    [MemberData(nameof(Places))]
    public void Each_anchor_and_alignment_is_in_its_place_and_on_the_screen(Anchor anchor, Align align)
    {
        var markup = $"[anchor {SettingNames.Anchors[(int)anchor]}][align {align}][scale 3][shadow false]HH<br>HHHHHH<br>HHHH";
        var layout = Draw.Layout(markup);
        var ink = Draw.Ink(Draw.Pixels(markup));

        double Expected(int third, int screen, int length) => 8 + ((screen - 16 - length) * third / 2.0);
        Assert.Equal(Expected((int)anchor % 3, Draw.Width, ink.Right - ink.Left), ink.Left, 6.0);
        Assert.Equal(Expected((int)anchor / 3, Draw.Height, ink.Bottom - ink.Top), ink.Top, 13.0);
        Assert.All(layout.Lines, line => Assert.Equal((layout.Width - line.Width) * (int)align / 2, line.X, 0.3));
    }

    [Fact]
    public void Offsets_grow_right_and_down_and_stop_at_the_screens_edge()
    {
        Assert.Equal(new(20, 40), Draw.Layout("[offset x=10 y=20]x").Origin - Draw.Layout("x").Origin);
        var ink = Draw.Ink(Draw.Pixels("[offset x=9999 y=9999][shadow false]Hello"));
        Assert.True(ink is { Left: > 580, Right: <= Draw.Width, Top: > 455 }, $"{ink}");
    }

    [Theory]
    [InlineData(1280, 720, 3)]
    [InlineData(640, 480, 2)]
    [InlineData(639, 480, 1)]
    [InlineData(100, 100, 1)]
    public void The_GUI_scale_leaves_320_by_240(int width, int height, int scale) =>
        Assert.Equal(scale, new LayoutSettings(width, height).EffectiveGuiScale);

    [Fact]
    public void No_wrap_width_splits_a_cluster()
    {
        for (var width = 45; width >= 1; width--)
        {
            var layout = Draw.Layout($"[wrap {width}]<wave>🤎🖤💙👨‍👩‍👧</wave>");
            Assert.Equal([0, 2, 4, 6], layout.Clusters.Select(cluster => cluster.TextStart));
            Assert.Equal("🤎🖤💙👨‍👩‍👧", string.Concat(layout.Lines()));
            Assert.All(layout.Lines, line => Assert.True(line.ClusterCount == 1 || line.Width <= width));
        }
    }

    [Fact]
    public void Chinese_wraps_and_no_line_starts_with_a_comma()
    {
        for (var width = 17; width < 100; width += 4)
        {
            var lines = Draw.Layout($"[wrap {width}]这是一个很长的句子，没有空格。").Lines();
            Assert.True(lines.Length > 1);
            Assert.DoesNotContain(lines, line => line[0] is '，' or '。');
        }
    }

    [Fact]
    public void Thai_wraps_between_words() => Assert.Equal(["ภาษา", "ไทย", "ง่าย"], Draw.Layout("[wrap 21]ภาษาไทยง่าย").Lines());

    [Theory]
    [InlineData("ยินดี|ต้อนรับ|สู่|หมู่บ้าน|ของ|เรา")]
    [InlineData("เด็ก|วิ่ง|เร็วๆ|ไป|กรุงเทพฯ")]
    [InlineData("ສະບາຍດີ|ທຸກ|ຄົນ")]
    [InlineData("ខ្ញុំ|ស្រឡាញ់|អ្នក")]
    public void Text_with_no_spaces_is_split_into_its_words(string words)
    {
        var text = words.Replace("|", "");
        int[] ends = [0, .. WordDictionary.WordEnds(text)];

        Assert.Equal(words.Split('|'), ends.Zip(ends[1..], (start, end) => text[start..end]));
    }

    [Fact]
    public void No_word_jumps_while_it_is_typed()
    {
        const string Markup = "[wrap 34][shadow false]<typewriter>aaa bbbbbb";
        var whole = Draw.Quads(Markup, 1).Select(quad => quad.Origin).ToArray();

        Assert.Equal(["aaa ", "bbbbbb"], Draw.Layout(Markup).Lines());
        Assert.Equal(whole[..5], Draw.Quads(Markup, 0.11).Select(quad => quad.Origin));
    }

    [Fact]
    public void Hebrew_is_laid_out_right_to_left_and_typed_in_reading_order()
    {
        const string Markup = "[shadow false]<typewriter speed=100>שלום abc";
        var x = Draw.Layout(Markup).Clusters.Select(cluster => cluster.X).ToArray();

        Assert.Equal([5, 6, 7, 4, 3, 2, 1, 0], Enumerable.Range(0, 8).OrderBy(i => x[i]));
        Assert.Equal(Draw.Quads(Markup, 9).Max(quad => quad.Origin.X), Assert.Single(Draw.Quads(Markup, 0.05)).Origin.X);
    }

    [Theory]
    [InlineData("<wave a=2>")]
    [InlineData("<shake a=3>")]
    public void Joined_letters_stay_joined(string tag)
    {
        var rest = Draw.Quads("[shadow false]عليكم");
        var moved = Draw.Quads($"[shadow false]{tag}عليكم", 0.3);
        var shifts = rest.Zip(moved, (a, b) => b.Origin - a.Origin).ToArray();

        Assert.True(shifts[0].Length() > 0.5);
        Assert.All(shifts, shift => Assert.Equal(0, (shift - shifts[0]).Length(), 0.01));
        Assert.NotEqual(
            Draw.Layout("ع").Glyphs[0].Shape.Id,
            Draw.Layout("عليكم").Glyphs[Draw.Layout("عليكم").Clusters[0].FirstGlyph].Shape.Id);
    }

    [Fact]
    public void Letters_of_a_ligature_move_on_their_own()
    {
        var shifts = Draw.Quads("[shadow false]office waffle")
            .Zip(Draw.Quads("[shadow false]<wave a=2>office waffle", 0.2), (a, b) => b.Origin.Y - a.Origin.Y);

        Assert.Equal(12, shifts.Distinct().Count());
    }

    [Fact]
    public void A_wave_of_nothing_is_the_same_pixels_as_plain_text() =>
        Assert.True(Draw.Pixels("office é").AsSpan().SequenceEqual(Draw.Pixels("<wave a=0>office é</wave>", 0.4)));

    [Theory]
    [InlineData("Hello")]
    [InlineData("السلام عليكم")]
    [InlineData("שלום")]
    [InlineData("नमस्ते क्षत्रिय")]
    [InlineData("สวัสดีครับ")]
    [InlineData("你好，こんにちは 안녕")]
    [InlineData("👨‍👩‍👧🔥🇸🇪")]
    public void No_script_has_a_missing_glyph(string text) =>
        Assert.All(["", "<b>", "<i>"], style =>
            Assert.DoesNotContain(Draw.Layout(style + text).Glyphs, glyph => glyph.Shape.Id == 0));

    [Fact]
    public void Emoji_are_in_colour() =>
        Assert.Contains(Draw.Pixels("[scale 4]💙"), pixel => (byte)(pixel >> 16) > 200 && (byte)pixel < 100);
}
