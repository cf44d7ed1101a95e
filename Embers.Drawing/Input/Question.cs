using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>One opening of a message that waits, and what this viewer's player has done to it.</summary>
/// <param name="message">The message.</param>
/// <param name="scroll">How far it has scrolled.</param>
internal sealed class Question(ScreenMessage message, ScrollView scroll)
{
    /// <summary>A press that was meant for the text before must not pick a choice that the player has yet to see.</summary>
    private static readonly TimeSpan Guard = TimeSpan.FromSeconds(0.2);

    /// <summary>An answer that the server has not confirmed for this long may be given again.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private DateTimeOffset _now;
    private DateTimeOffset? _offeredAt;
    private DateTimeOffset? _answeredAt;
    private string? _vote;
    private Line? _fieldLine;

    public ScreenMessage Message { get; private set; } = message;

    public ScrollView Scroll => scroll;

    public ChoiceFocus Focus { get; } = new(scroll);

    /// <summary>Each choice, with its text as a screen reader should say it.</summary>
    public (ChoiceStyle Style, string Text)[] Choices { get; private set; } = [];

    /// <summary>Where the choices that were in view were in the latest frame, in screen pixels.</summary>
    public List<(Bounds Box, int Choice)> Areas { get; } = [];

    /// <summary>The field that it has, if any.</summary>
    public InlineInput? Field { get; private set; }

    /// <summary>Where the field was in the latest frame, in screen pixels; or null if it was not in view.</summary>
    public Bounds? FieldArea { get; set; }

    /// <summary>What has been typed into the field.</summary>
    public string Text { get; private set; } = "";

    /// <summary>Whether it is the one that a keyboard or a pad acts on.</summary>
    public bool IsActive { get; set; }

    public bool IsRevealing { get; private set; }

    /// <summary>Whether the player completed the reveal here. That shows before the server has confirmed it.</summary>
    public bool IsCompletedHere { get; private set; }

    /// <summary>Whether an answer is on its way to the server, or the player's vote has been counted.</summary>
    public bool IsAnswered => _answeredAt is not null || HasVoted;

    public bool HasVoted => _vote is not null;

    /// <summary>Whether a press can do anything to it. With only disabled choices and no prompt, it cannot.</summary>
    public bool TakesInput => !HasVoted && (IsRevealing || HasChoice || HasPrompt || Field is not null);

    public bool HasChoice => Focus.Index != ChoiceFocus.None;

    /// <summary>Whether the focus can move, and a choice be picked.</summary>
    public bool IsOpen => !IsRevealing && !IsAnswered && _now - _offeredAt >= Guard;

    public bool IsTyping => Field is not null && !IsRevealing && !IsAnswered;

    private bool HasPrompt { get; set; }

    public bool IsAbout(ScreenMessage other) => Message.Opening == other.Opening && Message.RevealedFrom == other.RevealedFrom;

    /// <summary>Takes a new layout, and the spoken text of each of its choices.</summary>
    public void Offer(ScreenMessage current, MessageLayout layout, string[] texts, bool hasPrompt)
    {
        Choices = [.. layout.Choices.Select(row => row.Style).Zip(texts)];
        HasPrompt = hasPrompt;
        Field = layout.FieldCluster is null ? null : current.Message.Input;
        Text = Field?.Accept(Text) ?? "";
        _fieldLine = layout.FieldCluster is { } cluster ? layout.Lines[layout.Clusters[cluster].Line] : null;
        Focus.Offer(layout.Choices);
    }

    public void Follow(ScreenMessage current, DateTimeOffset at, bool isRevealing)
    {
        Message = current;
        IsRevealing = isRevealing;
        _now = at;

        // A clock that steps back must not lengthen the guard.
        if (isRevealing)
        {
            _offeredAt = null;
        }
        else if (_offeredAt is null || _offeredAt > at)
        {
            _offeredAt = at;
        }

        if (at - _answeredAt >= Patience)
        {
            _answeredAt = null;
        }

        if (current.Votes?.OwnChoice != _vote)
        {
            TakeVote(current.Votes?.OwnChoice);
        }
    }

    /// <summary>Starts the guard again, for a message that has been out of the player's sight.</summary>
    public void Withdraw() => _offeredAt = null;

    /// <summary>The choice under a pixel that can be picked, or <see cref="ChoiceFocus.None"/>.</summary>
    public int ChoiceAt(Vector2 pixel)
    {
        foreach (var (box, choice) in Areas)
        {
            if (!Choices[choice].Style.IsDisabled && box.Overlaps(new(pixel, pixel)))
            {
                return choice;
            }
        }

        return ChoiceFocus.None;
    }

    public void FocusOn(int choice) => Focus.Index = IsOpen ? choice : Focus.Index;

    public void Step(int direction)
    {
        if (IsOpen)
        {
            Focus.Step(direction);
        }
    }

    /// <summary>Keeps the focus on a choice that is in view, after the player has scrolled.</summary>
    public void FollowScroll()
    {
        if (!IsAnswered)
        {
            Focus.FollowScroll();
        }
    }

    public void SetText(string text)
    {
        if (!IsAnswered && _fieldLine is { } line)
        {
            Text = Field!.Accept(text.TrimStart());
            scroll.Menu.MoveTo(scroll.Menu.OffsetToShow(line.Top, line.Bottom));
        }
    }

    /// <summary>
    /// Completes the reveal, or turns the page, or answers. It gives what the server must be told, if anything.
    /// </summary>
    public MessageInput? Press()
    {
        if (IsAnswered)
        {
            return null;
        }

        if (IsRevealing)
        {
            IsRevealing = false;
            IsCompletedHere = true;
            _offeredAt = _now;
            return new RevealInput(Message.Id, Message.Opening) { Group = Message.Group, Channel = Message.Channel };
        }

        if (scroll.Body.CanMove(1))
        {
            scroll.Body.Page(1);
            _offeredAt = _now;
            return null;
        }

        if (HasChoice && !Focus.IsInView(Focus.Index))
        {
            Focus.BringIntoView();
            _offeredAt = _now;
            return null;
        }

        return Answer();
    }

    /// <summary>Picks the focused choice, or answers the prompt or the field.</summary>
    public AnswerInput? Answer()
    {
        var choice = Focus.Choice?.Id;
        var text = Text.Trim() is { Length: > 0 } typed ? typed : null;
        var isReady = choice is not null || Field is not null ? IsOpen : HasPrompt;
        if (!isReady || Message.Message.ProblemWithText(choice, text) is not null)
        {
            return null;
        }

        _answeredAt = _now;
        return new(Message.Id, Message.Opening, choice) { Group = Message.Group, Channel = Message.Channel, Text = text };
    }

    private void TakeVote(string? choice)
    {
        _vote = choice;
        Focus.Index = Focus.Find(style => style.Id == choice) ?? Focus.Index;
        Focus.BringIntoView();
    }
}
