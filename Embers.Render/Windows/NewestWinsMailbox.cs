using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using Embers.Text;

namespace Embers.Render;

/// <summary>Tells the render actor the text of its title bar.</summary>
internal sealed record WindowTitle(string Text);

/// <summary>
/// The render actor's mailbox. It holds one screen and one title: a newer takes the place of the one that waits. So a window that
/// stalls costs no memory, and its next frame is up to date.
/// </summary>
internal sealed class NewestWinsMailbox(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<NewestWinsMailbox.Messages>
{
    private const string Id = "embers-window-mailbox";

    private static readonly Lock Gate = new();

    /// <summary>Makes the mailbox known to an actor system, and gives its id there.</summary>
    public static string AddTo(ActorSystem system)
    {
        lock (Gate)
        {
            if (!system.Settings.Config.HasPath(Id))
            {
                var type = typeof(NewestWinsMailbox).AssemblyQualifiedName;
                system.Settings.InjectTopLevelFallback($"{Id}.mailbox-type = \"{type}\"");
            }
        }

        return Id;
    }

    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    internal sealed class Messages : IMessageQueue
    {
        private readonly Lock _gate = new();
        private readonly List<Envelope> _waiting = [];

        public bool HasMessages => Count > 0;

        public int Count
        {
            get
            {
                lock (_gate)
                {
                    return _waiting.Count;
                }
            }
        }

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            lock (_gate)
            {
                var older = envelope.Message is Screen or WindowTitle ? IndexOf(envelope.Message.GetType()) : -1;
                if (older >= 0)
                {
                    _waiting[older] = envelope;
                }
                else
                {
                    _waiting.Add(envelope);
                }
            }
        }

        public bool TryDequeue(out Envelope envelope)
        {
            lock (_gate)
            {
                if (_waiting.Count == 0)
                {
                    envelope = default;
                    return false;
                }

                envelope = _waiting[0];
                _waiting.RemoveAt(0);
                return true;
            }
        }

        // A screen or a frame that a closed window never drew is no loss, so nothing goes to dead letters.
        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            lock (_gate)
            {
                _waiting.Clear();
            }
        }

        private int IndexOf(Type type) => _waiting.FindIndex(waiting => waiting.Message.GetType() == type);
    }
}
