using System.Numerics;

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
        SettleBackground(messages, viewport, lasts: true);
        SettleBackground(messages, viewport, lasts: false);
    }

    // What lasts goes first, so that a toast moves for a health bar and not the other way round.
    private void SettleBackground(List<DrawnMessage> messages, LayoutSettings viewport, bool lasts)
    {
        foreach (var message in messages)
        {
            if (!message.IsForeground && message.Lasts == lasts && !_room.IsInTheWay(message))
            {
                _room.Settle(message);
            }
        }

        foreach (var message in messages)
        {
            if (!message.IsSettled && message.Lasts == lasts && _room.IsInTheWay(message))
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

        var box = message.ScreenBox;
        var (top, bottom) = _room.BandFor(box, message);
        var shift = Math.Max(top, Math.Min(box.Min.Y, bottom - box.Size.Y)) - box.Min.Y;

        // A bubble that moved far would point at the wrong speaker.
        var mayMove = !message.IsLingering && (!message.IsAttached || Math.Abs(shift) <= 2 * box.Size.Y);
        if (!mayMove || bottom - top < box.Size.Y)
        {
            message.Hide();
            return;
        }

        message.Slot = message.Slot with { Shift = message.Slot.Shift + new Vector2(0, shift) };
        _room.Settle(message);
    }
}
