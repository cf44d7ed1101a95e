namespace Embers.Text.Tests;

public class TypedAnswerTests
{
    private static readonly Message Asking = Message.FromMarkup("Your name? <input max=3/>");

    [Fact]
    public void A_field_makes_its_message_wait_for_an_answer_with_no_choice()
    {
        var stored = Asking.AsStored();

        Assert.Equal((true, true, 3), (stored.Waits, stored.Offers(null), stored.Input.MaxLength));
    }

    [Theory]
    [InlineData("Ada", null)]
    [InlineData("e\u0301👨‍👩‍👧🇯🇵", null)]
    [InlineData("Adam", "has 4 characters")]
    [InlineData("a\nb", "line break")]
    [InlineData("  ", "needs a text")]
    [InlineData(null, "needs a text")]
    public void A_text_is_measured_in_the_characters_that_a_player_sees(string? text, string? problem)
    {
        var found = Asking.ProblemWithText(null, text);

        Assert.Equal(problem is null, found is null);
        Assert.Contains(problem ?? "", found ?? "");
    }

    [Fact]
    public void A_heap_of_accents_and_half_an_emoji_are_refused()
    {
        Assert.Contains("1000 bytes", Asking.ProblemWithText(null, "a" + new string('\u0301', 600)));
        Assert.Contains("broken", Asking.ProblemWithText(null, "a\uD83D"));
    }

    [Fact]
    public void Only_a_field_takes_text_and_a_choice_may_leave_it_empty()
    {
        Assert.Contains("takes no text", Message.FromMarkup("<prompt/>").ProblemWithText(null, "Ada"));
        Assert.Null(Message.FromMarkup("<input/> <choice skip>Skip</choice>").ProblemWithText("skip", null));
    }

    [Theory]
    [InlineData("a\r\nbcd", "abc")]
    [InlineData("ab👨‍👩‍👧c", "ab👨‍👩‍👧")]
    public void A_field_keeps_the_whole_characters_that_fit(string typed, string kept) =>
        Assert.Equal(kept, Asking.Input.Accept(typed));

    [Fact]
    public void The_text_reaches_the_server()
    {
        var answer = new AnswerInput("name", 7) { Text = "安娜" };
        using var writer = new PacketWriter();
        answer.WriteTo(writer);
        var packet = new PacketReader(writer.Written);
        packet.MoveNext();

        Assert.Equal(answer, InputCodec.Read(packet));
    }

    [Fact]
    public void Each_change_of_a_vote_reaches_the_viewer()
    {
        var at = DateTimeOffset.UnixEpoch;
        var vote = new ScreenMessage("v", Message.FromMarkup("[vote]<choice a>A</choice><choice b>B</choice>"), at);
        var decoder = new ScreenDecoder("ann");
        Screen before = null;
        foreach (var tally in new VoteTally[] { new([0, 0]), new([1, 0]), new([1, 1], "b"), null })
        {
            var screen = new Screen("ann", at, [vote with { Opening = 1, Votes = tally }]);
            using var writer = new PacketWriter();
            ScreenChange.Between(before, screen).ForEach(change => change.WriteTo(writer));
            writer.Frame(at);
            for (var packet = new PacketReader(writer.Written.ToArray()); packet.MoveNext();)
            {
                before = decoder.Apply(packet);
            }

            Assert.Equal(screen, before);
        }
    }
}
