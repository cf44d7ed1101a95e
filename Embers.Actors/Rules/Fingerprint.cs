using System.IO.Hashing;
using System.Runtime.InteropServices;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// A hash of what a command asks for, which tells its repeat from another command under the same idempotency key. It leaves out
/// who sent the command. It is stored, so what goes into it must never change.
/// </summary>
internal struct Fingerprint
{
    private ulong _hash;

    /// <summary>Never 0, which stands for an event of format 1.</summary>
    public static uint Of(Command command)
    {
        var print = default(Fingerprint);
        print.Add(StoredNameOf(command));
        print.Add(MessageRules.IdIn(command));
        print.AddDetails(command);
        return Math.Max(1, (uint)print._hash);
    }

    /// <summary>A hash of what a question says, with its arguments and choices, and without its duration. Never 0.</summary>
    public static uint OfWording(Message question)
    {
        var print = default(Fingerprint);
        print.Add(question.Markup ?? question.PlainText);
        print.Add(question.Arguments.OrderBy(argument => argument.Name, StringComparer.Ordinal));
        foreach (var choice in question.Choices)
        {
            print.Add(choice.Id);
        }

        return Math.Max(1, (uint)print._hash);
    }

    // These words are part of the stored format. They stay as they are if a type is renamed.
    private static string StoredNameOf(Command command) => command switch
    {
        OpenMessage => "OpenMessage",
        UpdateMessage => "UpdateMessage",
        ChangeArguments => "ChangeArguments",
        CloseMessage => "CloseMessage",
        CloseAllMessages => "CloseAllMessages",
        EnqueueSteps => "EnqueueSteps",
        DeleteCheckpoint => "DeleteCheckpoint",
        PauseChannel => "PauseChannel",
        ResumeChannel => "ResumeChannel",
        ClearQueue => "ClearQueue",
        StopQueue => "StopQueue",
        JoinGroup => "JoinGroup",
        LeaveGroup => "LeaveGroup",
        ErasePlayer => "ErasePlayer",
        AnswerMessage => "AnswerMessage",
        CompleteReveal => "CompleteReveal",
        _ => throw new ArgumentException($"{command.GetType().Name} has no fingerprint.", nameof(command)),
    };

    private void AddDetails(Command command)
    {
        switch (command)
        {
            case OpenMessage open:
                Add(open.Message);
                AddIfAny(open.Label);
                break;
            case UpdateMessage update:
                Add(update.Message);
                break;
            case ChangeArguments change:
                Add(change.Arguments);
                break;
            case EnqueueSteps enqueue:
                AddSteps(enqueue);
                break;
            default:
                Add(NameIn(command));
                AddIfAny((command as AnswerMessage)?.Text);
                break;
        }
    }

    // An answer's opening and place are left out, since the player fills them in on the way to a group.
    private static string? NameIn(Command command) => command switch
    {
        AnswerMessage answer => answer.Choice,
        DeleteCheckpoint delete => delete.Channel,
        PauseChannel pause => pause.Channel,
        ResumeChannel resume => resume.Channel,
        ClearQueue clear => clear.Channel,
        StopQueue stop => stop.Channel,
        JoinGroup join => join.Group,
        LeaveGroup leave => leave.Group,
        _ => null,
    };

    // A retry that works its instants out from the time again is the same command, so only their presence counts.
    private void AddSteps(EnqueueSteps enqueue)
    {
        Add(enqueue.Channel);
        Add([(byte)enqueue.Mode, Bit(enqueue.WhileWatched), Bit(enqueue.NotBefore is null), Bit(enqueue.NotAfter is null)]);
        foreach (var step in enqueue.Steps)
        {
            Add("|");
            foreach (var queued in step)
            {
                Add(queued.Id);
                Add(queued.Message);
                AddIfAny(queued.Label);
            }
        }

        AddIfAny(enqueue.Checkpoint);

        static byte Bit(bool isSet) => isSet ? (byte)1 : (byte)0;
    }

    private void Add(IEnumerable<(string Name, string Value)> arguments)
    {
        foreach (var (name, value) in arguments)
        {
            Add(name);
            Add(value);
        }
    }

    // A field that format 2 lacks counts only if it is there, so that the fingerprints of that format still match.
    private void AddIfAny(string? text)
    {
        if (text is not null)
        {
            Add(text);
        }
    }

    private void Add(Message message) => Add(message.ToNbt().Span);

    private void Add(string? text) => Add(MemoryMarshal.AsBytes(text.AsSpan()));

    private void Add(ReadOnlySpan<byte> bytes) => _hash = XxHash3.HashToUInt64(bytes, (long)_hash);
}
