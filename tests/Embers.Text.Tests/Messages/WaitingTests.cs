namespace Embers.Text.Tests;

public class WaitingTests
{
    [Theory]
    [InlineData("Hello", false)]
    [InlineData("Hello<prompt/>", true)]
    [InlineData("<dur:40>[scale 2]<choice a>A", true)]
    [InlineData("waits {x}", false)]
    [InlineData("<choice>No id</choice>", false)]
    public void A_message_waits_if_it_has_a_prompt_or_a_choice_in_any_form(string markup, bool waits)
    {
        var message = Message.FromMarkup(markup, null, ("x", "<prompt/>"));

        Message[] forms = [message, Message.FromStored(message.ToNbt()), Message.FromNbt(message.ToNbt())];

        Assert.All(forms, form => Assert.Equal(waits, form.Waits));
    }

    [Theory]
    [InlineData("No duration")]
    [InlineData("<dur:40>A duration<prompt/>")]
    [InlineData("<dur:-1>No end")]
    public void A_stored_message_has_the_duration_that_it_was_made_with(string markup)
    {
        var message = Message.FromMarkup(markup, null, ("duration", "7"));

        Assert.Equal(message.Duration, Message.FromStored(message.ToNbt()).Duration);
    }

    [Fact]
    public void Asking_a_stored_message_whether_it_waits_allocates_nothing()
    {
        var bytes = Message.FromMarkup("<wave>Hello").ToNbt();
        _ = Message.FromStored(bytes).Choices;
        var message = Message.FromStored(bytes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var isPlain = !message.Waits && message.Choices.IsEmpty && !message.MayHaveBars;

        Assert.Equal((true, 0), (isPlain, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    [Fact]
    public void Choices_have_their_text_and_flags_and_one_ends_the_one_before()
    {
        var message = Message.FromMarkup(
            "Well?<br><choice id=yes>I <b>will</b>, {who}.<br><choice id=no default disabled>No</choice> <choice later default>…",
            null,
            ("who", "sir"));

        Assert.Equal(
            [new("yes", "I will, sir."), new("no", "No", true, true), new("later", "…", true)],
            message.Choices.ToArray());
        Assert.Equal("later", message.DefaultChoice.Id);
    }

    [Theory]
    [InlineData("<choice a>A</choice>", "a", true)]
    [InlineData("<choice a>A</choice>", "A", false)]
    [InlineData("<choice a>A</choice><prompt/>", null, false)]
    [InlineData("<choice id=a disabled>A</choice>", "a", false)]
    [InlineData("<choice id=a disabled>A</choice>", null, false)]
    [InlineData("<choice id=a disabled>A</choice><prompt/>", null, true)]
    [InlineData("Go on<prompt/>", "a", false)]
    [InlineData("Go on", null, false)]
    public void Only_an_enabled_choice_or_a_lone_prompt_is_on_offer(string markup, string? answer, bool isOffered) =>
        Assert.Equal(isOffered, Message.FromMarkup(markup).Offers(answer));

    [Theory]
    [InlineData("<choice>Yes</choice>", "has no id")]
    [InlineData("<choice id=a/>", "has no text")]
    [InlineData("<choice id=a disabled>A", "Every choice is disabled")]
    [InlineData("<choice id=a default>A<choice id=b default>B", "More than one")]
    public void A_choice_that_cannot_work_as_written_is_named(string markup, string warning) =>
        Assert.Contains(warning, Assert.Single(MessageCheck.Of(Message.FromMarkup(markup))).Message);

    [Fact]
    public void A_prompt_adds_nothing_to_the_text_and_keeps_the_line_before_it() =>
        Assert.Equal("Go on\n", Message.FromMarkup("Go on\n<prompt/>\n").PlainText);
}
