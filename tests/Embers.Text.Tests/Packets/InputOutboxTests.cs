namespace Embers.Text.Tests;

public class InputOutboxTests
{
    private static readonly DateTimeOffset Start = DateTimeOffset.UnixEpoch;
    private static readonly ScreenMessage Asked = new("q", Message.FromMarkup("<choice a>A<choice b>B"), Start) { Opening = 7 };

    [Fact]
    public void A_press_is_kept_until_a_screen_confirms_it()
    {
        var outbox = new InputOutbox();
        outbox.Add(new RevealInput("q", 7));
        outbox.Add(new AnswerInput("q", 7, "a"));
        outbox.Add(new AnswerInput("q", 7, "b"));
        MessageInput[] After(ScreenMessage shown)
        {
            outbox.Settle(new("p", Start, [shown]));
            return [.. outbox.Read().Inputs.OfType<MessageInput>()];
        }

        Assert.Equal([new RevealInput("q", 7), new AnswerInput("q", 7, "b")], After(Asked));
        Assert.Equal([new AnswerInput("q", 7, "b")], After(Asked with { RevealCompletedAt = Start }));
        Assert.Empty(After(Asked with { Opening = 8 }));
    }

    [Fact]
    public void An_answer_that_is_no_longer_on_offer_is_dropped()
    {
        var outbox = new InputOutbox();
        outbox.Add(new AnswerInput("q", 7, "a"));

        outbox.Settle(new("p", Start, [Asked with { Message = Message.FromMarkup("<choice id=a disabled>A") }]));

        Assert.Empty(outbox.Read().Inputs.OfType<MessageInput>());
    }
}
