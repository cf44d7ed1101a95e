using System.Globalization;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Takes a player's presses for the messages that wait. It reads no device: the game calls it, on the thread that draws.
/// Each call acts on the latest frame, shows in the next, and returns whether it was meant for a message and not for the game.
/// Places are in the frame's pixels from the top left.
/// </summary>
public sealed class PlayerInput
{
    private readonly List<Question> _questions = [];
    private readonly List<ScrollView> _scrolling = [];
    private Question? _newest;
    private Question? _active;
    private Gesture? _gesture;
    private float _slop;
    private (Question? Question, int Choice, string? Text) _described;

    internal PlayerInput()
    {
    }

    /// <summary>Raised with what the server must be told. Pass it to <see cref="ViewerConnection.Send"/>.</summary>
    public event Action<MessageInput>? Sent;

    /// <summary>Raised with <see cref="FocusText"/> when a choice gets the focus, for a screen reader.</summary>
    public event Action<string>? FocusChanged;

    /// <summary>Whether a message waits for the player.</summary>
    public bool IsWaiting => _active is not null;

    /// <summary>Whether a field takes text. Space is then a character, and not a reason to call <see cref="Confirm"/>.</summary>
    public bool IsTyping => _active is { IsTyping: true };

    /// <summary>The text in the field. Set it from a platform's own keyboard; what does not fit is dropped.</summary>
    public string Text
    {
        get => _active?.Text ?? "";
        set => (IsTyping ? _active : null)?.SetText(value ?? "");
    }

    /// <summary>Whether the pointer's last move or press was on a choice that can be picked, for a cursor's shape.</summary>
    public bool IsOverChoice { get; private set; }

    /// <summary>The focused choice and its place, such as <c>I will. (1/3)</c>; or null if no choice has the focus.</summary>
    public string? FocusText { get; private set; }

    /// <summary>
    /// The one button: it completes a reveal, then turns the pages, and then answers or picks the focused choice.
    /// </summary>
    public bool Confirm()
    {
        Send(_active?.Press());
        return IsWaiting;
    }

    /// <summary>Moves the focus to the choice before, or scrolls up.</summary>
    public bool Up() => Step(-1);

    /// <summary>Scrolls down to the end of the text, and then moves the focus to the next choice.</summary>
    public bool Down() => Step(1);

    /// <summary>Turns back a page of a message that scrolls, whether or not it waits.</summary>
    public bool PageUp() => Page(-1);

    /// <summary>Turns a page of a message that scrolls, whether or not it waits.</summary>
    public bool PageDown() => Page(1);

    /// <summary>Adds typed or pasted text to the field.</summary>
    public bool Type(string text)
    {
        Text += text;
        return IsTyping;
    }

    /// <summary>Removes the field's last character.</summary>
    public bool Backspace()
    {
        Text = Text[..StringInfo.ParseCombiningCharacters(Text).LastOrDefault()];
        return IsTyping;
    }

    /// <summary>A turn of the wheel, which scrolls the message under the pointer down by some pixels.</summary>
    public bool Scroll(float x, float y, float pixels)
    {
        var scroller = ScrollerAt(new(x, y));
        scroller?.MoveByPixels(float.IsFinite(pixels) ? pixels : 0);
        FollowScroll();
        return scroller is not null;
    }

    /// <summary>Gives the focus to the choice under the pointer. After <see cref="PointerDown"/>, a swipe scrolls.</summary>
    public bool PointerMove(float x, float y)
    {
        if (_gesture is not null)
        {
            _gesture.MoveTo(new(x, y), _slop);
            FollowScroll();
            return true;
        }

        var target = ChoiceAt(new(x, y));
        IsOverChoice = target is not null;
        if (target is var (question, choice, _))
        {
            Activate(question);
            question.FocusOn(choice);
        }

        Describe();
        return IsOverChoice;
    }

    /// <summary>A whole click. It picks the choice under it; anywhere, it completes a reveal or answers a prompt.</summary>
    public bool PointerPress(float x, float y)
    {
        var isUsed = PointerDown(x, y);
        PointerUp(x, y);
        return isUsed;
    }

    /// <summary>A finger or a button goes down. Nothing is answered until <see cref="PointerUp"/>.</summary>
    public bool PointerDown(float x, float y)
    {
        PointerCancel();
        PointerMove(x, y);
        var pixel = new Vector2(x, y);
        var target = TargetAt(pixel);
        var scroller = ScrollerAt(pixel);
        _gesture = target is null && scroller is null ? null : new(pixel, target, scroller);
        return _gesture is not null;
    }

    /// <summary>It comes up again. That is a click, unless it has swiped or what was under it has changed.</summary>
    public bool PointerUp(float x, float y)
    {
        if (_gesture is not { } gesture)
        {
            return false;
        }

        PointerMove(x, y);
        PointerCancel();
        if (!gesture.IsSwipe && gesture.Target is var (question, choice, isRevealing) && gesture.Target == TargetAt(new(x, y)))
        {
            Send(choice == ChoiceFocus.None || isRevealing ? question.Press() : Pick(question, choice));
        }

        return true;
    }

    /// <summary>Ends what <see cref="PointerDown"/> began without a click, as when a second finger starts a pinch.</summary>
    public void PointerCancel() => _gesture = null;

    /// <summary>A screen reader's cursor has come to a choice, or to a prompt for <see cref="ChoiceFocus.None"/>.</summary>
    internal bool Visit(Question question, int choice)
    {
        var isOffered = choice == ChoiceFocus.None
            || question.Choices.ElementAtOrDefault(choice).Style is { IsDisabled: false };
        if (!isOffered || !_questions.Contains(question))
        {
            return false;
        }

        Activate(question);
        if (choice != ChoiceFocus.None && choice != question.Focus.Index && !question.IsAnswered)
        {
            question.Focus.Index = choice;
            question.Focus.BringIntoView();
        }

        return true;
    }

    /// <summary>A screen reader activates a control. It has read all the text, so there are no pages to turn.</summary>
    internal void Choose(Question question, int choice)
    {
        if (Visit(question, choice) && !question.IsAnswered)
        {
            Send(question.IsRevealing ? question.Press() : question.Answer());
        }
    }

    /// <param name="slop">How many pixels a tap may move.</param>
    internal void BeginFrame(float slop)
    {
        _slop = slop;
        _questions.Clear();
        _scrolling.Clear();
    }

    /// <summary>Adds a message that shows in this frame. They come in the order of opening.</summary>
    internal void Add(Question? question, ScrollView scroll)
    {
        question?.IsActive = false;
        if (question is { TakesInput: true })
        {
            _questions.Add(question);
        }

        if (scroll.IsActive)
        {
            _scrolling.Add(scroll);
        }
    }

    /// <summary>The newest message takes the keyboard, until the pointer moves to another's choice.</summary>
    internal void ChooseActive()
    {
        var newest = _questions.Count > 0 ? _questions[^1] : null;
        var staysActive = newest == _newest && _active is not null && _questions.Contains(_active);
        _newest = newest;
        Activate(staysActive ? _active : newest);
        IsOverChoice &= staysActive;
    }

    /// <summary>Tells a screen reader of the focus, if it has moved.</summary>
    internal void Describe()
    {
        var focus = _active is { IsRevealing: false } ? _active.Focus.Index : ChoiceFocus.None;
        var current = focus == ChoiceFocus.None ? default : (_active, focus, _active!.Choices[focus].Text);
        if (current == _described)
        {
            return;
        }

        _described = current;
        FocusText = focus == ChoiceFocus.None ? null : $"{_described.Text} ({focus + 1}/{_active!.Choices.Length})";
        if (FocusText is not null)
        {
            FocusChanged?.Invoke(FocusText);
        }
    }

    private static AnswerInput? Pick(Question question, int choice)
    {
        question.FocusOn(choice);
        return question.Answer();
    }

    private void Send(MessageInput? input)
    {
        Describe();
        if (input is not null)
        {
            Sent?.Invoke(input);
        }
    }

    private bool Step(int direction)
    {
        _active?.Step(direction);
        Describe();
        return _active is { HasChoice: true } or { Scroll.IsActive: true };
    }

    private bool Page(int direction)
    {
        var scroll = _active is { Scroll.IsActive: true } ? _active.Scroll : _scrolling.LastOrDefault();
        scroll?.Page(direction);
        FollowScroll();
        return scroll is not null;
    }

    private void FollowScroll()
    {
        _questions.ForEach(static question => question.FollowScroll());
        Describe();
    }

    private TapTarget? ChoiceAt(Vector2 pixel)
    {
        for (var i = _questions.Count - 1; i >= 0; i--)
        {
            if (_questions[i].ChoiceAt(pixel) is not ChoiceFocus.None and var choice)
            {
                return new(_questions[i], choice, _questions[i].IsRevealing);
            }
        }

        return null;
    }

    private TapTarget? TargetAt(Vector2 pixel)
    {
        if (ChoiceAt(pixel) is { } choice)
        {
            return choice;
        }

        var turnsPage = _active?.Scroll.Body is { } body && body.CanMove(1) && body.ScreenBox.Overlaps(new(pixel, pixel));
        return turnsPage || _active is { IsRevealing: true } or { HasChoice: false, Field: null }
            ? new(_active!, ChoiceFocus.None, _active!.IsRevealing)
            : null;
    }

    private Scroller? ScrollerAt(Vector2 pixel) =>
        _scrolling.Select(scroll => scroll.At(pixel)).LastOrDefault(scroller => scroller is not null);

    private void Activate(Question? question)
    {
        _active?.IsActive = false;
        _active = question;
        _active?.IsActive = true;
    }
}
