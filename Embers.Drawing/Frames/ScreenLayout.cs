namespace Embers.Render;

/// <summary>
/// Keeps everything clear of the messages that wait. Those take their places first, from the newest. What is in their way moves
/// up or down to the nearest free room, and is hidden for as long as there is none. It needs nothing from earlier frames.
/// </summary>
internal sealed class ScreenLayout
{
    private readonly StackLayout _stacks = new();
    private readonly FreeRoom _room = new();

    public void Arrange(List<DrawnMessage> messages, LayoutSettings viewport)
    {
        _stacks.Arrange(messages, viewport);
        _room.Begin(viewport);
        SettleForeground(messages, viewport, waits: true);
        SettleForeground(messages, viewport, waits: false);
        if (!_room.HasForeground)
        {
            return;
        }

        foreach (var message in messages)
        {
            if (!message.IsForeground && !_room.IsInTheWay(message))
            {
                _room.Settle(message);
            }
        }

        foreach (var message in messages)
        {
            if (!message.IsForeground && _room.IsInTheWay(message))
            {
                MakeWay(message, messages, viewport);
            }
        }
    }

    private void SettleForeground(List<DrawnMessage> messages, LayoutSettings viewport, bool waits)
    {
        for (var i = messages.Count - 1; i >= 0; i--)
        {
            var message = messages[i];
            if (!message.IsForeground || message.TakesAnswer != waits)
            {
                continue;
            }

            if (_room.IsInTheWay(message))
            {
                MakeWay(message, messages, viewport);
            }
            else
            {
                _room.Settle(message);
            }
        }
    }

    private void MakeWay(DrawnMessage message, List<DrawnMessage> messages, LayoutSettings viewport)
    {
        if (message.Stack is not null)
        {
            _stacks.MakeWay(message, messages, _room, viewport);
            return;
        }

        // A bubble that moved would point at the wrong speaker.
        var box = message.ScreenBox;
        var (top, bottom) = _room.BandFor(box, message);
        if (message.IsAttached || message.IsLingering || bottom - top < box.Size.Y)
        {
            message.Hide();
            return;
        }

        message.Slot = new(default, new(0, Math.Clamp(box.Min.Y, top, bottom - box.Size.Y) - box.Min.Y), 1);
        _room.Settle(message);
    }
}
