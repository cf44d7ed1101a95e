using Embers.Actors;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class ModpackScriptTests
{
    [Theory]
    [InlineData("{}", "[anchor MIDDLE]")]
    [InlineData(
        """{anchor:"TOP_LEFT",background:1,color:"#55FF55",size:1.5f,offsetY:68,offsetX:-6,typewriter:2,align:"TOP_RIGHT"}""",
        "[anchor TOP_LEFT][align RIGHT][bg][scale 1.5][offset x=-6 y=68]<color 55FF55><typewriter speed=25>")]
    [InlineData(
        "{ anchor: CENTER_LEFT, gradient: [0xFF0000, 255], fadeIn: 5, fadeOut: 20, shadow: 0b, wrap: 200, typewriterCenter: 1b }",
        "[anchor MIDDLE_LEFT][fade in=5 out=20][shadow false][wrap 200]<grad colors=FF0000,0000FF>")]
    [InlineData(
        "{bgColor:0x330000,bgGradient:[0xFF0000,0x660000],bgAlpha:0.5,background:false}",
        "[anchor MIDDLE][bg color=80330000 borderstart=FF0000 borderend=660000]")]
    [InlineData(
        """{bgGradient:{start:"#FF000080",end:"blue"},borderColor:'#FFF'}""",
        "[anchor MIDDLE][bg from=80FF0000 to=blue bordercolor=FFFFFF]")]
    [InlineData(
        """{textureBackground:{texture:"a:gui/p.png",mode:"CROP",paddingX:6,paddingY:4},font:"a:b",bold:true,underlined:1b}""",
        "[anchor MIDDLE][bg texture=a:gui/p.png fit=crop padding=6]<font a:b><b><u>")]
    [InlineData("""{background:"a:p.png",obfuscate:1b}""", "[anchor MIDDLE][bg texture=a:p.png]<obfuscate>")]
    [InlineData(
        """{obfuscate:"RIGHT",obfuscateSpeed:0.1,shakeRandom:2f,charShakeWave:0.5f}""",
        "[anchor MIDDLE][vibrate a=2]<wave a=0.5><obfuscate mode=reveal direction=right speed=500>")]
    [InlineData(
        """{obfuscate:1b,obfuscateReveal:"CENTER_OUT"}""",
        "[anchor MIDDLE]<obfuscate mode=reveal direction=center speed=50>")]
    public void Sendcustom_is_send_with_the_tags_for_its_NBT(string nbt, string tags) =>
        AssertSends($"execute as @p run emberstextapi sendcustom @s {nbt} 80 It is §6late", $"{tags}It is §6late");

    [Theory]
    [InlineData("emberstextapi send @s 80 10 20 \"Hi\"", "[fade in=10 out=20]Hi")]
    [InlineData("emberstextapi send @s 80 10 \"&6Hi\"", "[fade in=10]§6Hi")]
    [InlineData("emberstextapi send @s 80 1 2 {\"text\":\"Hi\",\"bold\":true}", "[fade in=1 out=2]<b>Hi")]
    [InlineData("emberstextapi send @s 80 10 seconds left", "10 seconds left")]
    [InlineData("eta send @s 80 \"\\u00A76R&D\"", "§6R&D")]
    [InlineData("eta send @s 80 '[{\"selector\":\"@s\"},\" won\"]'", "alice won")]
    [InlineData("eta send @s 80 'Halt!'", "'Halt!'")]
    [InlineData("$eta sendcustom @s {wrap:$(n)} 80 {\"text\":\"$(who)\"}", "[anchor MIDDLE][wrap 90]\\<b>\"")]
    public void Fade_times_and_components_are_read(string line, string markup) => AssertSends(line, markup);

    [Theory]
    [InlineData("emberstextapi send @s 80 10 20 Hi", "'10 20' shows as text")]
    [InlineData("emberstextapi sendcustom @s {ofsetX:1} 80 Hi", "'ofsetX' is not read. Did you mean 'offsetX'?")]
    [InlineData("emberstextapi sendcustom @s {wrap:\"wide\"} 80 Hi", "'wrap' takes a number")]
    [InlineData("emberstextapi sendcustom @s {gradient:[]} 80 Hi", "'gradient' takes a colour")]
    [InlineData("eta send @s 80 Hi $(who)", "A line with macros starts with $")]
    public void What_is_not_read_is_warned_of(string line, string warning)
    {
        var script = Parse(line);

        Assert.Single(script.Steps);
        Assert.Contains(warning, Assert.Single(script.Warnings).Message);
    }

    [Theory]
    [InlineData("sendcustom @s 80 Hi", "NBT is missing")]
    [InlineData("sendcustom @s {wrap 5} 80 Hi", "expected a colon at character 7")]
    [InlineData("sendcustom @s {a:DEEP} 80 Hi", "nested more than 64 deep")]
    [InlineData("send @s 80 {\"extra\":DEEP}", "nested more than 64 deep")]
    [InlineData("queue @s c {\"extra\":DEEP}", "nested more than 64 deep")]
    public void A_bad_line_is_refused_with_its_cause(string line, string cause) => Assert.Contains(
        cause,
        Assert.Single(Parse(line.Replace("DEEP", new string('[', 200_000) + new string(']', 200_000))).Errors).Message);

    [Fact]
    public void The_mods_demonstration_does_not_refuse_the_file() =>
        Assert.Contains("'test'", Assert.Single(Parse("emberstextapi test 3").Skipped).Message);

    private static void AssertSends(string line, string markup)
    {
        var script = Parse(line);
        Assert.Empty(script.Errors.Concat(script.Warnings));

        var message = Assert.Single(script.Steps).Command.Messages().Single();
        var expected = Message.FromMarkup(markup, 80);
        Assert.Empty(message.Warnings);
        Assert.Equal((expected.Settings, expected.Duration), (message.Settings, message.Duration));
        Assert.Equal(expected.Spans.AsEnumerable(), message.Spans);
    }

    private static Script Parse(string text) =>
        new ScriptParser(isFunction: true, "alice", MarkupOptions.Default, [("n", "90"), ("who", "<b>\"")]).Parse(text);
}
