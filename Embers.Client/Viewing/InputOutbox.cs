namespace Embers.Text;

/// <summary>
/// What a viewer has to tell the server. It outlives connections: a press stays here until a screen confirms it, and is sent on
/// each connection until then. That is safe, because the server takes one answer to an opening. It is safe across threads.
/// </summary>
internal sealed class InputOutbox
{
    private readonly Lock _gate = new();
    private readonly List<MessageInput> _unconfirmed = [];
    private ReadyInput _ready = new(true);
    private ViewerDetails? _details;
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the viewer says that it takes.</summary>
    public UnderstandsInput Understands { get; set; } = new(ProtocolFeatures.Arguments);

    public bool IsReady
    {
        get => _ready.IsReady;
        set
        {
            lock (_gate)
            {
                if (value != _ready.IsReady)
                {
                    _ready = new(value);
                    Signal();
                }
            }
        }
    }

    public ViewerDetails? Details
    {
        get => _details;
        set
        {
            lock (_gate)
            {
                if (value != _details)
                {
                    _details = value;
                    Signal();
                }
            }
        }
    }

    /// <summary>Adds a press in place of any earlier one of its kind for that message.</summary>
    public void Add(MessageInput input)
    {
        lock (_gate)
        {
            _unconfirmed.RemoveAll(earlier => earlier.GetType() == input.GetType()
                && (earlier.Id, earlier.Group, earlier.Channel) == (input.Id, input.Group, input.Channel));
            _unconfirmed.Add(input);
            Signal();
        }
    }

    /// <summary>Forgets the presses that a screen confirms, and those that it shows to be of no more use.</summary>
    public void Settle(Screen screen)
    {
        lock (_gate)
        {
            if (_unconfirmed.Count > 0)
            {
                _unconfirmed.RemoveAll(input => !screen.Messages.Any(message => IsDue(input, message)));
            }
        }
    }

    /// <summary>All that the server should have been told, in order, and a task that ends when there is more.</summary>
    public (ViewerInput[] Inputs, Task Changed) Read()
    {
        lock (_gate)
        {
            return ([Understands, _ready, .. _unconfirmed], _changed.Task);
        }
    }

    private static bool IsDue(MessageInput input, ScreenMessage message) =>
        input.IsFor(message) && (input is AnswerInput answer ? IsWanted(answer, message) : message.RevealCompletedAt is null);

    private static bool IsWanted(AnswerInput answer, ScreenMessage message) =>
        message.Votes?.OwnChoice is null
        && message.Message.Offers(answer.Choice)
        && message.Message.ProblemWithText(answer.Choice, answer.Text) is null;

    private void Signal()
    {
        _changed.SetResult();
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
