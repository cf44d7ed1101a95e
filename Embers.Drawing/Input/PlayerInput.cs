using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Takes a player's presses for the messages that wait. It reads no device: the game calls it, on the thread that draws.
/// Each call acts on the latest frame, shows in the next, and returns whether it was meant for a message and not for the game.
/// </summary>
public sealed class PlayerInput
{
    private readonly List<Question> _questions = [];
    private Question? _newest;
    private Question? _active;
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

    /// <summary>Whether the pointer's last move or press was on a choice that can be picked, for a cursor's shape.</summary>
    public bool IsOverChoice { get; private set; }

    /// <summary>The focused choice and its place, such as <c>I will. (1/3)</c>; or null if no choice has the focus.</summary>
    public string? FocusText { get; private set; }

    /// <summary>The one button: it completes a reveal, and after that answers a prompt or picks the focused choice.</summary>
    public bool Confirm()
    {
        var input = _active?.Press();
        Describe();
        if (input is not null)
        {
            Sent?.Invoke(input);
        }

        return IsWaiting;
    }

    /// <summary>Moves the focus to the choice before.</summary>
    public bool Up() => MoveFocus(-1);

    /// <summary>Moves the focus to the next choice.</summary>
    public bool Down() => MoveFocus(1);

    /// <summary>Gives the focus to the choice under the pointer, which is in the frame's pixels from the top left.</summary>
    public bool PointerMove(float x, float y)
    {
        IsOverChoice = false;
        for (var i = _questions.Count - 1; i >= 0 && !IsOverChoice; i--)
        {
            if (_questions[i].ChoiceAt(new(x, y)) is not Question.NoChoice and var choice)
            {
                IsOverChoice = true;
                Activate(_questions[i]);
                _questions[i].FocusOn(choice);
            }
        }

        Describe();
        return IsOverChoice;
    }

    /// <summary>A click or a tap. It picks the choice under it; anywhere, it completes a reveal or answers a prompt.</summary>
    public bool PointerPress(float x, float y)
    {
        var isOnChoice = PointerMove(x, y);
        return (isOnChoice || _active is { IsRevealing: true } or { Focus: Question.NoChoice }) && Confirm();
    }

    internal void BeginFrame() => _questions.Clear();

    /// <summary>Adds a message of this frame that waits. They come in the order of opening.</summary>
    internal void Add(Question question)
    {
        question.IsActive = false;
        if (question.TakesInput)
        {
            _questions.Add(question);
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
        var focus = _active is { IsRevealing: false } ? _active.Focus : Question.NoChoice;
        var current = focus == Question.NoChoice ? default : (_active, focus, _active!.Choices[focus].Text);
        if (current == _described)
        {
            return;
        }

        _described = current;
        FocusText = focus == Question.NoChoice ? null : $"{_described.Text} ({focus + 1}/{_active!.Choices.Length})";
        if (FocusText is not null)
        {
            FocusChanged?.Invoke(FocusText);
        }
    }

    private bool MoveFocus(int step)
    {
        _active?.MoveFocus(step);
        Describe();
        return _active is { Focus: not Question.NoChoice };
    }

    private void Activate(Question? question)
    {
        _active?.IsActive = false;
        _active = question;
        _active?.IsActive = true;
    }
}
