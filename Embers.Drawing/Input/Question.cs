using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>One opening of a message that waits, and what this viewer's player has done to it.</summary>
/// <param name="message">The message.</param>
internal sealed class Question(ScreenMessage message)
{
    public const int NoChoice = -1;

    /// <summary>A press that was meant for the text before must not pick a choice that the player has yet to see.</summary>
    private static readonly TimeSpan Guard = TimeSpan.FromSeconds(0.2);

    /// <summary>An answer that the server has not confirmed for this long may be given again.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private DateTimeOffset _now;
    private DateTimeOffset? _offeredAt;
    private DateTimeOffset? _answeredAt;

    public ScreenMessage Message { get; private set; } = message;

    /// <summary>Each choice, with its text as a screen reader should say it.</summary>
    public (ChoiceStyle Style, string Text)[] Choices { get; private set; } = [];

    /// <summary>Where the choices were in the latest frame, in screen pixels.</summary>
    public List<(Bounds Box, int Choice)> Areas { get; } = [];

    public int Focus { get; private set; } = NoChoice;

    /// <summary>Whether it is the one that a keyboard or a pad acts on.</summary>
    public bool IsActive { get; set; }

    public bool IsRevealing { get; private set; }

    /// <summary>Whether the player completed the reveal here. That shows before the server has confirmed it.</summary>
    public bool IsCompletedHere { get; private set; }

    /// <summary>Whether an answer is on its way to the server.</summary>
    public bool IsAnswered => _answeredAt is not null;

    /// <summary>Whether a press can do anything to it. With only disabled choices and no prompt, it cannot.</summary>
    public bool TakesInput => IsRevealing || Focus != NoChoice || HasPrompt;

    /// <summary>Whether the focus can move, and a choice be picked.</summary>
    public bool IsOpen => !IsRevealing && !IsAnswered && _now - _offeredAt >= Guard;

    private bool HasPrompt { get; set; }

    public bool IsAbout(ScreenMessage other) => Message.Opening == other.Opening && Message.RevealedFrom == other.RevealedFrom;

    /// <summary>Takes the choices of a new layout. The focus stays on its choice if that can still be picked.</summary>
    public void Offer((ChoiceStyle Style, string Text)[] choices, bool hasPrompt)
    {
        var focused = Focus == NoChoice ? null : Choices[Focus].Style.Id;
        var isInPlace = Focus != NoChoice && Focus < choices.Length && choices[Focus].Style == Choices[Focus].Style;
        Choices = choices;
        HasPrompt = hasPrompt;
        if (!isInPlace)
        {
            Focus = Find(style => style.Id == focused) ?? Find(style => style.IsDefault) ?? Find(_ => true) ?? NoChoice;
        }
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
    }

    /// <summary>The choice under a pixel that can be picked, or <see cref="NoChoice"/>.</summary>
    public int ChoiceAt(Vector2 pixel)
    {
        foreach (var (box, choice) in Areas)
        {
            if (!Choices[choice].Style.IsDisabled && box.Overlaps(new(pixel, pixel)))
            {
                return choice;
            }
        }

        return NoChoice;
    }

    public void FocusOn(int choice) => Focus = IsOpen ? choice : Focus;

    /// <summary>Moves the focus past disabled choices, and round from one end to the other.</summary>
    public void MoveFocus(int step)
    {
        if (Focus == NoChoice || !IsOpen)
        {
            return;
        }

        do
        {
            Focus = (Focus + step + Choices.Length) % Choices.Length;
        }
        while (Choices[Focus].Style.IsDisabled);
    }

    /// <summary>Completes the reveal, or else answers. It gives what the server must be told, if anything.</summary>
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

        if (Focus == NoChoice ? !HasPrompt : !IsOpen)
        {
            return null;
        }

        _answeredAt = _now;
        var choice = Focus == NoChoice ? null : Choices[Focus].Style.Id;
        return new AnswerInput(Message.Id, Message.Opening, choice) { Group = Message.Group, Channel = Message.Channel };
    }

    private int? Find(Func<ChoiceStyle, bool> isWanted) =>
        Array.FindIndex(Choices, choice => !choice.Style.IsDisabled && isWanted(choice.Style)) is >= 0 and var at ? at : null;
}
